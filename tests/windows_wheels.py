"""`make wheels`: every pinned dependency that Windows needs has a wheel for 64-bit Windows.

pip evaluates markers for this machine, so the dependencies are followed here, as Windows would.
"""

import subprocess
import sys
import tempfile
import tomllib
import zipfile
from email import message_from_bytes
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
WINDOWS = {"sys_platform": "win32", "os_name": "nt", "platform_system": "Windows"}
WINDOWS |= {"platform_machine": "AMD64"}


def download(names, folder):
    options = ["--quiet", "--disable-pip-version-check", "--no-deps", "--only-binary=:all:"]
    options += ["--platform=win_amd64", "-c", ROOT / "constraints.txt", "-d", folder]
    if subprocess.run([sys.executable, "-m", "pip", "download", *options, *names]).returncode:
        sys.exit("A dependency has no win_amd64 wheel at its pinned version.")


def requirements(folder, name, extra):
    (wheel,) = (w for w in folder.iterdir() if canonicalize_name(w.name.split("-")[0]) == name)
    with zipfile.ZipFile(wheel) as archive:
        path = min((n for n in archive.namelist() if n.endswith("-info/METADATA")), key=len)
        stated = message_from_bytes(archive.read(path)).get_all("Requires-Dist", [])
    every = map(Requirement, stated)
    return [r for r in every if not r.marker or r.marker.evaluate(WINDOWS | {"extra": extra})]


def main():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted, seen = [*map(Requirement, project["dependencies"])], set()
    with tempfile.TemporaryDirectory() as directory:
        while (
            new := {(canonicalize_name(r.name), e) for r in wanted for e in ("", *r.extras)} - seen
        ):
            if names := {name for name, _ in new} - {name for name, _ in seen}:
                download(sorted(names), directory)
            seen |= new
            wanted = [r for name, extra in new for r in requirements(Path(directory), name, extra)]
    print(f"{len({name for name, _ in seen})} dependencies have wheels for win_amd64.")


if __name__ == "__main__":
    main()
