"""Downloads from a real server on loopback that fails as the publishers do."""

import json
import os
import re
import shutil
import sys
from dataclasses import replace
from datetime import date
from itertools import pairwise

import pytest

from ingest.registry import SOURCES
from ingest.sources import fred, listings
from ingest.tables import limits
from tests.support import synthetic
from tests.support.harness import contents
from tests.support.publishers import cut, reply, reset, stall

FAULTS = {
    "429": (reply(429, b"Too Many Requests"), "HTTP 429"),
    "504": (reply(504), "HTTP 504"),
    "reset": (reset, "broke off"),
    "stall": (stall, "no answer in"),
    "cut body": (cut, "broke off"),
    "empty body": (reply(200), "empty"),
}
BAD_REPLIES = {
    "HTML with 200": (reply(200, b"<!DOCTYPE html><p>Busy"), "HTML page"),
    "changed header": (reply(200, b"when,DGS10\n2026-02-02,3\n"), "no header"),
    "fractions": (reply(200, b"DATE,DGS10\n2026-02-02,0.03\n"), "fractions"),
    "short, but well formed": (reply(200, b"DATE,DGS10\n2012-02-02,9\n"), "cut short"),
    "another series": (reply(200, b"DATE,GS10\n2026-02-01,9\n"), "DGS10 was asked for"),
}


@pytest.fixture(autouse=True)
def only_what_the_mirror_has(monkeypatch):
    monkeypatch.setattr(
        fred, "SERIES", {"DGS10": fred.SERIES["DGS10"], "GS10": fred.SERIES["GS10"]}
    )
    monkeypatch.setattr(listings, "CIKS", {t: listings.CIKS[t] for t in synthetic.BETAS})


@pytest.fixture
def server(publishers):
    publishers.fail("?id=GS10", reply(200, b"DATE,GS10\n2026-01-01,4\n"))
    return publishers


def fetch(project, source):
    return project.ingest(sources=[source])[source]


@pytest.mark.parametrize("name", FAULTS)
def test_a_passing_fault_is_retried(empty, server, monkeypatch, name):
    if name == "stall":
        monkeypatch.setenv("WACC_HTTP_TIMEOUT", "1")
    server.fail("DGS10", FAULTS[name][0], times=1)
    assert fetch(empty, "fred").state == "fresh"
    assert len(server.asked("DGS10")) == 2


@pytest.mark.parametrize("name", FAULTS | BAD_REPLIES)
def test_a_lasting_fault_changes_no_rate_and_loses_no_snapshot(
    project, built, server, monkeypatch, name
):
    fault, cause = (FAULTS | BAD_REPLIES)[name]
    assert fetch(project.forget("fred"), "fred").state == "fresh"
    before = project.state.accepted()
    monkeypatch.setenv("WACC_HTTP_ATTEMPTS", "2")
    if name == "stall":
        monkeypatch.setenv("WACC_HTTP_TIMEOUT", "1")
    server.fail("DGS10", fault)
    outcome = fetch(project, "fred")
    assert outcome.state == "stale" and cause in outcome.detail
    assert "id=DGS10 by hand and run: wacc add fred DGS10.csv" in outcome.advice
    assert project.state.accepted() == before
    assert len(project.rejected) == (name in BAD_REPLIES)
    assert project.calculate().rate() == built.rate()


def test_one_unreadable_row_costs_that_row_and_many_refuse_the_file(empty, server, mirror):
    whole = (mirror / "fred/DGS10.csv").read_bytes()
    server.fail("DGS10", reply(200, whole.replace(b"12-31,3.0", b"12-31,n.d.", 1)))
    assert fetch(empty, "fred").state == "fresh"
    assert "column DGS10" in empty.calculate().findings("records_not_read")
    server.fail("DGS10", reply(200, whole.replace(b"1,3.0", b"1,n.d.")))
    assert fetch(empty, "fred").state == "stale"


def test_two_firms_that_fail_do_not_stop_the_others(empty, server):
    for ticker in list(synthetic.BETAS)[:2]:
        server.fail(f"chart/{ticker}?", reply(500))
    index = 1
    assert len(fetch(empty, "yahoo").new) == index + len(synthetic.BETAS) - 2


def test_retry_after_is_obeyed_unless_it_is_too_long(empty, server):
    server.fail("DGS10", reply(429, Retry_After=1), times=1)
    assert fetch(empty, "fred").state == "fresh"
    first, second = (when for _, _, when in server.asked("DGS10"))
    assert second - first >= 1
    server.fail("yahoo", reply(429, Retry_After=3600))
    assert "asked to wait 3600 s" in fetch(empty, "yahoo").detail
    assert len(server.asked("yahoo")) == 1


