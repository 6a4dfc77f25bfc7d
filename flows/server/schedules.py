"""The three deployments that `wacc serve` keeps running."""

from typing import Any

from prefect import Flow, get_client, serve
from prefect.deployments.runner import RunnerDeployment
from prefect.exceptions import ObjectNotFound
from prefect.schedules import Cron
from prefect.types.entrypoint import EntrypointType

from flows import console, pipeline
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


def serve_deployments(data_dir: str, mirror: str | None) -> None:
    """Blocks until interrupted."""
    parameters = {"data_dir": data_dir, "mirror": mirror}
    serve(
        _deployment(pipeline.monthly_ingestion, "monthly", MONTHLY, parameters),
        _deployment(pipeline.february_run, "annual", FEBRUARY, parameters),
        _deployment(pipeline.backfill, "backfill", None, parameters),
        limit=1,
        print_starting_message=False,
        # A run that fell due while this was stopped then starts late, instead of never.
        pause_on_shutdown=False,
    )
