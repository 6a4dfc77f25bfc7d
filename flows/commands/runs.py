"""Runs: run, ingest, serve, and the doctor who says whether they would work.

Prefect, httpx and pandas are imported late, so that the other commands start without them.
"""

import os
import signal
from argparse import Namespace
from contextlib import suppress
from datetime import date
from pathlib import Path

from flows import console
from flows.commands.common import emit, folder_of, method_of, show_rates, years_of
from flows.commands.options import Commands
from flows.steps import reports
from ingest.errors import UsageError
from ingest.store.folder import DataFolder
from ingest.translation import tr
from transforms import catalog
from warehouse.changes import current
from warehouse.changes.update import updating
from warehouse.output import Answer
from warehouse.questions import availability, headline
from warehouse.questions.left import Left
from warehouse.questions.status import coming_year


def _mirror_of(arguments: Namespace, will_download: bool = True) -> str | None:
    """Checks the mirror, or else the download settings, before Prefect's slow start."""
    if arguments.mirror is None:
        if will_download:
            from flows.steps import settings

            settings.download_options()
        return None
    from ingest.registry import SOURCES

    mirror = Path(arguments.mirror).expanduser().resolve()
    if not any((mirror / name).is_dir() for name in SOURCES):
        what = (
            tr("has none of the subfolders")
            if mirror.is_dir()
            else tr("is not a folder with any of")
        )
        raise UsageError(
            tr(
                "the mirror {mirror} {what} {sources}",
                mirror=arguments.mirror,
                what=what,
                sources=", ".join(SOURCES),
            )
        )
    return str(mirror)


def _say_what_is_next(folder: DataFolder, years: list[int]) -> None:
    year = max(years, default=coming_year(date.today()))
    with current.opened(folder, console.progress) as database:
        console.progress(f"\n{Left(database, year).next_step(has_just_run=True)}")


def _is_backfill(method: catalog.Method, years: list[int]) -> bool:
    return bool(years) and all(map(method.was_decided, years))


def _needs_prefect(arguments: Namespace) -> bool:
    """What downloads nothing needs no server. A team's server still gets every run."""
    is_local = arguments.mirror is not None or getattr(arguments, "offline", False)
    return not is_local or bool(os.environ.get("PREFECT_API_URL"))


def _take_in(arguments: Namespace, folder: DataFolder) -> list[dict[str, str]]:
    """Gives each source's line."""
    mirror = _mirror_of(arguments, will_download=not arguments.offline)
    if _needs_prefect(arguments):
        from flows.server import prefect_api

        with folder.writing(console.progress), prefect_api(folder, console.progress):
            from flows.pipeline import annual_flow

            name, years = method_of(arguments).name, years_of(arguments)
            also = [] if arguments.method else [each.name for each in catalog.rolling_methods()]
            return annual_flow(str(folder.root), name, mirror, arguments.offline, also, years)
    if mirror:
        from flows.steps import ingestion

        return ingestion.from_mirror(folder, ingestion.chosen(None), mirror)
    with updating(folder, console.progress) as update:
        update.commit("build")
    return []


def run(arguments: Namespace) -> None:
    folder, method, years = folder_of(arguments), method_of(arguments), years_of(arguments)
    if arguments.reports:
        method.require_yearly()
        if not years:
            raise UsageError(tr("--reports needs the years, as in --years 2019-2021"))
    if lines := _take_in(arguments, folder):
        console.progress(f"\n{console.source_lines(lines)}\n")
    is_february = method.is_rolling and not _is_backfill(method, years)
    try:
        if arguments.reports:
            reports.write_years(folder, method, years, console.progress)
        if is_february and len(years) == 1 and arguments.format == "table" and not arguments.out:
            with current.opened(folder, console.progress) as database:
                availability.require_rate(database, method, years[0])
                print(headline.text(database, years[0]), flush=True)
        else:
            show_rates(arguments)
        if not is_february:
            with current.opened(folder, console.progress) as database:
                availability.require_sound(database, method, years)
    finally:
        if is_february:
            _say_what_is_next(folder, years)
    if lines:
        from flows.steps import alarm, ingestion

        if ingestion.troubled(lines):  # the run went on with what is stored, but data may be lost
            alarm.failed(tr("a source of wacc run"), arguments.data_dir)


def ingest(arguments: Namespace) -> int:
    from flows.steps import ingestion

    names = ingestion.chosen(arguments.sources)
    folder, mirror = folder_of(arguments), _mirror_of(arguments)
    if mirror and not _needs_prefect(arguments):
        lines = ingestion.from_mirror(folder, names, mirror)
    else:
        from flows.server import prefect_api

        with folder.writing(console.progress), prefect_api(folder, console.progress):
            from flows.pipeline import ingest_flow

            lines = ingest_flow(str(folder.root), arguments.sources, mirror)
    emit(arguments, Answer([*lines], console.source_lines(lines)))
    return int(ingestion.has_failed(lines, were_named=bool(arguments.sources)))


def serve(arguments: Namespace) -> None:
    from flows.server import prefect_api
    from ingest.download.proxy import public_address

    folder, mirror = folder_of(arguments), _mirror_of(arguments)
    if not 0 < arguments.port < 65536:
        raise UsageError(tr("--port must be from 1 to 65535"))
    with folder.writing(console.progress):
        pass  # creates the folder; each scheduled run takes the lock for itself
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), prefect_api(folder, console.progress, arguments.port) as url:
        from flows.server import schedules

        console.progress(
            tr(
                "Serving {summary}\nPrefect's UI: {url}  (Ctrl-C stops)",
                summary=schedules.SUMMARY,
                url=public_address(url).removesuffix("/api"),
            )
        )
        schedules.serve_deployments(str(folder.root), mirror)


def doctor(arguments: Namespace) -> int:
    from flows.steps.doctor import examine

    lines = examine(arguments.data_dir, arguments.notify)
    failed = [line["source"] for line in lines if line["state"] == "failed"]
    verdict = (
        tr("February would fail: {failed}.", failed=", ".join(failed))
        if failed
        else tr("February can run.")
    )
    emit(arguments, Answer([*lines], f"{console.source_lines(lines)}\n\n{verdict}"))
    return int(bool(failed))


def register(commands: Commands) -> None:
    mirror_help = tr("read the files from this folder instead of downloading them")
    sub = commands.add(
        run, tr("download the series, calculate, and show the rates"), "years", "method", "format"
    )
    where = sub.add_mutually_exclusive_group()
    where.add_argument("--mirror", metavar="DIR", help=mirror_help)
    where.add_argument(
        "--offline",
        action="store_true",
        help=tr("download nothing, and use what the data folder has"),
    )
    sub.add_argument("--reports", action="store_true", help=tr("also write each year's report"))

    sub = commands.add(ingest, tr("download the series and store them"), "format")
    sub.add_argument(
        "sources", nargs="*", metavar="SOURCE", help=tr("such as fred or tesouro (default: all)")
    )
    sub.add_argument("--mirror", metavar="DIR", help=mirror_help)

    sub = commands.add(
        doctor, tr("check that the settings, the data folder and each publisher work"), "format"
    )
    sub.add_argument(
        "--notify", action="store_true", help=tr("also send a test message to WACC_NOTIFY")
    )

    sub = commands.add(serve, tr("run the schedules on a server, with Prefect's web page"))
    sub.add_argument(
        "--port", type=int, default=4200, help=tr("the port of Prefect's page (default: 4200)")
    )
    sub.add_argument("--mirror", metavar="DIR", help=mirror_help)
