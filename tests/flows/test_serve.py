"""`wacc serve`, with a real Prefect server on loopback."""

import subprocess
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import httpx
import pytest

from flows.server import free_port
from tests.support.harness import DISTRIBUTION, Project, processes_of, wait_until
from tests.support.prefect_api import PrefectApi

SAO_PAULO = ZoneInfo("America/Sao_Paulo")


@pytest.fixture(scope="module")
def served(february_mirror, warmed, tmp_path_factory):
    project, port = Project(tmp_path_factory.mktemp("served")), free_port()
    warmed(project, "prefect-server")
    api = PrefectApi(f"http://127.0.0.1:{port}/api")

    def deployments():
        assert process.poll() is None, (project.root / "serve.log").read_text()
        try:
            found = {each["name"]: each for each in api.post("/deployments/filter").json()}
        except httpx.TransportError:
            return None
        return len(found) == 3 and found

    with (project.root / "serve.log").open("w") as log, api:
        command = project.command("serve", "--port", port, "--mirror", february_mirror)
        process = subprocess.Popen(command, stdout=log, stderr=log)
        try:
            yield project, api, wait_until(deployments)
        finally:
            process.terminate()
            assert process.wait(120) == 0
    wait_until(lambda: not processes_of(project), 30)


def finished(api, deployment, **request):
    def created():  # a busy SQLite answers 503
        answer = api.post(f"/deployments/{deployment['id']}/create_flow_run", json=request)
        return answer.status_code != 503 and answer.raise_for_status().json()

    run = wait_until(created)

    def final_state():
        state = api.get(f"/flow_runs/{run['id']}").json().get("state", {})
        return state.get("type") in ("COMPLETED", "FAILED", "CRASHED") and state

    return wait_until(final_state)


def scheduled_at(moment):
    return {"type": "SCHEDULED", "state_details": {"scheduled_time": moment}}


def test_three_deployments_have_their_next_dates_in_sao_paulo(served):
    _, api, deployments = served

    def next_runs(name):
        query = {"deployments": {"name": {"any_": [name]}}, "sort": "EXPECTED_START_TIME_ASC"}
        runs = api.post("/flow_runs/filter", json=query).json()
        times = [
            datetime.fromisoformat(r["expected_start_time"]) for r in runs if r["auto_scheduled"]
        ]
        return len(times) >= 2 and times[:2]

    def expected(months, days, hour):
        now = datetime.now(UTC)
        years = range(now.year - 1, now.year + 3)
        times = (
            datetime(y, m, d, hour, tzinfo=SAO_PAULO) for y in years for m in months for d in days
        )
        return [time for time in times if time > now][:2]

    assert wait_until(lambda: next_runs("monthly")) == expected(range(1, 13), [5], 6)
    assert wait_until(lambda: next_runs("annual")) == expected([2], [3, 20], 7)
    assert deployments["backfill"]["schedules"] == []
    assert "<html" in api.get(api.base_url.copy_with(path="/"), follow_redirects=True).text


def test_the_annual_run_reports_the_year_of_its_scheduled_date_and_publishes_nothing(
    served, february
):
    project, api, deployments = served
    project.override("reference,2025,depreciation_rate,3.84%,x", method=DISTRIBUTION)
    state = finished(api, deployments["annual"], state=scheduled_at("2026-02-03T10:00:00Z"))
    assert state["type"] == "COMPLETED", state["message"]
    assert project.rate() == february.rate()
    assert (project.folder.reports / "2026/anexo-2026.docx").exists()
    assert (project.folder.reports / DISTRIBUTION / "2026/anexo-distribuicao-2026.docx").exists()
    assert (project.folder.reports / "dispatch/2026/anexo-2026.docx").exists()
    assert not project.folder.publications.exists()
    artifacts = api.post("/artifacts/filter").json()
    artifact = max(artifacts, key=lambda each: (each["type"] == "table", each["created"]))
    assert artifact["type"] == "table" and str(february.rate()["rate"]) in artifact["data"]


def test_an_annual_run_that_is_not_computed_or_is_blocked_fails_with_the_reason(served):
    _, api, deployments = served
    state = finished(api, deployments["annual"], state=scheduled_at("2019-02-03T10:00:00Z"))
    assert state["type"] == "FAILED"
    assert "What stops the dispatch" in state["message"] and "NTN-B" in state["message"]
    state = finished(api, deployments["annual"], parameters={"year": 2027, "offline": True})
    assert state["type"] == "FAILED" and "BLOCKING (assumed_rule)" in state["message"]


def test_the_backfill_takes_years_or_a_range_and_writes_their_reports(served):
    project, api, deployments = served
    asked = {"years": "2019-2020", "method": "transmission", "reports": True}
    state = finished(api, deployments["backfill"], parameters=asked)
    assert state["type"] == "FAILED" and "2020: BLOCKING (control_failed)" in state["message"]
    assert (project.folder.reports / "2020/anexo-2020.docx").exists()
    state = finished(api, deployments["backfill"], parameters={"years": [2026, 2033]})
    assert state["type"] == "FAILED" and "no rate for 2033" in state["message"]
