"""An office's computer: a proxy that inspects TLS, and Windows' failures, injected."""

import os
import subprocess
import sys
import urllib.request
import zipfile
from pathlib import Path

import pytest

from flows import server
from ingest.download import network
from ingest.store import atomic
from tests.support import february as world
from tests.support import synthetic
from tests.support.harness import DISTRIBUTION, contents
from tests.support.proxy import Proxy
from tests.support.publishers import ADDRESS_SETTINGS, reply
from tests.support.synthetic import BETAS

SECRETS = {"WACC_SEC_CONTACT": "Tests tests@example.org", "WACC_TIINGO_TOKEN": "s3cr3t"}


@pytest.fixture(scope="module")
def publishers_files(tmp_path_factory):
    root = world.write_mirror(tmp_path_factory.mktemp("publishers"))
    prices = {
        f"tiingo/{t}.json": synthetic.tiingo_prices(world.closes(b))
        for t, b in (BETAS | {"SPY": 1}).items()
    }
    return synthetic.write_mirror(root, prices)


@pytest.fixture
def proxy(publishers_files, tmp_path, monkeypatch):
    """The publishers keep their real names, which only this proxy answers to."""
    office = Proxy(publishers_files, tmp_path / "authority.pem")
    for name, value in (office.settings | SECRETS).items():
        monkeypatch.setenv(name, value)
    for name in ADDRESS_SETTINGS:
        monkeypatch.delenv(name)
    office.fail("/yahoo/", reply(429, b"Too Many Requests"))
    yield office
    office.stop()


def doctor(project):
    result = project.call("doctor")
    return result.code, {line.split()[0]: line for line in result.out.splitlines() if line}


def test_a_first_run_from_the_wheel_while_yahoo_refuses_and_a_firm_has_delisted(
    proxy, wheel, empty, publishers_files, february_rate, warmed, tmp_path
):
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    path = os.pathsep.join([str(tmp_path / "site"), os.environ["PYTHONPATH"]])
    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": path}}
    proxy.fail("/daily/OGE/", reply(404, b'{"detail": "Not found"}'))
    proxy.fail("/daily/PPL/", reply(200, synthetic.tiingo_prices(world.closes(0.5))))
    empty.ok("add", "workbook", publishers_files / "workbook/Anexo.xlsx")
    result = warmed(empty).spawn("run", "--year", 2027, **outside)
    assert result.code == 0 and "Status: computed" in result.out, result.err
    assert empty.rate(2027)["rate"] == pytest.approx(february_rate["rate"], abs=2e-4)
    assert (
        result.err.count("OGE is no longer quoted") == 1 and "tiingo     failed" not in result.err
    )
    assert "auto_adjust=False, actions=True" in result.err and "s3cr3t" not in result.err
    assert (
        not proxy.asked("/damodaran")
        and not proxy.asked("/ipeadata")
        and not proxy.asked("id=GS10")
    )
    assert len(proxy.asked("/b3/")) == len(world.CURVE_DAYS)
    assert {headers["User-Agent"].split("/")[0] for _, headers, _ in proxy.asked("/fred/")} == {
        "python-httpx"
    }


def test_yfinance_exports_give_the_rate_with_leverage_from_sec(new_february, february_rate):
    new_february.forget("yahoo").forget("inputs", "leverage")
    for ticker, beta in (BETAS | {"^SP500TR": 1}).items():
        head = (
            "Price,Adj Close,Close,Stock Splits",
            f"Ticker,{ticker},{ticker},{ticker}",
            "Date,,,",
        )
        rows = (f"{day},{0.9 * close},{close},0.0" for day, close in world.closes(beta).items())
        new_february.put("yahoo", "export.csv", synthetic.lines(*head, *rows))
    rate = new_february.calculate().rate(2027)
    assert (rate["status"], rate["rate"]) == ("computed", pytest.approx(february_rate["rate"]))


def test_the_doctor_asks_each_publisher_and_stores_nothing(proxy, empty, monkeypatch):
    code, lines = doctor(empty)
    assert code == 0 and not empty.root.exists()
    assert "the other vendor serves" in lines["yahoo"] and "wacc add workbook" in lines["workbook"]
    assert all(
        " ok " in lines[name] for name in ("settings", "folder", "fred", "tesouro", "sec", "snd")
    )
    assert len(proxy.asked("/sec/")) == len(proxy.asked("/tiingo/")) == 1
    monkeypatch.delenv("WACC_SEC_CONTACT")
    proxy.fail("/snd/", reply(200, b"<html>Blocked by policy</html>"))
    code, lines = doctor(empty)
    assert code == 1 and "WACC_SEC_CONTACT" in lines["sec"] and "web page" in lines["snd"]