def test_requests_to_one_host_are_paced(empty, server, monkeypatch):
    monkeypatch.setenv("WACC_HTTP_INTERVAL", "0.5")
    server.fail("DGS10", reply(504), times=3)
    fetch(empty, "fred")
    times = [when for _, _, when in server.asked("DGS10")]
    assert sum(later - earlier for earlier, later in pairwise(times)) > 1


def test_a_delisted_ticker_is_not_retried_and_keeps_its_prices(project, built, server):
    server.fail("chart/ED?", reply(404, b'{"chart": {"error": {}}}'))
    outcome = fetch(project, "yahoo")
    assert (outcome.state, outcome.unchanged) == ("unchanged", len(synthetic.BETAS))
    assert "ED is no longer quoted there, and its stored history stays" in outcome.detail
    assert len(server.asked("chart/ED?")) == 1
    assert project.calculate().rate() == built.rate()


def test_the_second_request_is_conditional(empty, server):
    assert [fetch(empty, "aneel").state for _ in range(2)] == ["fresh", "unchanged"]
    assert ["If-None-Match" in headers for _, headers, _ in server.requests] == [False, True]


def test_a_redirect_is_followed(empty, server):
    server.fail("/snd/", reply(302, Location=f"{server.url}/moved"))
    server.fail("/moved", reply(200, synthetic.register()))
    assert fetch(empty, "snd").state == "fresh"


def test_a_moved_file_is_found_in_the_catalogue(empty, server, mirror):
    address = f"{server.url}/new/siget-contrato-agente.csv"
    server.fail("/download/", reply(404))
    server.fail(
        "package_show",
        reply(200, json.dumps({"result": {"resources": [{"url": address}]}}).encode()),
    )
    server.fail("/new/", reply(200, (mirror / "aneel/siget-contrato-agente.csv").read_bytes()))
    assert [snapshot.address for snapshot in fetch(empty, "aneel").new] == [address]


def test_a_reply_past_the_size_limit_is_refused(empty, server, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 100)
    outcome = fetch(empty, "snd")
    assert outcome.state == "failed" and "larger than the limit" in outcome.detail


def test_a_revision_keeps_both_snapshots_and_is_counted(project, server, mirror):
    content = (mirror / "fred/DGS10.csv").read_bytes().replace(b"12-31,3.0", b"12-31,3.5", 2)
    server.fail("DGS10", reply(200, content))
    assert "2 past value(s) revised" in fetch(project, "fred").detail
    assert len(project.calculate().sql("FROM snapshots WHERE subject = 'DGS10'")) == 2
    assert len(project.sql("FROM fred_series WHERE value = 0.035")) == 2


def test_a_series_that_has_stopped_is_stale(empty, server, monkeypatch):
    monkeypatch.setitem(SOURCES, "snd", replace(SOURCES["snd"], stale_after_days=20))
    outcome = fetch(empty, "snd")
    assert outcome.state == "stale" and "ends on 2026-01-20" in outcome.detail


def days_asked(server):
    return [
        date.fromisoformat("20" + path.partition("=TS")[2][:6]) for path, *_ in server.asked("/b3/")
    ]


def test_b3_steps_back_over_empty_zips_and_asks_again_for_business_days(project, built, server):
    outcome = fetch(project.forget("b3"), "b3")
    week_of_the_issue = synthetic.weekdays(date(2023, 5, 3), date(2023, 5, 10))
    assert days_asked(server) == [*reversed(week_of_the_issue), synthetic.B3_DAY]
    assert outcome.state == "fresh" and "no file for 1 issue date" in outcome.detail
    assert fetch(project, "b3").state == "unchanged" and len(server.requests) == 7 + 6
    assert project.calculate().rate() == built.rate()


def test_b3_resumes_where_it_failed(project, server):
    server.fail("TS230508", reply(504), times=4)
    assert fetch(project.forget("b3"), "b3").state == "failed"
    server.requests.clear()
    fetch(project, "b3")
    assert days_asked(server) == [date(2023, 5, day) for day in (10, 9, 8, 5, 4, 3)]


def test_b3_remembers_a_holiday(project, server):
    row = f"CCCC12,X,{synthetic.HOLDER},2024-05-01,2030-05-01,DI,100,1,no"
    project.table("debentures", synthetic.DEBENTURES_HEADER, row)
    for _ in range(2):
        fetch(project, "b3")
    assert (len(server.asked("TS240501")), len(server.asked("TS240430"))) == (1, 2)


def test_tesouros_file_of_2004_is_optional(empty, server):
    outcome = fetch(empty, "tesouro")
    assert outcome.state == "fresh" and "NTN-B_2004.xls is not available" in outcome.detail


def test_a_firm_in_the_utilities_table_is_fetched(empty, server, monkeypatch):
    monkeypatch.setenv("WACC_SEC_CONTACT", "Tests tests@example.org")
    empty.table("utilities", "ticker,year,td_share_pct,cik", "NEW,2020,80,77")
    empty.ingest(sources=["yahoo", "sec"])
    assert server.asked("chart/NEW?") and server.asked("CIK0000000077.json")


