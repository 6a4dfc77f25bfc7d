"""Data: adding files, building, and seeing what is there.

The parsers are imported late, so that the other commands start without pandas.
"""

import sys
from argparse import Namespace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from flows import console
from flows.commands import review
from flows.commands.common import THEN_BUILD, emit, files_named, folder_of, method_of
from flows.commands.options import Commands, one_year
from flows.steps.building import rebuild
from ingest.analyst import in_force
from ingest.errors import BadInput, UsageError, unknown
from ingest.landing.parser import plain_note
from ingest.speech import tr
from ingest.store.archive import Snapshot
from ingest.store.folder import DataFolder
from ingest.upkeep import pending
from warehouse.questions import adoption, movement
from warehouse.questions import status as coverage

if TYPE_CHECKING:
    from ingest.landing.land import Landing


def build(arguments: Namespace) -> None:
    folder = folder_of(arguments)
    rebuild(folder)
    print(folder.warehouse)


def status(arguments: Namespace) -> int:
    from ingest.registry import SOURCES

    folder, method = folder_of(arguments), method_of(arguments)
    if not method.is_rolling:
        raise UsageError(tr("{name} is one past determination: see `wacc show`", name=method.name))
    year = arguments.year or coverage.coming_year(date.today())
    if year not in method.application_years():
        raise unknown(
            "year",
            year,
            [
                tr(
                    "{first_application_year} and later",
                    first_application_year=method.first_application_year,
                )
            ],
        )
    with folder.writing(console.progress):
        pending.land(folder, console.progress)
        answer = coverage.status(folder, method, list(SOURCES), year)
    emit(arguments, answer)
    return int(arguments.check and any(row["trouble"] for row in answer.rows))


def say_standing(folder: DataFolder, snapshot: Snapshot, before: list[Snapshot]) -> None:
    from ingest.upkeep import standing

    found = standing.of(folder, snapshot, before)
    print(
        tr(
            "  Snapshot {id}. Against the rows in force before: {changes}.",
            id=snapshot.id,
            changes=found.changes,
        )
    )
    if found.rows_in_history:
        print(
            tr(
                "  {rows_in_history:,} of its rows are not used, because Tesouro's history has "
                "those days and comes first.",
                rows_in_history=found.rows_in_history,
            )
        )
    for other, rows in found.outranked_by:
        print(
            tr(
                "  {label}, with data to {vintage}, outranks it and differs in {rows:,} row(s). "
                "If that one is wrong: {how_to_withdraw}",
                label=other.label,
                vintage=other.vintage or tr("no date"),
                rows=rows,
                how_to_withdraw=other.how_to_withdraw,
            )
        )


def _say_landed(folder: DataFolder, landing: "Landing", before: list[Snapshot]) -> None:
    from ingest.landing.outcome import Outcome
    from ingest.registry import SOURCES

    snapshot = landing.snapshot
    outcome = Outcome(snapshot.source, explain_note=SOURCES[snapshot.source].explain_note)
    outcome.count(snapshot, landing.is_new)
    dates = (
        tr(
            ", {first_date} to {last_date}",
            first_date=snapshot.first_date,
            last_date=snapshot.last_date,
        )
        if snapshot.first_date
        else ""
    )
    detail = outcome.detail if landing.is_new else tr("unchanged bytes, now the last one added")
    print(
        tr(
            "{subject}: {rows:,} rows{dates}; {detail}",
            subject=snapshot.subject,
            rows=snapshot.rows,
            dates=dates,
            detail=detail,
        )
    )
    say_standing(folder, snapshot, before)


def _append(folder: DataFolder, table: Snapshot, path: Path) -> None:
    from ingest.analyst import deliveries
    from warehouse.trials import adding

    pending.land(folder)
    changes = deliveries.appended(folder, table)
    added = sum(change.before is None for change in changes)
    counts = tr(
        "{added} added, {count} changed, 0 dropped", added=added, count=len(changes) - added
    )
    print(
        tr(
            "{subject}: {rows:,} rows. Against the rows in force before: {counts}.",
            subject=table.subject,
            rows=table.rows,
            counts=counts,
        )
    )
    print("".join(f"  {plain_note(*note)}\n" for note in table.notes), end="")
    if changes:
        delivery = adding.deliver(folder, path, changes)
        print(
            tr(
                "  Snapshot {id}. To undo it: {how_to_withdraw}",
                id=delivery.id,
                how_to_withdraw=delivery.how_to_withdraw,
            )
        )


