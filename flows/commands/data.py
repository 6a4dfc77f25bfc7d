"""Data: adding files, building, and seeing what is there.

The parsers are imported late, so that the other commands start without pandas.
"""

import sys
from argparse import Namespace
from datetime import date
from pathlib import Path

from flows import console
from flows.building import rebuild
from flows.commands.common import emit, folder_of
from flows.commands.options import Commands, one_year
from ingest import pending
from ingest.analyst.in_force import TABLE_NAMES
from ingest.errors import unknown
from ingest.store import archive
from ingest.store.folder import INPUTS, DataFolder
from transforms import engine
from transforms.catalog import DEFAULT_METHOD, method_named
from warehouse.database import scratch
from warehouse.questions import status as coverage


def build(arguments: Namespace) -> None:
    folder = folder_of(arguments)
    rebuild(folder, console.progress)
    print(folder.warehouse)


def status(arguments: Namespace) -> None:
    from ingest.registry import SOURCES

    folder, method = folder_of(arguments), method_named(DEFAULT_METHOD)
    year = arguments.year or coverage.coming_year(date.today())
    if year not in method.application_years():
        raise unknown("year", year, [f"{method.first_application_year} and later"])
    with folder.writing(console.progress):
        pending.land(folder)
        emit(arguments, coverage.status(folder, method, list(SOURCES), year))


def _check_overrides(folder: DataFolder, snapshot: archive.Snapshot, path: Path) -> None:
    if snapshot.dataset == "overrides":
        with scratch() as database:
            engine.check_overrides(
                database.connection, archive.landed_path(folder, snapshot), str(path)
            )


def add(arguments: Namespace) -> None:
    from ingest.analyst import intake
    from ingest.landing import local
    from ingest.landing.outcome import Outcome
    from ingest.registry import SOURCES

    name, folder = arguments.source, folder_of(arguments)
    if name not in SOURCES and name not in TABLE_NAMES:
        raise unknown("source or table", name, [*SOURCES, *TABLE_NAMES])
    with folder.writing(console.progress):
        at = archive.now()
        for path in map(Path, arguments.files):
            if name in SOURCES and name != INPUTS:
                landing = local.land_file(folder, SOURCES[name], path, at)
            else:
                table = None if name == INPUTS else name
                landing = intake.add_table(folder, path, table, _check_overrides)
            outcome, snapshot = Outcome(name), landing.snapshot
            outcome.count(snapshot, landing.is_new)
            dates = (
                f", {snapshot.first_date} to {snapshot.last_date}" if snapshot.first_date else ""
            )
            print(f"{snapshot.subject}: {snapshot.rows:,} rows{dates}; {outcome.detail}")
    console.progress("Run `wacc build` to bring the warehouse up to date.")


def template(arguments: Namespace) -> None:
    from ingest.analyst import templates

    if arguments.out == "-":
        sys.stdout.write(templates.as_csv(arguments.table))
    else:
        path = Path(arguments.out or f"{arguments.table}.csv")
        print(templates.write(arguments.table, path))
    console.progress(templates.guide(arguments.table))


def register(commands: Commands) -> None:
    sub = commands.add(add, "land a publisher's file, or an analyst's table")
    sub.add_argument("source", metavar="SOURCE", help="a publisher, a table's name, or inputs")
    sub.add_argument("files", nargs="+", metavar="FILE")

    sub = commands.add(template, "write an empty analyst's table to fill in")
    sub.add_argument("table", metavar="TABLE")
    sub.add_argument(
        "--out", metavar="FILE", help=".csv or .xlsx, or - for stdout (default: TABLE.csv)"
    )

    commands.add(build, "build the warehouse from what is landed")
    sub = commands.add(status, "what is landed, and whether it covers next February", "format")
    sub.add_argument("--year", type=one_year, metavar="Y", help="another application year")