@pytest.mark.parametrize(
    ("source", "setting"), [("sec", "WACC_SEC_CONTACT"), ("tiingo", "WACC_TIINGO_TOKEN")]
)
def test_a_source_that_needs_a_setting_is_skipped_and_names_it(empty, server, source, setting):
    outcome = fetch(empty, source)
    assert outcome.state == "skipped" and setting in outcome.advice and not server.requests


def test_tiingo_gives_the_rate_without_yahoo_and_its_token_is_stored_nowhere(
    project, built, server, mirror, monkeypatch, tmp_path
):
    monkeypatch.setenv("WACC_TIINGO_TOKEN", "s3cr3t-t0ken")
    monkeypatch.setenv("WACC_FRED_URL", os.environ["WACC_FRED_URL"].replace("//", "//me:s3cr3t@"))
    server.mirror = shutil.copytree(mirror, tmp_path / "mirror")
    (server.mirror / "tiingo").mkdir()
    for ticker, beta in (synthetic.BETAS | {"SPY": 1}).items():
        (server.mirror / f"tiingo/{ticker}.json").write_bytes(
            synthetic.tiingo_prices(synthetic.levels(beta))
        )
    outcomes = project.forget("yahoo").forget("fred").ingest(sources=["tiingo", "fred"])
    assert {h["Authorization"] for _, h, _ in server.asked("tiingo")} == {"Token s3cr3t-t0ken"}
    assert project.calculate().rate()["rate"] == pytest.approx(built.rate()["rate"], abs=1e-12)
    assert "s3cr3t" not in repr(outcomes)
    assert not [p for p in project.root.rglob("*") if p.is_file() and b"s3cr3t" in p.read_bytes()]


def test_the_tests_cannot_reach_beyond_loopback():
    with pytest.raises(PermissionError, match="loopback"):
        sys.audit("socket.getaddrinfo", "publisher.invalid", 443, 0, 0, 0)  # announced, not made


def test_aneels_site_is_given_three_minutes(empty, server, monkeypatch):
    waits = []
    monkeypatch.delenv("WACC_HTTP_BACKOFF")
    monkeypatch.setattr("time.sleep", waits.append)
    server.fail("/aneel/", reset, times=5)
    assert fetch(empty, "aneel").state == "fresh" and 180 <= sum(waits) < 200


@pytest.mark.parametrize("refusal", [reset, reply(403)])
def test_fred_is_offered_another_user_agent_and_keeps_the_one_that_works(empty, server, refusal):
    server.fail("DGS10", refusal, times=2)
    assert fetch(empty, "fred").state == "fresh"
    agents = [headers["User-Agent"] for _, headers, _ in server.asked("/fred/")]
    assert len(set(agents)) == 3 and agents[2] == agents[3]


def test_freds_key_is_another_way_in_and_is_stored_nowhere(empty, server, monkeypatch):
    monkeypatch.setenv("WACC_FRED_KEY", "s3cr3t")
    server.fail("series_id=GS10", reply(400), times=1)
    days = [{"date": f"2026-02-0{day}", "value": "4.1"} for day in range(2, 7)]
    server.fail("series_id=DGS10", reply(200, json.dumps({"observations": days}).encode()))
    outcome = fetch(empty, "fred")
    assert outcome.state == "fresh" and {f.name for f in empty.state.accepted("fred")} == {
        "DGS10.json",
        "GS10.csv",  # which the API did not serve
    }
    assert server.asked("api_key=s3cr3t") and "s3cr3t" not in str(outcome.as_row())
    assert not any(b"s3cr3t" in data for data in contents(empty.root).values())


def test_a_doctor_and_two_runs_ask_yahoo_for_each_ticker_once(empty, server):
    empty.call("doctor")
    fetch(empty, "yahoo"), fetch(empty, "yahoo")
    assert len(server.asked("/yahoo/")) == 1 + len([listings.INDEX, *listings.CIKS])


@pytest.mark.parametrize("start", [b"HTTP/1.0 200 OK\r\n\r\n<html>Blocked: ", b""])
def test_a_reply_that_quotes_freds_key_does_not_leak_it(empty, server, monkeypatch, start):
    monkeypatch.setenv("WACC_FRED_KEY", "s3cr3t")
    server.fail(
        "/fred_api/", lambda each, _: each.wfile.write(start + each.path.encode() + b"\r\n\r\n")
    )
    outcome, examined = fetch(empty, "fred"), empty.call("doctor").out
    assert outcome.state == "fresh" and re.search(r"(?m)^fred +warning", examined)
    stored = b"".join(contents(empty.root).values())
    assert "s3cr3t" not in str(outcome.as_row()) + examined and b"s3cr3t" not in stored
