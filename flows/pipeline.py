"""The Prefect flows. Their parameters are plain values, and never a secret."""

from datetime import datetime
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from prefect import flow, get_run_logger, task
from prefect.artifacts import create_table_artifact
from prefect.cache_policies import NO_CACHE
from prefect.futures import PrefectFuture
from prefect.runtime import flow_run

from flows import console, ingestion
from flows.building import rebuild
from ingest.errors import WaccError, unknown
from ingest.registry import SOURCES
from ingest.store.folder import INPUTS, DataFolder
from transforms.catalog import DEFAULT_METHOD, method_named
from warehouse.build import stamp
from warehouse.database import open_warehouse
from warehouse.questions import availability

TIMEZONE = "America/Sao_Paulo"
SourceLine = dict[str, str]


def _progress(message: str) -> None:
    console.progress(message)
    get_run_logger().info("%s", message)


@task(name="ingest-source", task_run_name="ingest-{source}", cache_policy=NO_CACHE)
def ingest_source(data_dir: str, source: str, mirror: str | None) -> SourceLine:
    folder = DataFolder(data_dir)
    line = ingestion.ingest_source(
        folder, source, Path(mirror) if mirror else None, _progress
    ).as_row()
    console.progress(f"{source}: done")
    get_run_logger().info("%s", console.source_lines([line]))
    return line


@flow(name="ingest")
def ingest_flow(
    data_dir: str, sources: list[str] | None = None, mirror: str | None = None
) -> list[SourceLine]:
    """Land each source's files, all sources at once."""
    for name in sources or ():
        if name not in SOURCES:
            raise unknown("source", name, SOURCES)
    names = [name for name in SOURCES if not sources or name in sources]
    folder = DataFolder(data_dir)
    with folder.writing(_progress):
        futures: dict[str, PrefectFuture[SourceLine]] = {}
        for name in sorted(names, key=lambda name: name == ingestion.CURVES):
            needs_sample = name == ingestion.CURVES and not mirror
            first = [futures[n] for n in ingestion.BEFORE_CURVES if needs_sample and n in futures]
            futures[name] = ingest_source.submit(
                data_dir, name, mirror, wait_for=first, return_state=False
            )
        lines = [futures[name].result() for name in names]
        ingestion.remember(folder, lines)
    return lines


@flow(name="build")
def build_flow(data_dir: str) -> None:
    """Build the warehouse from what is landed."""
    rebuild(DataFolder(data_dir), _progress)


def _record_rates(folder: DataFolder, method: str) -> None:
    with open_warehouse(folder) as database:
        rates = database.rows("FROM rates WHERE method = ?", method_named(method).name)
    table = [{name: value for name, value in row.items() if value is not None} for row in rates]
    create_table_artifact(
        table, key=f"rates-{method}", description=f"Rates of {method}, as fractions"
    )


@flow(name="annual")
def annual_flow(
    data_dir: str, method: str = DEFAULT_METHOD, mirror: str | None = None, offline: bool = False
) -> list[SourceLine]:
    """Ingest, then build every method and year, unless nothing has changed."""
    folder = DataFolder(data_dir)
    with folder.writing(_progress):
        lines = [] if offline else ingest_flow(data_dir, mirror=mirror)
        try:
            # Going on without a table that the analyst meant to apply would give a wrong rate.
            for line in lines:
                if line["source"] == INPUTS and line["state"] == "failed":
                    raise WaccError(f"Nothing was built: {line['detail']}")
            if stamp.is_current(folder):
                _progress("Nothing is new, so the warehouse stays as it is.")
            else:
                build_flow(data_dir)
        except WaccError:
            console.progress(console.source_lines(lines))
            raise
        _record_rates(folder, method)
    return lines


def _fail_for(lines: list[SourceLine]) -> None:
    if troubled := [line for line in lines if line["state"] in ("failed", "stale")]:
        raise WaccError(console.source_lines(troubled))


@flow(name="monthly-ingestion")
def monthly_ingestion(data_dir: str, mirror: str | None = None) -> None:
    """Archive every source, so that one that vanishes is already kept. Fails if any did."""
    _fail_for(annual_flow(data_dir, mirror=mirror))


def scheduled_year(scheduled: datetime) -> int:
    return scheduled.astimezone(ZoneInfo(TIMEZONE)).year


@flow(name="february-run")
def february_run(
    data_dir: str, year: int | None = None, mirror: str | None = None, offline: bool = False
) -> str:
    """Compute the year of the scheduled date and write its report. Only a person publishes."""
    from warehouse.report.files import write_report

    year = year or scheduled_year(flow_run.scheduled_start_time)
    folder, method = DataFolder(data_dir), method_named(DEFAULT_METHOD)
    with folder.writing(_progress):
        _progress(console.source_lines(annual_flow(data_dir, mirror=mirror, offline=offline)))
        with open_warehouse(folder) as database:
            availability.require_rate(database, method, year)
            # Written even when it falls short: the report is where the analyst reads why.
            write_report(database, method, year, folder.reports / str(year))
            availability.require_computed(database, method, year)
    return str(folder.reports / str(year))


@flow(name="backfill")
def backfill(
    data_dir: str,
    years: list[int],
    method: str = DEFAULT_METHOD,
    mirror: str | None = None,
    offline: bool = False,
) -> list[dict[str, Any]]:
    """Give the rates of past application years. Fails, with the reason, if one has none."""
    chosen = method_named(method)
    _progress(console.source_lines(annual_flow(data_dir, method, mirror, offline)))
    with open_warehouse(DataFolder(data_dir)) as database:
        return [availability.require_rate(database, chosen, year) for year in years]
