"""On a server: a team's Prefect, the systemd unit and the work pool. All on loopback."""

import configparser
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from flows.server import LocalServer, free_port
from tests.support.harness import ROOT, Project, processes_of, wait_until
from tests.support.inbox import Inbox
from tests.support.prefect_api import PrefectApi
from tests.support.publishers import reply

pytestmark = pytest.mark.slow
DEPLOY, BIN = ROOT / "flows/deploy", Path(sys.executable).parent


@pytest.fixture(scope="module")
def team(warmed, tmp_path_factory):
    """Its API, and the environment of someone who uses it."""
    home = warmed(Project(tmp_path_factory.mktemp("team"))).root / "prefect"
    server = LocalServer(home, free_port(), embedded=False)
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("PREFECT_API_URL", raising=False)
        patch.setenv("PREFECT_HOME", str(home))
        patch.setenv("PREFECT_SERVER_ANALYTICS_ENABLED", "false")
        server.start()
        server.wait()
        settings = os.environ | {"PREFECT_API_URL": server.url, "DO_NOT_TRACK": "1"}
    with PrefectApi(server.url) as api:
        yield api, settings
    server.stop()


@pytest.fixture
def inbox():
    with Inbox() as server:
        yield server
        server.shutdown()


def listed(api, kind, **query):
    return wait_until(
        lambda: (a := api.post(f"/{kind}/filter", json=query)).is_success and [a.json()]
    )[0]


def of_run(api, kind, run):
    return listed(api, kind, flow_runs={"id": {"any_": [run["id"]]}})


def summary_of(api, run):
    return next(
        each["data"] for each in of_run(api, "artifacts", run) if each["type"] == "markdown"
    )


def named(api, name):
    return listed(api, "flow_runs", flow_runs={"name": {"any_": [name]}})


def test_a_failed_source_is_a_failed_task_run_and_message(team, publishers, empty, inbox):
    api, settings = team
    publishers.fail("/fred/", reply(503))
    addresses = {name: value for name, value in os.environ.items() if name.startswith("WACC_")}
    settings = settings | addresses | {"WACC_NOTIFY": inbox.url, "WACC_HTTP_ATTEMPTS": "1"}
    result = empty.spawn("ingest", "fred", "aneel", env=settings)
    assert result.code == 1 and "fred: done" not in result.err and "503" in result.err
    (run,) = named(api, "ingest fred, aneel")
    assert run["state_type"] == "FAILED"
    states = {"ingest-fred": "FAILED", "ingest-aneel": "COMPLETED"}
    tasks = wait_until(lambda: len(found := of_run(api, "task_runs", run)) == 2 and found, 30)
    assert {each["name"]: each["state_type"] for each in tasks} == states
    errors = listed(api, "logs", logs={"flow_run_id": {"any_": [run["id"]]}, "level": {"ge_": 40}})
    assert any(each["message"].startswith("fred") for each in errors)
    assert "| fred | failed |" in summary_of(api, run)
    (message,) = inbox.take()
    assert "fred, since" in message and "aneel" not in message and inbox.url not in str(errors)


def test_serve_leaves_anothers_deployment_and_ignores_the_working_folders_package(
    team, tmp_path, inbox
):
    api, settings = team
    flow = api.post("/flows/", json={"name": "backfill"}).json()
    theirs = {"name": "backfill", "flow_id": flow["id"], "entrypoint": "theirs.py:backfill"}
    theirs = api.post("/deployments/", json=theirs).json()
    (tmp_path / "flows").mkdir()
    (tmp_path / "flows/__init__.py").write_text("raise SystemExit('not ours')")
    command = [BIN / "wacc", "--data-dir", tmp_path / "data", "serve"]
    with subprocess.Popen(
        command, cwd=tmp_path, env=settings | {"WACC_NOTIFY": inbox.url}
    ) as process:
        try:
            query = {"deployments": {"tags": {"all_": ["proret-wacc"]}}}
            wait_until(lambda: len(listed(api, "deployments", **query)) >= 3)
            assert (
                api.get(f"/deployments/{theirs['id']}").json()["entrypoint"] == theirs["entrypoint"]
            )
            ours = api.get("/deployments/name/backfill/backfill-proret-wacc").json()
            request = {"parameters": {"years": "2040", "offline": True}}
            api.post(f"/deployments/{ours['id']}/create_flow_run", json=request).raise_for_status()
            (message,) = wait_until(inbox.take)
            assert "the backfill failed" in message and "no rate for 2040" in message
        finally:
            process.terminate()


def test_the_work_pool_runs_our_deployments(team, tmp_path):
    api, settings = team
    settings = settings | {
        "WACC_DATA_DIR": str(tmp_path / "data"),
        "PREFECT_HOME": str(tmp_path / "home"),
    }
    settings["PATH"] = f"{BIN}{os.pathsep}{settings['PATH']}"

    def prefect(*arguments):
        command = [BIN / "prefect", "--no-prompt", *arguments]
        subprocess.run(command, cwd=tmp_path, env=settings, check=True, timeout=300)

    api.post("/work_pools/", json={"name": "proret-wacc", "type": "process"}).raise_for_status()
    prefect("deploy", "--all", "--prefect-file", shutil.copy(DEPLOY / "prefect.yaml", tmp_path))
    ours = api.get("/deployments/name/backfill/proret-wacc-backfill").json()
    request = {"parameters": {"years": "2019", "offline": True}}
    run = api.post(f"/deployments/{ours['id']}/create_flow_run", json=request).json()
    prefect("worker", "start", "--pool", "proret-wacc", "--run-once")
    assert api.get(f"/flow_runs/{run['id']}").json()["state_type"] == "COMPLETED"
    assert "| transmission | 7.40% |" in summary_of(api, run)


def test_the_units_command_serves_and_ends_at_once_with_its_server(warmed, tmp_path):
    unit = configparser.ConfigParser(interpolation=None)
    unit.read(DEPLOY / "proret-wacc.service")
    program, *arguments, _ = shlex.split(unit["Service"]["ExecStart"])
    project, port = warmed(Project(tmp_path / "data"), "prefect-server"), free_port()
    variable = unit["Service"]["Environment"].partition("=")[0]
    settings = {n: v for n, v in os.environ.items() if not n.startswith("PREFECT_")}
    command = [BIN / Path(program).name, *arguments, str(port)]
    options = {
        "env": settings | {variable: str(project.root)},
        "stderr": subprocess.PIPE,
        "text": True,
    }
    with subprocess.Popen(command, cwd=tmp_path, **options) as process:
        try:
            assert any("Prefect's UI" in line for line in process.stderr)
            (server,) = (p for p in processes_of(project) if "flows.server.process" in p.cmdline())
            server.kill()
            assert process.wait(30) == 1 and unit["Service"]["Restart"] == "on-failure"
            (last,) = process.stderr.read().splitlines()
            assert last.startswith("wacc: Prefect's server stopped")
        finally:
            process.kill()