def _add_table(folder: DataFolder, path: Path, kind: str, append: bool) -> str:
    from ingest.analyst import intake
    from warehouse.trials import adding

    before = in_force.readable_snapshots(folder)
    with console.step(tr("Reading {name}", name=path.name)):
        landing = adding.land_table(folder, kind, path)
    if append:
        _append(folder, landing.snapshot, path)
    else:
        intake.replace_table(folder, landing.snapshot)
        _say_landed(folder, landing, before)
    return landing.snapshot.subject


def _say_workbook(folder: DataFolder, snapshot: Snapshot) -> None:
    from ingest.landing import land
    from ingest.sources import workbook
    from ingest.sources.workbook.summary import summary

    print(summary(land.landed_frames(folder, workbook.SOURCE, snapshot)))
    print(adoption.differences(folder), end="")


def _add_file(folder: DataFolder, kind: str, path: Path, append: bool) -> str:
    """Gives the name of the table that it was, or else its kind."""
    from warehouse.trials import adding

    if adding.is_table(kind):
        return _add_table(folder, path, kind, append)
    if kind == review.WORKSHEET:
        review.add_worksheet(folder, path)
        return kind
    before = in_force.readable_snapshots(folder)
    with console.step(tr("Reading {name}", name=path.name)):
        landing = adding.land_file(folder, kind, path)
    _say_landed(folder, landing, before)
    if kind == "workbook":
        _say_workbook(folder, landing.snapshot)
    return kind


def add(arguments: Namespace) -> None:
    """A file that is refused does not stop the others."""
    from warehouse.trials import adding

    kind, folder = arguments.source, folder_of(arguments)
    adding.check_kind(kind)
    if arguments.append and not adding.is_table(kind):
        raise UsageError(
            tr("--append is for the analyst's tables. Adding a {kind} drops nothing", kind=kind)
        )
    paths, added, refused = files_named(arguments.files), [], []
    builds_itself = kind == review.WORKSHEET
    with folder.writing(console.progress):
        pending.migrate(folder, console.progress)
        rates = {} if builds_itself else movement.before(folder)
        for path in paths:
            try:
                added.append(_add_file(folder, kind, path, arguments.append))
            except BadInput as error:
                refused.append(str(error))
        if added and not builds_itself:
            print(movement.since(folder, rates, *added))
            console.progress(THEN_BUILD)
    if refused:
        raise BadInput("\n".join(refused))


def template(arguments: Namespace) -> None:
    from ingest.analyst import templates

    if arguments.out == "-":
        sys.stdout.write(templates.as_csv(arguments.table))
    else:
        path = Path(arguments.out or f"{arguments.table}.csv")
        print(templates.write(arguments.table, path))
    console.progress(templates.guide(arguments.table))


def register(commands: Commands) -> None:
    sub = commands.add(
        add, tr("give the program a filled worksheet, a publisher's file or your own table")
    )
    sub.add_argument(
        "source", metavar="SOURCE", help=tr("worksheet, workbook, a publisher, a table, or inputs")
    )
    sub.add_argument("files", nargs="+", metavar="FILE", help=tr("files, folders or patterns"))
    summary = tr("for a table: add to its rows, instead of replacing them")
    sub.add_argument("--append", action="store_true", help=summary)

    sub = commands.add(template, tr("write an empty analyst's table to fill in"))
    sub.add_argument(
        "table", metavar="TABLE", help=tr("such as overrides, debentures or utilities")
    )
    sub.add_argument(
        "--out", metavar="FILE", help=tr(".csv or .xlsx, or - for stdout (default: TABLE.csv)")
    )

    commands.add(build, tr("calculate everything again from the stored files"))
    summary = tr("say whether the stored files are enough for the next dispatch")
    sub = commands.add(status, summary, "method", "format")
    sub.add_argument(
        "--year",
        type=one_year,
        metavar="Y",
        help=tr("the application year (default: the next dispatch's)"),
    )
    summary = tr("exit with 1 if a source's last attempt failed, or its data is overdue")
    sub.add_argument("--check", action="store_true", help=summary)
