"""`make wheels`: every pinned dependency that Windows needs has a wheel for 64-bit Windows, in
each version of Python that we allow.

pip evaluates markers for this machine, so the dependencies are followed here, as Windows would.
"""

import subprocess
import sys
import tempfile
import tomllib
import zipfile
from concurrent.futures import ThreadPoolExecutor
from email import message_from_bytes
from pathlib import Path

from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
WINDOWS = {"sys_platform": "win32", "os_name": "nt", "platform_system": "Windows"}
WINDOWS |= {"platform_machine": "AMD64"}


def download(names, folder, python):
    options = ["--quiet", "--disable-pip-version-check", "--no-deps", "--only-binary=:all:"]
    options += ["--platform=win_amd64", "-c", ROOT / "constraints.txt", "-d", folder]
    options += [f"--python-version={python}"]
    if subprocess.run([sys.executable, "-m", "pip", "download", *options, *names]).returncode:
        sys.exit(f"A pinned dependency has no win_amd64 wheel for Python {python}.")


def requirements(folder, name, extra, python):
    (wheel,) = (w for w in folder.iterdir() if canonicalize_name(w.name.split("-")[0]) == name)
    with zipfile.ZipFile(wheel) as archive:
        path = min((n for n in archive.namelist() if n.endswith("-info/METADATA")), key=len)
        stated = message_from_bytes(archive.read(path)).get_all("Requires-Dist", [])
    every = map(Requirement, stated)
    there = WINDOWS | {
        "extra": extra,
        "python_version": python,
        "python_full_version": f"{python}.0",
    }
    return [r for r in every if not r.marker or r.marker.evaluate(there)]


def check(project, python):
    wanted, seen = [*map(Requirement, project["dependencies"])], set()
    with tempfile.TemporaryDirectory() as directory:
        folder = Path(directory)
        while (
            new := {(canonicalize_name(r.name), e) for r in wanted for e in ("", *r.extras)} - seen
        ):
            if names := {name for name, _ in new} - {name for name, _ in seen}:
                download(sorted(names), directory, python)
            seen |= new
            wanted = [r for name, extra in new for r in requirements(folder, name, extra, python)]
    print(f"Python {python}: {len(dict(seen))} dependencies have wheels for win_amd64.")


def main():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    allowed = SpecifierSet(project["requires-python"]).filter(f"3.{minor}" for minor in range(30))
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda python: check(project, python), allowed))


if __name__ == "__main__":
    main()