@pytest.mark.parametrize(
    ("fault", "remedy"),
    [("certificate", "root certificate"), ("login", "USER:PASSWORD"), ("script", "script (PAC)")],
)
def test_each_network_fault_has_its_own_remedy(proxy, empty, monkeypatch, fault, remedy):
    proxy.wants_login = fault == "login"
    if fault == "certificate":
        monkeypatch.delenv("SSL_CERT_FILE")
    if fault == "script":
        monkeypatch.setenv("HTTPS_PROXY", f"http://127.0.0.1:{server.free_port()}/office.pac")
    outcome = empty.ingest(sources=["aneel"])["aneel"]
    assert outcome.state == "failed" and remedy in outcome.advice


def test_a_proxys_password_gets_through_and_is_never_shown(proxy, empty, monkeypatch):
    proxy.wants_login = True
    monkeypatch.setenv("HTTPS_PROXY", proxy.url.replace("//", "//ana:s3cr3t@"))
    code, lines = doctor(empty)
    assert code == 0 and "s3cr3t" not in str(lines)


def test_the_settings_limit_a_slow_handshake(proxy, empty, monkeypatch):
    proxy.handshake_seconds = 0.5
    monkeypatch.setattr("ingest.download.http.CONNECT_SECONDS", 0.1)
    monkeypatch.setenv("WACC_HTTP_TIMEOUT", "30")
    assert empty.ingest(sources=["aneel"])["aneel"].state == "fresh"


def test_the_systems_proxy_survives_our_own_no_proxy(monkeypatch):
    system = {"https": "http://127.0.0.1:1"}
    monkeypatch.setattr(os, "environ", os.environ.copy() | {"NO_PROXY": "intranet"})
    monkeypatch.setattr(
        urllib.request, "getproxies", lambda: urllib.request.getproxies_environment() or system
    )
    network.bypass_proxy_for("127.0.0.1")
    assert urllib.request.getproxies() == system | {"no": "intranet,127.0.0.1"}


def test_on_windows_the_server_gets_a_process_group_of_its_own(monkeypatch, tmp_path):
    started = {}
    monkeypatch.setattr(subprocess, "Popen", lambda command, **options: started.update(options))
    monkeypatch.setattr(sys, "platform", "win32")
    server.LocalServer(tmp_path, 1, embedded=True).start()
    assert started["creationflags"] == 0x200 and "start_new_session" not in started


@pytest.fixture
def held(monkeypatch):
    """Names of files that Windows would refuse to replace, each for so many tries."""
    tries, replace = {}, Path.replace

    def refusing(draft, target):
        if tries.get(target.name):
            tries[target.name] -= 1
            raise PermissionError(13, "Access is denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", refusing)
    monkeypatch.setattr(atomic, "RETRY_SECONDS", (0, 0))
    return tries


def test_a_report_replaces_all_its_files_or_none(february, held, tmp_path):
    names = ("anexo-distribuicao-2027.docx", "rates.json")
    for name in names:
        (tmp_path / name).write_text("old")
    before, held["rates.json"] = contents(tmp_path), 3
    result = february.call("report", 2027, "--method", DISTRIBUTION, "--out", tmp_path)
    assert (
        result.code == 1
        and "rates.json cannot be replaced" in result.err
        and "Close it" in result.err
    )
    assert contents(tmp_path) == before


def test_a_file_that_is_let_go_in_time_is_replaced(held, tmp_path):
    held["a"] = 2
    atomic.write_together({tmp_path / "a": b"1", tmp_path / "b": b"2"})
    assert sorted(contents(tmp_path).values()) == [b"1", b"2"]


def test_a_warehouse_that_a_client_holds_is_named_and_kept(project, held):
    before, held["warehouse.duckdb"] = project.folder.warehouse.read_bytes(), 3
    result = project.call("build")
    assert result.code == 1 and "warehouse.duckdb cannot be replaced" in result.err
    assert project.folder.warehouse.read_bytes() == before


def test_the_version(empty):
    assert empty.ok("--version").out.startswith("proret-wacc 0.")
