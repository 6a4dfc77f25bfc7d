"""The Prefect flows. Their parameters are plain values, and never a secret."""

from datetime import datetime
from functools import partial
from typing import Any
from zoneinfo import ZoneInfo

from prefect import allow_failure, flow, get_run_logger, task
from prefect.artifacts import create_table_artifact
from prefect.cache_policies import NO_CACHE
from prefect.futures import PrefectFuture
from prefect.runtime import flow_run

from flows import console
from flows.runs import FailedWith, leave_summary, named, returning_flow, tell_of_crash
from flows.steps import alarm, ingestion, settings
from flows.steps.reports import write_drafts, write_years
from ingest.download import login
from ingest.errors import SourcesFailed, WaccError
from ingest.sources import sec
from ingest.store.folder import DataFolder
from ingest.translation import tr
from ingest.upkeep import attempts
from transforms import catalog
from transforms.catalog import DEFAULT_METHOD, method_called
from warehouse import output
from warehouse.changes import current
from warehouse.changes.update import Update, updating
from warehouse.questions import availability
from warehouse.questions.left import Left
from warehouse.questions.years import in_range

TIMEZONE = "America/Sao_Paulo"
SourceLine = dict[str, str]


def _progress(message: str) -> None:
    console.progress(message)
    get_run_logger().info("%s", message)


@task(name="ingest-source", task_run_name="ingest-{source}", cache_policy=NO_CACHE)
def ingest_source(
    update: Update, source: str, mirror: str | None, methods: list[str]
) -> SourceLine:
    logger, chosen = get_run_logger(), [*map(method_called, methods)]
    line = ingestion.reported(update, source, mirror, chosen, partial(logger.info, "%s"))
    text = console.source_lines([line])
    if line["state"] in attempts.UNSOUND:
        logger.error("%s", text)
        raise FailedWith(text, line)
    logger.info("%s", text)
    return line


def _line_of(future: PrefectFuture[SourceLine]) -> SourceLine:
    try:
        return future.result()
    except FailedWith as failure:
        return dict(failure.result)


@returning_flow(
    "ingest", named(lambda p: f"ingest {', '.join(p.get('sources') or ['all sources'])}")
)
def ingest_flow(
    data_dir: str,
    sources: list[str] | None = None,
    mirror: str | None = None,
    methods: list[str] | None = None,
) -> list[SourceLine]:
    """Land each source's files, all at once, and build. `methods` narrows what FRED and B3 are
    asked."""
    names = ingestion.chosen(sources)
    if "sec" in names and not mirror and not settings.download_options().sec_contact:
        _progress(
            tr(
                "warning: with no SEC contact there are no filings, and so no beta unless the "
                "leverage table has the quarters. {no_contact}",
                no_contact=sec.NO_CONTACT,
            )
        )
    folder = DataFolder(data_dir)
    login.forget_refusals()
    with updating(folder, _progress) as update:
        futures: dict[str, PrefectFuture[SourceLine]] = {}
        for name in sorted(names, key=lambda name: len(ingestion.first_needed(name))):
            first = [
                allow_failure(futures[n])
                for n in ingestion.first_needed(name)
                if n in futures and not mirror
            ]
            futures[name] = ingest_source.submit(
                update, name, mirror, methods or [], wait_for=first, return_state=False
            )
        lines = ingestion.softened([_line_of(futures[name]) for name in names])
        ingestion.commit(update, lines, mirror)
    leave_summary(folder, lines)
    if ingestion.has_failed(lines, were_named=bool(sources) and methods is None):
        raise FailedWith(console.source_lines(lines), lines)
    return lines


@flow(name="build", flow_run_name="build the warehouse")
def build_flow(data_dir: str) -> None:
    """Build the warehouse from what is landed."""
    with updating(DataFolder(data_dir), _progress) as update:
        update.commit("build")
    leave_summary(DataFolder(data_dir), [])


def _record_rates(folder: DataFolder, method: str) -> None:
    with current.opened(folder, _progress) as database:
        rates = database.rows("FROM rates WHERE method = ?", method_called(method).name)
    table = [{name: value for name, value in row.items() if value is not None} for row in rates]
    create_table_artifact(
        table, key=f"rates-{method}", description=f"Rates of {method}, as fractions"
    )


