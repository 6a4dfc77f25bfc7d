"""The three deployments that `wacc serve` keeps running."""

import asyncio
from contextlib import suppress
from typing import Any

import httpx
from prefect import Flow, get_client
from prefect.client.schemas.filters import FlowRunFilter
from prefect.client.schemas.sorting import FlowRunSort
from prefect.deployments.runner import RunnerDeployment
from prefect.exceptions import ObjectNotFound
from prefect.runner import Runner
from prefect.schedules import Cron
from prefect.states import Cancelled
from prefect.types.entrypoint import EntrypointType

from flows import console, pipeline, runs
from ingest.errors import WaccError
from ingest.translation import tr

TAG = "proret-wacc"
MONTHLY = "0 6 5 * *"
# Early, to leave time for what is missing, and again before the deadline at the month's end.
FEBRUARY = "0 7 3,20 2 *"
SUMMARY = tr("the monthly ingestion (day 5), the annual run (3 and 20 February) and the backfill.")


def _is_anothers(flow: Flow[..., Any], name: str) -> bool:
    with get_client(sync_client=True) as client:
        try:
            found = client.read_deployment_by_name(f"{flow.name}/{name}")
        except ObjectNotFound:
            return False
    return TAG not in found.tags


def _free_name(flow: Flow[..., Any], name: str) -> str:
    if not _is_anothers(flow, name):
        return name
    if _is_anothers(flow, own := f"{name}-{TAG}"):
        raise WaccError(
            tr(
                "The deployments {flow}/{deployment} and {flow}/{own} are not ours.",
                flow=flow.name,
                deployment=name,
                own=own,
            )
        )
    console.progress(
        tr(
            "{flow}/{deployment} is not ours, so ours is named {flow}/{own}.",
            flow=flow.name,
            deployment=name,
            own=own,
        )
    )
    return own


def _deployment(
    flow: Flow[..., Any], name: str, cron: str | None, parameters: dict[str, Any]
) -> RunnerDeployment:
    return RunnerDeployment.from_flow(
        flow,
        name=_free_name(flow, name),
        tags=[TAG],
        schedule=Cron(cron, timezone=pipeline.TIMEZONE) if cron else None,
        parameters=parameters,
        entrypoint_type=EntrypointType.MODULE_PATH,
    )


def _cancel_children_of_stopped_runs() -> None:
    """Prefect cancels the run that it started, and kills it before its own runs can end."""
    with suppress(httpx.HTTPError), get_client(sync_client=True) as client:
        ours = FlowRunFilter.model_validate(
            {"tags": {"all_": [TAG]}, "state": {"type": {"any_": ["CANCELLED"]}}}
        )
        stopped = client.read_flow_runs(flow_run_filter=ours, sort=FlowRunSort.START_TIME_DESC)
        while stopped:
            children = FlowRunFilter.model_validate(
                {
                    "parent_flow_run_id": {"any_": [run.id for run in stopped]},
                    "state": {"type": {"any_": ["PENDING", "RUNNING"]}},
                }
            )
            stopped = client.read_flow_runs(flow_run_filter=children)
            for run in stopped:
                client.set_flow_run_state(run.id, Cancelled(), force=True)


def serve_deployments(data_dir: str, mirror: str | None) -> None:
    """Blocks until interrupted."""
    parameters = {"data_dir": data_dir, "mirror": mirror}
    # A run that fell due while this was stopped then starts late, instead of never.
    runner = Runner(limit=1, pause_on_shutdown=False)
    runs.runners.append(runner)
    for deployment in (
        _deployment(pipeline.monthly_ingestion, "monthly", MONTHLY, parameters),
        _deployment(pipeline.february_run, "annual", FEBRUARY, parameters),
        _deployment(pipeline.backfill, "backfill", None, parameters),
    ):
        runner.add_deployment(deployment)
    try:
        asyncio.run(runner.start())
    finally:
        _cancel_children_of_stopped_runs()
