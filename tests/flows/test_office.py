"""An office's computer: a proxy that inspects TLS, and Windows' failures, injected."""

import base64
import os
import shutil
import ssl
import subprocess
import sys
import urllib.request
import zipfile
from pathlib import Path

import httpx
import pytest

from flows import server
from flows.server import environment
from flows.steps import ingestion
from ingest.download import advice, network
from ingest.download.proxy import proxy_for
from ingest.errors import WaccError
from ingest.registry import SOURCES
from ingest.store import archive, atomic
from ingest.store.folder import read_json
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
    assert result.code == 0 and "before tax (computed, but blocked)" in result.out, result.err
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


@pytest.mark.parametrize("command", ["doctor", "ingest", "run"])
def test_a_refused_password_is_sent_once(proxy, empty, warmed, monkeypatch, command):
    proxy.refuses_logins = True
    for name in ("HTTPS_PROXY", "HTTP_PROXY"):
        monkeypatch.setenv(name, proxy.url.replace("//", "//ana:expired@"))
    result = warmed(empty).spawn(command)
    assert len(proxy.logins) == 1 and not proxy.requests
    assert "the proxy refused your login" in result.said and "not asked" in result.said
    assert result.said.count("setx HTTPS_PROXY") == 1 and "expired" not in result.said


@pytest.mark.parametrize(
    ("offers", "takes_a_password"),
    [("NTLM", False), ("Negotiate, NTLM", False), ('Negotiate, Basic realm="x"', True)],
)
def test_a_password_is_advised_only_if_the_proxy_takes_one(proxy, empty, offers, takes_a_password):
    proxy.wants_login, proxy.offers = True, offers
    advice = empty.ingest(sources=["aneel"])["aneel"].advice
    assert ("USER:PASSWORD" in advice) == takes_a_password
    assert ("Ask IT" in advice) != takes_a_password
    assert len(proxy.logins) == 1


def test_inspection_without_secure_renegotiation_is_named_for_it(proxy, empty):
    proxy.is_outdated = True
    outcome = empty.ingest(sources=["aneel"])["aneel"]
    assert outcome.state == "failed" and "RFC 5746" in outcome.advice
    assert "proxy's address" not in outcome.advice


@pytest.mark.parametrize("typed", ["s3#cr/3t?@:", "s3%23cr%2F3t%3F%40%3A"])
def test_a_proxys_password_gets_through_and_is_never_shown(proxy, empty, monkeypatch, typed):
    proxy.wants_login = True
    for name in ("HTTPS_PROXY", "HTTP_PROXY"):
        monkeypatch.setenv(name, proxy.url.replace("//", f"//ana:{typed}@"))
    code, lines = doctor(empty)
    assert code == 0 and "s3" not in lines["settings"] and "3t" not in lines["settings"]
    assert set(proxy.logins) == {f"Basic {base64.b64encode(b'ana:s3#cr/3t?@:').decode()}"}


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("HTTPS_PROXY", value) for value in ("http://ana:s3cr3t", "socks5://a:s3cr3t@h:1")),
        *(("HTTP_PROXY", "http://a:s3cr3t@[h"), ("WACC_FRED_URL", "http://a:s3cr3t@h:99999")),
        *(("SSL_CERT_FILE", value) for value in ("nowhere.cer", __file__)),
        ("WACC_HTTP_TIMEOUT", "9" * 30),
    ],
)
def test_a_bad_setting_is_named_and_its_secret_is_not(empty, monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    for command, code in (("doctor", 1), ("run", 2)):
        result = empty.call(command)
        assert result.code == code and name in result.said and "s3cr3t" not in result.said


def test_an_offline_run_needs_no_proxy_and_no_certificate(empty):
    broken = {"HTTPS_PROXY": "http://ana:s3cr3t#x", "SSL_CERT_FILE": __file__}
    result = empty.spawn("run", "--offline", env=os.environ | broken)
    assert result.code == 0 and "s3cr3t" not in result.said, result.err
    refused = empty.spawn("ingest", "fred", env=os.environ | {"PREFECT_SERVER_API_PORT": "s3cr3t"})
    assert "PREFECT_SERVER_API_PORT" in refused.err and "s3cr3t" not in refused.err


def test_a_certificate_as_windows_exports_it_is_trusted(proxy, empty, tmp_path, monkeypatch):
    pem = Path(proxy.settings["SSL_CERT_FILE"]).read_text()
    (tmp_path / "raiz.cer").write_bytes(ssl.PEM_cert_to_DER_cert(pem))
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "raiz.cer"))
    assert empty.ingest(sources=["aneel"])["aneel"].state == "fresh"


def test_a_certificates_error_is_known_in_any_language():
    error, url = httpx.ConnectError("A cadeia não é confiável"), httpx.URL("https://x.invalid")
    assert network.diagnose(url, httpx.ConnectError("certificate"))[1] != advice.CERTIFICATE
    error.__context__ = ssl.SSLCertVerificationError()
    assert network.diagnose(url, error)[1] == advice.CERTIFICATE


