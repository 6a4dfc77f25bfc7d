"""Keeping the data folder: adding files, building, and seeing what is there. No Prefect."""

import sys
from argparse import Namespace
from datetime import date
from pathlib import Path

from flows import console
from flows.commands.common import emit, folder_of
from ingest import archive
from ingest.errors import unknown
from ingest.folder import DataFolder
from ingest.selection import INPUTS, TABLE_NAMES
from transforms import engine
from transforms.catalog import DEFAULT_METHOD, method_named
from warehouse import build as building
from warehouse import status as coverage
from warehouse.database import scratch


def build(arguments: Namespace) -> None:
    folder = folder_of(arguments)
    building.build(folder, console.progress)
    print(folder.warehouse)


def status(arguments: Namespace) -> None:
    from ingest.sources import SOURCES

    folder, method = folder_of(arguments), method_named(DEFAULT_METHOD)
    year = arguments.year or coverage.coming_year(date.today())
    if year not in method.application_years():
        raise unknown("year", year, [f"{method.first_application_year} and later"])
    with folder.writing(console.progress):
        emit(arguments, coverage.status(folder, method, list(SOURCES), year))


def _check_overrides(folder: DataFolder, snapshot: archive.Snapshot, path: Path) -> None:
    if snapshot.dataset == "overrides":
        with scratch() as database:
            engine.check_overrides(
                database.connection, archive.landed_path(folder, snapshot), str(path)
            )


def add(arguments: Namespace) -> None:
    from ingest import analyst, local
    from ingest.outcome import Outcome
    from ingest.sources import SOURCES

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
                landing = analyst.add_table(folder, path, table, _check_overrides)
            outcome, snapshot = Outcome(name), landing.snapshot
            outcome.count(snapshot, landing.is_new)
            dates = (
                f", {snapshot.first_date} to {snapshot.last_date}" if snapshot.first_date else ""
            )
            print(f"{snapshot.subject}: {snapshot.rows:,} rows{dates}; {outcome.detail}")
    console.progress("Run `wacc build` to bring the warehouse up to date.")


def template(arguments: Namespace) -> None:
    from ingest import templates

    if arguments.out == "-":
        sys.stdout.write(templates.as_csv(arguments.table))
    else:
        path = Path(arguments.out or f"{arguments.table}.csv")
        print(templates.write(arguments.table, path))
    console.progress(templates.guide(arguments.table))
