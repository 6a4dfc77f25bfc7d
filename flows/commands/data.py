"""Data: adding files, taking them back, building, and seeing what is there.

The parsers are imported late, so that the other commands start without pandas.
"""

import sys
from argparse import Namespace
from datetime import date
from pathlib import Path

from flows import console
from flows.commands.common import emit, folder_of, method_of, reason_of
from flows.commands.options import Commands, one_year
from flows.steps.building import rebuild
from ingest.analyst import in_force
from ingest.errors import UsageError, unknown
from ingest.store import archive
from ingest.store.archive import Snapshot
from ingest.store.folder import INPUTS, DataFolder
from ingest.upkeep import pending
from transforms import engine
from warehouse.database import scratch
from warehouse.questions import entries
from warehouse.questions import status as coverage

_THEN_BUILD = "Run `wacc build` to bring the warehouse up to date."


def build(arguments: Namespace) -> None:
    folder = folder_of(arguments)
    rebuild(folder)
    print(folder.warehouse)


def status(arguments: Namespace) -> None:
    from ingest.registry import SOURCES

    folder, method = folder_of(arguments), method_of(arguments)
    if not method.is_rolling:
        raise UsageError(f"{method.name} is one past determination: see `wacc show`")
    year = arguments.year or coverage.coming_year(date.today())
    if year not in method.application_years():
        raise unknown("year", year, [f"{method.first_application_year} and later"])
    with folder.writing(console.progress):
        pending.land(folder, console.progress)
        emit(arguments, coverage.status(folder, method, list(SOURCES), year))


def _check_overrides(folder: DataFolder, snapshot: Snapshot, path: Path) -> None:
    if snapshot.dataset == "overrides":
        with scratch() as database:
            parquet = archive.landed_path(folder, snapshot)
            engine.check_overrides(database.connection, snapshot, parquet, str(path))


def _say_standing(folder: DataFolder, snapshot: Snapshot, before: list[Snapshot]) -> None:
    from ingest.upkeep import standing

    found = standing.of(folder, snapshot, before)
    print(f"  Snapshot {snapshot.id}. Against the rows in force before: {found.changes}.")
    for other, rows in found.outranked_by:
        print(
            f"  {other.label}, with data to {other.vintage or 'no date'}, outranks it and "
            f"differs in {rows:,} row(s). If that one is wrong: {other.how_to_withdraw}"
        )


def add(arguments: Namespace) -> None:
    from ingest.analyst import intake
    from ingest.landing import local
    from ingest.landing.outcome import Outcome
    from ingest.registry import SOURCES

    name, folder = arguments.source, folder_of(arguments)
    if name not in SOURCES and name not in in_force.TABLE_NAMES:
        raise unknown("source or table", name, [*SOURCES, *in_force.TABLE_NAMES])
    with folder.writing(console.progress):
        pending.migrate(folder, console.progress)
        for path in map(Path, arguments.files):
            before = in_force.readable_snapshots(folder)
            with console.step(f"Reading {path.name}"):
                if name in SOURCES and name != INPUTS:
                    landing = local.land_file(
                        folder, SOURCES[name], path, archive.now(), by_hand=True
                    )
                else:
                    table = None if name == INPUTS else name
                    landing = intake.add_table(folder, path, table, _check_overrides)
            outcome, snapshot = Outcome(name), landing.snapshot
            outcome.count(snapshot, landing.is_new)
            dates = (
                f", {snapshot.first_date} to {snapshot.last_date}" if snapshot.first_date else ""
            )
            detail = outcome.detail if landing.is_new else "unchanged bytes, now the last one added"
            print(f"{snapshot.subject}: {snapshot.rows:,} rows{dates}; {detail}")
            _say_standing(folder, snapshot, before)
            if snapshot.source == INPUTS:
                print(entries.after_adding(folder, snapshot.subject), end="")
    console.progress(_THEN_BUILD)


def withdraw(arguments: Namespace) -> None:
    from ingest.upkeep import undo

    folder, reason = folder_of(arguments), reason_of(arguments.reason, "--reason")
    with folder.writing(console.progress):
        pending.migrate(folder, console.progress)
        snapshot = undo.withdraw(folder, arguments.snapshot_id, reason)
        print(f"Withdrew {snapshot.label}. Its bytes are kept: wacc restore {snapshot.id}")
        if snapshot.source == INPUTS:
            now = in_force.tables(folder).get(snapshot.subject)
            print(f"The {snapshot.subject} table in force is now: {now or 'none'}.")
    console.progress(_THEN_BUILD)


def restore(arguments: Namespace) -> None:
    from ingest.upkeep import undo

    folder = folder_of(arguments)
    with folder.writing(console.progress):
        before = in_force.readable_snapshots(folder)
        snapshot = undo.restore(folder, arguments.snapshot_id)
        print(f"Restored {snapshot.label}.")
        _say_standing(folder, snapshot, before)
    console.progress(_THEN_BUILD)


def template(arguments: Namespace) -> None:
    from ingest.analyst import templates

    if arguments.out == "-":
        sys.stdout.write(templates.as_csv(arguments.table))
    else:
        path = Path(arguments.out or f"{arguments.table}.csv")
        print(templates.write(arguments.table, path))
    console.progress(templates.guide(arguments.table))


def register(commands: Commands) -> None:
    sub = commands.add(add, "land a publisher's file, ANEEL's workbook, or an analyst's table")
    sub.add_argument("source", metavar="SOURCE", help="a publisher, workbook, a table, or inputs")
    sub.add_argument("files", nargs="+", metavar="FILE")

    sub = commands.add(withdraw, "take a landed file out of use, keeping its bytes")
    sub.add_argument("snapshot_id", metavar="SNAPSHOT_ID")
    sub.add_argument("--reason", metavar="TEXT", required=True)
    sub = commands.add(restore, "put a withdrawn file back in use")
    sub.add_argument("snapshot_id", metavar="SNAPSHOT_ID")

    sub = commands.add(template, "write an empty analyst's table to fill in")
    sub.add_argument("table", metavar="TABLE")
    sub.add_argument(
        "--out", metavar="FILE", help=".csv or .xlsx, or - for stdout (default: TABLE.csv)"
    )

    commands.add(build, "build the warehouse from what is landed")
    summary = "what is landed, and whether it covers next February"
    sub = commands.add(status, summary, "method", "format")
    sub.add_argument("--year", type=one_year, metavar="Y", help="another application year")
