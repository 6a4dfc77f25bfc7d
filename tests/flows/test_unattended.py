"""Who is told of a failure, what `status --check` says, and files that explain themselves."""

from datetime import date, timedelta
from importlib.metadata import version

import pandas as pd
import pytest

from flows.server import environment
from flows.steps import ingestion
from ingest.registry import SOURCES
from ingest.upkeep import attempts
from tests.support.inbox import SECRET, Inbox
from tests.support.synthetic import lines, write_mirror


@pytest.fixture
def inbox(monkeypatch):
    with Inbox() as server:
        monkeypatch.setenv("WACC_NOTIFY", server.url)
        yield server


def attempt(project, state, source="fred", mirror=None):
    line = {"source": source, "state": state, "detail": "HTTP 503", "advice": "Try later."}
    with project.folder.writing():
        ingestion.remember(project.folder, [line], mirror)
    return attempts.read(project.folder)[source]


def fred_to(days_ago):
    days = (date.today() - timedelta(days_ago + n) for n in range(30, -1, -1))
    return lines("observation_date,DGS10", *(f"{day},4.1" for day in days if day.weekday() < 5))


def test_a_failure_keeps_its_first_day_and_the_last_success(empty):
    sound, first, second = (attempt(empty, state) for state in ("fresh", "failed", "stale"))
    assert attempts.last_success(second) == sound["at"] and second["failing_since"] == first["at"]
    assert "failing_since" not in attempt(empty, "unchanged")


def test_status_check_fails_once_and_tells_who_since_when_and_what_to_do(empty, inbox):
    attempt(empty.put("fred", "DGS10.csv", fred_to(3)), "fresh")
    assert empty.call("status", "--check").code == 0 and not inbox.take()
    attempt(empty, "failed")
    assert empty.call("status", "--check").code == 1
    (message,) = inbox.take()
    assert "fred, since 20" in message and "HTTP 503. Try later." in message


@pytest.mark.parametrize(("days_old", "is_overdue"), [(3, False), (40, True)])
def test_a_mirror_ages(empty, tmp_path, days_old, is_overdue):
    mirror = write_mirror(tmp_path / "mirror", {"fred/DGS10.csv": fred_to(days_old)})
    found = [empty.ingest(mirror, ["fred"])["fred"].as_row()]
    ingestion.remember(empty.folder, found, str(mirror))
    assert found[0]["state"] == "fresh"
    assert bool(ingestion.troubled(ingestion.with_ageing(empty.folder, found))) == is_overdue


def test_data_may_age_between_two_monthly_runs(empty):
    empty.put("fred", "DGS10.csv", fred_to(SOURCES["fred"].stale_after_days + 20))
    assert not [*attempts.troubles(empty.folder)]
    empty.forget("fred").put("fred", "DGS10.csv", fred_to(60))
    assert "overdue" in next(attempts.troubles(empty.folder)).cause


def test_a_mirror_that_lost_a_source_is_a_trouble_and_another_mirror_is_not(empty):
    attempt(empty, "fresh", mirror="a")
    for _ in range(2):
        attempt(empty, "skipped", mirror="a")
        assert "lost" in next(attempts.troubles(empty.folder)).cause
    attempt(empty, "skipped", mirror="b")
    assert not [*attempts.troubles(empty.folder)]


def test_a_question_that_fails_tells_nobody(empty, inbox):
    assert empty.call("show").code == 1 and not inbox.take()


@pytest.mark.parametrize("url", [None, f"nothing://{SECRET}"])
def test_a_message_that_fails_hides_its_url_and_changes_no_exit_code(
    empty, inbox, monkeypatch, caplog, url
):
    inbox.status = 500
    monkeypatch.setenv("WACC_NOTIFY", url or inbox.url)
    result = empty.call("verify", 2027)
    assert (
        result.code == 1
        and "someone was not told" in result.err
        and "has not been published" in result.err
    )
    assert SECRET not in result.said + caplog.text


def test_the_doctor_sends_a_test_message_only_when_asked(empty, inbox, publishers):
    empty.call("doctor")
    assert not inbox.take()
    assert (
        "a test message was sent" in empty.call("doctor", "--notify").out and len(inbox.take()) == 1
    )


def test_a_profiles_address_is_noticed(tmp_path, monkeypatch):
    monkeypatch.setenv("PREFECT_HOME", str(tmp_path))
    assert environment.ignored_profile() is None
    profile = 'active = "team"\n[profiles.team]\nPREFECT_API_URL = "http://127.0.0.1:9/api"'
    (tmp_path / "profiles.toml").write_text(profile)
    assert environment.ignored_profile() == "team"


def test_the_files_explain_themselves(february):
    (built,) = february.sql("FROM build_info")
    assert built["release"] == version("proret-wacc") and built["built_at"]
    assert february.sql("FROM source_reach WHERE source = 'tesouro'")[0]["data_to"] == "2027-01-29"
    for dataset in february.folder.landed.iterdir():
        assert "snapshot_id" in pd.read_parquet(dataset)
