"""`make wheels`: every pinned dependency that Windows needs has a wheel for 64-bit Windows, in
each version of Python that we allow.

pip evaluates markers for this machine, so uv resolves the dependencies, as Windows would.
"""

import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from packaging.specifiers import SpecifierSet

ROOT = Path(__file__).parents[1]


def check(python):
    with tempfile.TemporaryDirectory() as empty:
        command = [sys.executable, "-m", "uv", "pip", "install", "--dry-run", "--quiet"]
        command += ["--system-certs", "--python", sys.executable, "--target", empty]
        command += ["--python-platform", "x86_64-pc-windows-msvc", "--python-version", python]
        command += ["--only-binary", ":all:", "-c", "constraints.txt", "-r", "pyproject.toml"]
        if subprocess.run(command, cwd=ROOT).returncode:
            sys.exit(f"A pinned dependency has no win_amd64 wheel for Python {python}.")
    print(f"Python {python}: every dependency has a wheel for win_amd64.")


def main():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    versions = (f"3.{minor}" for minor in range(30))
    for python in SpecifierSet(project["requires-python"]).filter(versions):
        check(python)


if __name__ == "__main__":
    main()