@returning_flow("annual", lambda: "fetch and calculate")
def annual_flow(
    data_dir: str,
    method: str = DEFAULT_METHOD,
    mirror: str | None = None,
    offline: bool = False,
    also: list[str] | None = None,
    years: list[int] | None = None,
) -> list[SourceLine]:
    """Download what `method` and those in `also` need, or read the whole mirror. Then build every
    method and year, unless nothing has changed. The run fails if one of `years` has no rate."""
    folder, methods = DataFolder(data_dir), [method, *(also or ())]
    needed = sorted({source for name in methods for source in method_called(name).sources})
    with folder.writing(_progress):
        lines = (
            [] if offline else ingest_flow(data_dir, None if mirror else needed, mirror, methods)
        )
        if current.is_behind(folder):
            build_flow(data_dir)
        _record_rates(folder, method)
        leave_summary(folder, lines, max(years) if years else None)
        with current.opened(folder, _progress) as database:
            lacking = [y for y in years or () if not database.rate(method_called(method), y)]
    if lacking:
        raise FailedWith(
            tr("There is no rate for {lacking}.", lacking=output.ranges(lacking)), lines
        )
    return lines


@flow(
    name="monthly-ingestion",
    flow_run_name=named(
        lambda p: f"monthly ingestion of {', '.join(p.get('sources') or ['all sources'])}"
    ),
    on_crashed=[tell_of_crash],
)
def monthly_ingestion(
    data_dir: str, mirror: str | None = None, sources: list[str] | None = None
) -> None:
    """Archive every source, so that one that vanishes is already kept. Fails if any did, but
    for one whose stand-in serves. With `sources`, only those are tried."""
    with alarm.on_failure(tr("the monthly ingestion"), data_dir):
        folder = DataFolder(data_dir)
        if sources:
            lines = ingest_flow(data_dir, sources, mirror)
            annual_flow(data_dir, offline=True)
        else:
            lines = annual_flow(data_dir, mirror=mirror, also=list(catalog.methods()))
        lines = ingestion.with_ageing(folder, lines)
        leave_summary(folder, lines)
        if troubled := ingestion.troubled(lines):
            raise SourcesFailed(console.source_lines(troubled))


def scheduled_year(scheduled: datetime) -> int:
    return scheduled.astimezone(ZoneInfo(TIMEZONE)).year


def _february(parameters: dict[str, Any]) -> int:
    return int(parameters.get("year") or scheduled_year(flow_run.scheduled_start_time))


@flow(
    name="february-run",
    flow_run_name=named(lambda p: f"draft of the dispatch of {_february(p)}"),
    on_crashed=[tell_of_crash],
)
def february_run(
    data_dir: str, year: int | None = None, mirror: str | None = None, offline: bool = False
) -> str:
    """Compute the year of the scheduled date and write the dispatch's draft, and each segment's
    report. Fails unless both rates are computed, with no blocking finding. Only a person seals."""
    year = _february({"year": year})
    with alarm.on_failure(tr("the February run of {year}", year=year), data_dir):
        folder, names = DataFolder(data_dir), [m.name for m in catalog.dispatch_methods(year)]
        with folder.writing(_progress):
            lines = annual_flow(data_dir, mirror=mirror, offline=offline, also=names)
            lines = ingestion.with_ageing(folder, lines)
            _progress(console.source_lines(lines))
            leave_summary(folder, lines, year)
            with current.opened(folder, _progress) as database:
                ready = write_drafts(folder, database, year, _progress)
                left = Left(database, year)
                obstacles = left.lines and [left.text, left.next_step(has_just_run=True)]
        if obstacles:
            raise WaccError("\n".join(filter(None, [ready, *obstacles])))
    alarm.send(
        tr("the draft of {year} is ready", year=year),
        "\n\n".join([ready, *alarm.troubles(data_dir)]),
    )
    return str(folder.reports / str(year))


@flow(name="backfill", flow_run_name="backfill of {years}", on_crashed=[tell_of_crash])
def backfill(
    data_dir: str,
    years: str | int | list[int],
    method: str = DEFAULT_METHOD,
    mirror: str | None = None,
    offline: bool = False,
    reports: bool = False,
) -> list[dict[str, Any]]:
    """Give the rates of past application years. Fails, with the reason, if one has none or a
    finding blocks it.

    Args:
        data_dir: The data folder.
        years: A year such as 2021, a range such as 2019-2021, or a list of years.
        method: transmission, distribution, or a method's name.
        mirror: A folder to read instead of downloading.
        offline: Use only what the data folder already has.
        reports: Also write each year's annex, workbook and page, under reports in the data folder.
    """
    with alarm.on_failure(tr("the backfill"), data_dir):
        folder, chosen = DataFolder(data_dir), method_called(method)
        wanted = years if isinstance(years, list) else in_range(str(years))
        if reports:
            chosen.require_yearly()
        lines = annual_flow(data_dir, chosen.name, mirror, offline)
        _progress(console.source_lines(lines))
        leave_summary(folder, lines, max(wanted, default=None))
        if reports:
            write_years(folder, chosen, wanted, _progress)
        with current.opened(folder, _progress) as database:
            rates = [availability.require_rate(database, chosen, year) for year in wanted]
            availability.require_sound(database, chosen, wanted)
            return rates
