"""The installed wheel on a Windows Python, in a folder with spaces and accents. No TLS is tried."""

import os
import shutil
import ssl
import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest
import trustme

from tests.support.harness import ROOT, Project
from tests.support.publishers import Handler, Publishers
from tests.support.worksheet import Worksheet
from tests.windows import pythons

pytestmark = pytest.mark.windows
IN_PORTUGUESE = {"WACC_LANG": "pt"}
HOLD = "import duckdb, sys; held = duckdb.connect(sys.argv[1]); print(flush=True); sys.stdin.read()"
SET_PROXY = r"""
import sys, winreg
path = r"Software\Microsoft\Windows\CurrentVersion\Internet Settings"
key = winreg.CreateKey(winreg.HKEY_CURRENT_USER, path)
winreg.SetValueEx(key, "ProxyEnable", 0, winreg.REG_DWORD, int(len(sys.argv) > 1))
for name, value in zip(("ProxyServer", "ProxyOverride"), sys.argv[1:]):
    winreg.SetValueEx(key, name, 0, winreg.REG_SZ, value)
"""


@pytest.fixture(scope="module")
def windows(require, wheel, tmp_path_factory):
    for program in pythons.NEEDED:
        require(shutil.which(program), f"{program} is not installed")
    with pythons.installed(tmp_path_factory.mktemp("windows"), wheel) as python:
        yield python


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    folder = tmp_path_factory.mktemp("office") / "Área de Trabalho" / "Revisão tarifária"
    folder.mkdir(parents=True)
    return folder


@pytest.fixture(scope="module")
def wacc(windows, office):
    def run(*arguments, code=0, **settings):
        result = windows.python("-m", "flows", *arguments, cwd=office, **settings)
        assert result.code == code and "Traceback" not in result.err, result.out + result.err
        return result

    return run


@pytest.fixture(scope="module")
def first(wacc, office, february_mirror):
    """With settings that Prefect's own clients cannot read."""
    pem = trustme.CA().cert_pem.bytes().decode()
    (office / "raiz.cer").write_bytes(ssl.PEM_cert_to_DER_cert(pem))
    awkward = {"SSL_CERT_FILE": "raiz.cer", "HTTPS_PROXY": "http://ana:s3#nh4@127.0.0.1:9"}
    result = wacc("run", "--year", 2027, "--mirror", february_mirror, **awkward, **IN_PORTUGUESE)
    assert "Starting Prefect" in wacc("ingest", "workbook", **awkward).err
    return result


def test_a_february_from_run_to_verify(wacc, office, first, february_rate):
    assert first.said.endswith("Próximo passo: wacc worksheet 2027") and "nh4" not in first.said
    assert "Transmissão, 2027: " in first.out
    assert "células amarelas" in wacc("worksheet", 2027, **IN_PORTUGUESE).err
    sheet = Worksheet(office / "revisao-2027.xlsx")
    sheet.fill("Valores fixados", "Distribuição", {"Motivo": "Nota Técnica nº 1"})
    sheet.save(office / "revisao-2027.xlsx")
    assert "wacc dispatch 2027 --draft" in wacc("add", "worksheet", "revis*.xlsx").out
    assert "Selada a revisão 1 de 2027" in wacc("dispatch", 2027, **IN_PORTUGUESE).out
    assert wacc("verify", 2027, **IN_PORTUGUESE).out.count("até o último bit") == 2
    here = Project(office / "elsewhere").json("verify", office / "data/publications/dispatch/2027")
    assert here[0]["wacc_after_tax"] == pytest.approx(february_rate["rate"], abs=1e-10)


def test_a_client_that_holds_the_warehouse_stops_only_a_build(wacc, windows, office, first):
    with windows.start("-c", HOLD, office / "data/warehouse.duckdb") as client:
        assert client.stdout.readline()
        assert "Status: computed" in wacc("show", 2027).out
        assert "ação" in wacc("sql", "SELECT 'ação' FROM rates LIMIT 1").out
        assert "Close it" in wacc("build", code=1).err
    wacc("build")


class _PlainProxy(Handler):
    def do_GET(self):
        self.path = urlsplit(self.path)._replace(scheme="", netloc="").geturl()
        super().do_GET()


@contextmanager
def systems_proxy(windows, mirror):
    proxy, direct = Publishers(mirror, _PlainProxy), Publishers(mirror)
    try:
        assert not windows.python("-c", SET_PROXY, urlsplit(proxy.url).netloc, "127.0.*").code
        yield proxy, direct
    finally:
        windows.python("-c", SET_PROXY)
        proxy.stop()
        direct.stop()


def test_doctor_and_ingest_take_the_systems_proxy_and_its_exceptions(
    require, wacc, windows, february_mirror, first
):
    is_disposable = sys.platform != "win32" or os.environ.get("CI") == "true"
    require(is_disposable, "it would change this computer's proxy")
    with systems_proxy(windows, february_mirror) as (proxy, direct):
        settings = {"NO_PROXY": "intranet", "WACC_ANEEL_URL": "http://siget.invalid/aneel"}
        settings["WACC_SND_URL"] = f"{direct.url}/snd"
        wacc("doctor", code=1, **settings)
        wacc("ingest", "aneel", **settings)
    assert len(proxy.asked("/aneel/")) == 2 and direct.asked("/snd/") and not proxy.asked("/snd/")


def test_the_workflow_passes_actionlint(require, tmp_path):
    require(shutil.which("micromamba"), "micromamba is not installed")
    create = ["micromamba", "create", "-y", "-r", tmp_path, "-p", tmp_path / "lint"]
    channel = ["--override-channels", "-c", "conda-forge", "actionlint"]
    subprocess.run([*create, *channel], check=True, capture_output=True)
    command = [tmp_path / "lint/bin/actionlint", *(ROOT / ".github/workflows").iterdir()]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_with_no_setting_the_language_is_windows_own(windows):
    ask = (
        "import ctypes, os; from ingest import translation; "
        "[os.environ.pop(n, 0) for n in ('WACC_LANG', 'LANG', 'LC_ALL', 'LC_MESSAGES')]; "
        "print(translation.language()); "
        "ctypes.windll.kernel32.GetUserDefaultUILanguage = lambda: 0x416; "
        "print(translation.language())"
    )
    own, brazilian = windows.python("-c", ask).out.split()
    assert own in ("en", "pt") and brazilian == "pt"
