"""The alarm arrives wherever the downloads do, once, and only for a failure."""

import os
import signal
import sqlite3
import ssl
import subprocess
from contextlib import nullcontext

import httpx
import pytest
import trustme

from flows.server import environment, free_port
from flows.steps import alarm
from ingest import translation
from tests.support.harness import processes_of, wait_until
from tests.support.inbox import SECRET, Inbox
from tests.support.prefect_api import PrefectApi
from tests.support.publishers import stall


@pytest.mark.parametrize("is_scheduled", [False, True])
@pytest.mark.parametrize("is_mail", [False, True])
@pytest.mark.parametrize("how", ["DER", "quoted", "system", "nowhere"])
def test_it_trusts_what_the_downloads_trust(tmp_path, monkeypatch, how, is_mail, is_scheduled):
    authority, file = trustme.CA(), tmp_path / "office ca.cer"
    pem = authority.cert_pem.bytes()
    file.write_bytes(ssl.PEM_cert_to_DER_cert(pem.decode()) if how == "DER" else pem)
    monkeypatch.delenv("SSL_CERT_FILE", raising=False)
    monkeypatch.setattr("socket.getfqdn", lambda *_: "pc.example.org")
    if how == "system":
        monkeypatch.setattr("truststore._openssl._CA_FILE_CANDIDATES", [str(file)])
        monkeypatch.setattr(
            ssl, "get_default_verify_paths", lambda: ssl.DefaultVerifyPaths(*[None] * 6)
        )
    elif how != "nowhere":
        monkeypatch.setenv("SSL_CERT_FILE", f'"{file}"' if how == "quoted" else str(file))
    for name in ("PREFECT_HOME", "DO_NOT_TRACK"):
        monkeypatch.setenv(name, "")  # so that it is put back
    scheduled = environment.for_prefect(tmp_path, "http://127.0.0.1:9/api")
    with Inbox(authority, is_mail) as inbox, scheduled if is_scheduled else nullcontext():
        monkeypatch.setenv("WACC_NOTIFY", inbox.url)
        assert alarm.send("title", "body") == bool(inbox.take()) == (how != "nowhere")


@pytest.mark.parametrize(
    ("name", "value"), [("SSL_CERT_FILE", "gone.pem"), ("HTTP_PROXY", "http://127.0.0.1:80x80")]
)
def test_a_wrong_setting_is_told_of_too(empty, monkeypatch, name, value):
    with Inbox() as inbox:
        monkeypatch.setenv("WACC_NOTIFY", inbox.url)
        monkeypatch.setenv(name, value)
        assert empty.call("ingest", "fred").code == 2 and name in inbox.take()[0]


def test_a_redirect_to_a_page_of_login_is_no_delivery(monkeypatch):
    with Inbox() as inbox:
        inbox.status = 302
        monkeypatch.setenv("WACC_NOTIFY", inbox.url)
        assert "did not take the message" in alarm.fault_in_sending("title", "body")


def test_a_mistyped_url_does_not_silence_a_good_one(empty, monkeypatch):
    with Inbox() as inbox:
        monkeypatch.setenv("WACC_NOTIFY", f"jsn://{SECRET} {inbox.url}")
        said = empty.call("verify", 2027).said
        assert len(inbox.take()) == 1 and "URL 1 of WACC_NOTIFY" in said and SECRET not in said


@pytest.mark.parametrize("exists", [False, True])
def test_a_check_of_no_data_fails_and_makes_no_folder(empty, monkeypatch, exists):
    if exists:
        empty.root.mkdir()
    with Inbox() as inbox:
        monkeypatch.setenv("WACC_NOTIFY", inbox.url)
        assert empty.call("status", "--check").code == 1 and "holds no data" in inbox.take()[0]
    assert empty.root.exists() == exists and not [*empty.root.glob("*")]


def test_a_service_that_keeps_failing_tells_each_cause_once(empty, monkeypatch):
    with Inbox() as inbox:
        monkeypatch.setenv("WACC_NOTIFY", inbox.url)
        monkeypatch.setenv("PREFECT_API_URL", f"http://127.0.0.1:{free_port()}/api")
        assert [empty.call("serve").code for _ in range(3)] == [1] * 3 and len(inbox.take()) == 1
        empty.call("serve", "--port", 0)
        monkeypatch.setattr(alarm, "_DAY", 0)
        empty.call("serve")
        assert len(inbox.take()) == 2


def test_the_language_is_chosen_as_gettext_would(monkeypatch):
    monkeypatch.delenv("WACC_LANG")
    monkeypatch.setenv("LANG", "en_US.UTF-8")
    monkeypatch.setenv("LANGUAGE", "pt_BR:en")
    assert translation.language() == translation.PORTUGUESE


@pytest.mark.parametrize("is_stuck", [False, True])
def test_stopping_the_service_cancels_its_run_and_tells_nobody(empty, warmed, publishers, is_stuck):
    project, port = warmed(empty, "prefect-server"), free_port()
    publishers.fail("DGS10", stall)
    api = PrefectApi(f"http://127.0.0.1:{port}/api")

    def started():
        try:
            found = api.get("/deployments/name/monthly-ingestion/monthly")
        except httpx.TransportError:
            return None
        request = {"parameters": {"sources": ["fred"]}}
        run = found.is_success and api.post(
            f"/deployments/{found.json()['id']}/create_flow_run", json=request
        )
        return run and run.is_success

    with Inbox() as inbox, api:
        settings = {n: v for n, v in os.environ.items() if n != "PREFECT_HOME"} | {
            "WACC_NOTIFY": inbox.url
        }
        process = subprocess.Popen(project.command("serve", "--port", port), env=settings)
        try:
            wait_until(started)
            for origin, allowed in (
                ("https://example.org", False),
                (f"http://localhost:{port}", True),
            ):
                headers = api.get("/health", headers={"Origin": origin}).headers
                assert headers.get("Access-Control-Allow-Origin") == (origin if allowed else None)
            wait_until(lambda: publishers.asked("DGS10"))
            if is_stuck:  # Prefect then kills the run, which cannot record how it ended
                (run,) = (p for p in processes_of(project) if "PREFECT__FLOW_RUN_ID" in p.environ())
                run.suspend()
            for pid in {process.pid, *(each.pid for each in processes_of(project))}:
                os.kill(pid, signal.SIGTERM)
            assert process.wait(120) == 0
        finally:
            process.kill()
        wait_until(lambda: not processes_of(project), 30)
        assert not inbox.take()
    with sqlite3.connect(project.root / "prefect-server/prefect.db") as history:
        query = "SELECT state_type FROM flow_run WHERE name LIKE '%fred'"
        assert {state for (state,) in history.execute(query)} == {"CANCELLED"}
