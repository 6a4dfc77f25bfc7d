"""A Windows Python with the wheel installed: this machine's own, or conda-forge's under Wine."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from tests.support.harness import ROOT, Result

COMPILER = "x86_64-w64-mingw32-gcc"
NEEDED = () if sys.platform == "win32" else ("wine", "wineserver", "micromamba", COMPILER)
# Wine 8 lacks this library, which wheels built with Rust load.
_RANDOM = """
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) {
    return SystemFunction036(data, (ULONG)size);
}
"""
# Nor has it CopyFile2.
_SITE = "\nimport _winapi\n\nvars(_winapi).pop('CopyFile2', None)\n"


def _do(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", **options)
    assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"


def _install(wheel, *where):
    uv = [sys.executable, "-m", "uv", "pip", "install", "--system-certs", "--compile-bytecode"]
    uv = uv if sys.platform == "win32" else uv[:-1]
    _do(*uv, "--only-binary", ":all:", "-c", ROOT / "constraints.txt", *where, wheel)


class Windows:
    def __init__(self, python, settings):
        self._python, self._settings = python, settings

    def path(self, path):
        return str(path) if sys.platform == "win32" else "Z:" + str(path).replace("/", "\\")

    def start(self, *arguments, cwd=None, **settings):
        dropped = ("PYTHONPATH", "SSL_CERT_FILE", "SSL_CERT_DIR")
        inherited = {name: value for name, value in os.environ.items() if name not in dropped}
        arguments = [self.path(a) if isinstance(a, Path) else str(a) for a in arguments]
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        environment = inherited | self._settings | settings
        return subprocess.Popen([*self._python, *arguments], cwd=cwd, env=environment, **pipes)

    def python(self, *arguments, **options):
        process = self.start(*arguments, **options)
        out, err = process.communicate(timeout=900)
        return Result(process.returncode, out.decode(), err.decode(errors="replace"))


def _native(root, wheel):
    _do(sys.executable, "-m", "venv", root / "py")
    _install(wheel, "--python", root / "py/Scripts/python.exe")
    return [root / "py/Scripts/python.exe"]


def _under_wine(root, wheel, settings):
    home, site = root / "py", root / "py/Lib/site-packages"
    channel = ["--platform", "win-64", "--override-channels", "-c", "conda-forge"]
    _do("micromamba", "create", "-y", "-r", root / "mamba", "-p", home, *channel, "python=3.12")
    target = ["--python-platform", "x86_64-pc-windows-msvc", "--python-version", "3.12"]
    _install(wheel, *target, "--python", sys.executable, "--target", site)
    (home / "DLLs/_wmi.pyd").unlink()  # it needs a function of propsys that Wine 8 lacks
    wine = shutil.which("wine64", path="/usr/lib/wine") or "wine"
    # Wine's services outlive each command, and would hold its pipes open.
    quiet = {"env": os.environ | settings, "check": True}
    quiet |= dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    (root / "wine").mkdir()
    subprocess.run(["wineserver", "-p"], **quiet)
    for command in (["wineboot", "-i"], ["winecfg", "-v", "win10"]):
        subprocess.run([wine, *command], **quiet)
    library = root / "wine/drive_c/windows/system32/bcryptprimitives.dll"
    if not library.exists():
        _do(COMPILER, "-shared", "-x", "c", "-", "-o", library, "-ladvapi32", input=_RANDOM)
    return [wine, home / "python.exe"]


@contextmanager
def installed(root, wheel):
    is_native = sys.platform == "win32"
    settings = {
        **{"WINEPREFIX": str(root / "wine"), "WINEDEBUG": "-all", "LC_ALL": "C.UTF-8"},
        "WINEPATH": f"{root / 'py'};{root / 'py/Library/bin'}",
        "WINEDLLOVERRIDES": "mscoree=;mshtml=;winedbg.exe=;ucrtbase=n,b",
        "PYTHONDONTWRITEBYTECODE": "",
    }
    try:
        python = _native(root, wheel) if is_native else _under_wine(root, wheel, settings)
        guard = (ROOT / "tests/support/guard/sitecustomize.py").read_text()
        (root / "py/Lib/site-packages/sitecustomize.py").write_text(guard + _SITE * (not is_native))
        yield Windows(python, {} if is_native else settings)
    finally:
        if not is_native:
            subprocess.run(["wineserver", "-k"], env=os.environ | settings)