def test_prefects_database_is_set_aside_only_when_it_is_the_cause(monkeypatch, tmp_path):
    (tmp_path / "prefect.db").write_text("history")
    local = server.LocalServer(tmp_path, 1, embedded=True)
    local.start = local.stop = local._came_up = lambda: False
    with pytest.raises(WaccError, match=r"server\.log\. `wacc add`"):
        local.wait()
    assert [path.name for path in tmp_path.iterdir()] == ["prefect.db"]
    local._came_up = lambda: not (tmp_path / "prefect.db").exists()
    local.wait()
    assert (tmp_path / "damaged-prefect.db").read_text() == "history"


def test_a_probe_passes_only_if_its_reply_parses(proxy, empty):
    proxy.fail("/tiingo/", reply(200, b"Error: you have run over your monthly limit."))
    code, lines = doctor(empty)
    assert code == 1 and " failed " in lines["tiingo"] and " failed " in lines["yahoo"]


@pytest.mark.parametrize("refusal", [reply(403), reply(200, b"<html>Just a moment</html>")])
def test_a_publisher_that_refuses_is_left_alone_and_every_address_listed(proxy, empty, refusal):
    proxy.fail("/sec/", refusal)
    advice = empty.ingest(sources=["sec"])["sec"].advice
    assert len(proxy.asked("/sec/")) <= 3 and advice.count("\n    https://data.sec.gov/") == 19


def test_prices_just_fetched_are_not_asked_of_tiingo_again(proxy, empty):
    proxy.fail("/daily/AEE/", reply(500), 4)
    empty.ingest(sources=["tiingo"])
    proxy.requests.clear()
    assert empty.ingest(sources=["tiingo"])["tiingo"].state == "fresh"
    assert {path.split("/")[4] for path, *_ in proxy.requests} <= {"AEE", "CHG", "POM"}


def test_add_takes_patterns_and_folders_and_names_a_bad_file(empty, mirror, tmp_path):
    saved = shutil.copytree(mirror / "fred", tmp_path / "séries [2027]")
    (saved / "~$DGS10.csv").write_text("a lock file")
    assert "DGS10" in empty.ok("add", "fred", saved / "*.csv").out
    (saved / "BAD.csv").write_text("<html>")
    result = empty.call("add", "fred", saved)
    assert result.code == 1 and "BAD.csv" in result.err and "None of the 2" in result.err
    assert "no file there" in empty.call("add", "fred", saved / "*.json").err


def test_status_says_when_the_last_whole_ingestion_succeeded(empty):
    def said(**states):
        lines = [
            {"source": name, "state": states.get(name, "fresh"), "detail": "", "advice": ""}
            for name in SOURCES
        ]
        with empty.folder.writing():
            ingestion.remember(empty.folder, lines)
        return empty.ok("status").said

    assert "No whole ingestion has succeeded" in said(tesouro="stale")
    assert f"succeeded was on {archive.now()[:10]}." in said(yahoo="failed")


def test_the_settings_limit_a_slow_handshake(proxy, empty, monkeypatch):
    proxy.handshake_seconds = 0.5
    monkeypatch.setattr("ingest.download.http.CONNECT_SECONDS", 0.1)
    monkeypatch.setenv("WACC_HTTP_TIMEOUT", "30")
    assert empty.ingest(sources=["aneel"])["aneel"].state == "fresh"


def test_the_systems_proxy_and_exceptions_hold_with_or_without_prefect(monkeypatch, tmp_path):
    def routes():
        return [proxy_for(httpx.URL(f"https://{h}/")) for h in ("outside", "intranet", "excepted")]

    system = {"getproxies_registry": lambda: {"https": "127.0.0.1:1"}}
    for name, fake in (system | {"proxy_bypass_registry": "excepted".__eq__}).items():
        monkeypatch.setattr(urllib.request, name, fake, raising=False)
    monkeypatch.setattr(os, "environ", os.environ.copy() | {"NO_PROXY": "intranet"})
    with environment.for_prefect(tmp_path, "http://127.0.0.1:2/api"):
        inside = routes()
    assert inside == routes() == ["http://127.0.0.1:1", None, None]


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


def test_a_record_that_another_task_is_putting_in_place_is_read_a_moment_later(
    tmp_path, monkeypatch
):
    (record := tmp_path / "snapshot.json").write_text('{"rows": 1}')
    refusals, read_bytes = [PermissionError(13, "Permission denied")] * 2, Path.read_bytes

    def refusing(path):
        if refusals:
            raise refusals.pop()
        return read_bytes(path)

    monkeypatch.setattr(Path, "read_bytes", refusing)
    assert read_json(record) == {"rows": 1}


def test_a_warehouse_that_a_client_holds_is_named_and_kept(project, held):
    before, held["warehouse.duckdb"] = project.folder.warehouse.read_bytes(), 3
    result = project.call("build")
    assert result.code == 1 and "warehouse.duckdb is behind" in result.err
    assert project.folder.warehouse.read_bytes() == before


def test_the_version(empty):
    assert empty.ok("--version").out.startswith("proret-wacc 0.")
