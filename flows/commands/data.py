"""Data: adding files, building, and seeing what is there.

The parsers are imported late, so that the other commands start without pandas.
"""

import sys
from argparse import Namespace
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from flows import console
from flows.commands import review
from flows.commands.common import emit, files_named, folder_of, method_of
from flows.commands.options import Commands, one_year
from ingest.errors import BadInput, UsageError, WaccError
from ingest.store.archive import Snapshot
from ingest.store.transaction import Transaction
from ingest.tables.text import first_few
from ingest.translation import either, tr
from transforms.rules import rules
from warehouse.build import builds
from warehouse.changes import current, following
from warehouse.changes.update import Update, updating
from warehouse.output import Table
from warehouse.questions import adoption, movement
from warehouse.questions import status as coverage

if TYPE_CHECKING:
    from ingest.landing.land import Landing

_ROWS_TOLD = 5


def build(arguments: Namespace) -> int:
    """Fails if a file could not be replaced, since a script would go on to read the old one."""
    with (
        updating(folder_of(arguments), console.progress, reuse=False) as update,
        console.step(tr("Building the warehouse")),
    ):
        update.commit("build")
    if following.is_behind(update.folder, builds.place_of(update.folder)):
        return 1
    print(update.folder.warehouse)
    return 0


def status(arguments: Namespace) -> int:
    from ingest.registry import SOURCES

    folder, method = folder_of(arguments), method_of(arguments)
    year = arguments.year or coverage.coming_year(date.today())
    method.require_yearly(year)
    with current.opened_or_empty(folder, console.progress) as database:
        answer = coverage.status(folder, database, method, list(SOURCES), year)
    emit(arguments, answer)
    if arguments.check and not any(row["files"] for row in answer.rows):
        raise WaccError(tr("{root} holds no data. Is it the right folder?", root=folder.root))
    return int(arguments.check and any(row["trouble"] for row in answer.rows))


def _against_before(snapshot: Snapshot, changes: str) -> str:
    return tr(
        "  Snapshot {id}. Against the rows in force before: {changes}.",
        id=snapshot.id,
        changes=changes,
    )


def standing_lines(
    transaction: Transaction, snapshot: Snapshot, before: list[Snapshot]
) -> Iterator[str]:
    """Of a publisher's file."""
    from ingest.upkeep import standing

    found = standing.of(transaction, snapshot, before)
    yield _against_before(snapshot, found.changes.text)
    if found.rows_in_history:
        yield tr(
            "  {rows_in_history:,} of its rows are not used, because Tesouro's history has "
            "those days and comes first.",
            rows_in_history=found.rows_in_history,
        )
    for other, rows in found.outranked_by:
        yield tr(
            "  {label}, with data to {vintage}, outranks it and differs in {rows:,} row(s). "
            "If that one is wrong: {how_to_withdraw}",
            label=other.label,
            vintage=other.vintage or tr("no date"),
            rows=rows,
            how_to_withdraw=other.how_to_withdraw,
        )


def _landed_line(landing: "Landing") -> str:
    from ingest.landing.outcome import Outcome
    from ingest.registry import SOURCES

    snapshot = landing.snapshot
    outcome = Outcome(snapshot.source, explain_note=SOURCES[snapshot.source].explain_note)
    outcome.count(snapshot, landing.is_new)
    dates = tr(", {first_date} to {last_date}", **vars(snapshot)) if snapshot.first_date else ""
    return tr(
        "{subject}: {rows:,} rows{dates}; {detail}",
        subject=snapshot.subject,
        rows=snapshot.rows,
        dates=dates,
        detail=outcome.detail if landing.is_new else tr("unchanged bytes, now the last one added"),
    )


def _add_table(update: Update, path: Path, arguments: Namespace) -> Iterator[str]:
    from ingest.landing.revisions import Changes
    from warehouse.trials import adding

    transaction = update.transaction
    file, changes = adding.read_table(transaction, update.so_far(), arguments.source, path)
    if arguments.append:
        changes = [each for each in changes if each.after]
    counts = Changes.of_rows(changes)
    if counts.dropped and not arguments.replace:
        raise BadInput(
            tr(
                "{path}: as the whole {table} table, it would drop {count} row(s) that are in "
                "force ({rows}). Add --append to keep them, or --replace to drop them.",
                path=path,
                table=file.table,
                count=len(counts.dropped),
                rows=first_few(counts.dropped, _ROWS_TOLD, "; "),
            )
        )
    yield _landed_line(file.landing)
    if not arguments.append:
        file.replace(transaction)
        yield _against_before(file.landing.snapshot, counts.text)
    elif changes:
        delivery = file.deliver(transaction, changes)
        yield _against_before(delivery, counts.text)
        yield tr("  To undo it: {how_to_withdraw}", how_to_withdraw=delivery.how_to_withdraw)


def _add_file(update: Update, path: Path, arguments: Namespace) -> Iterator[str]:
    from warehouse.trials import adding

    transaction = update.transaction
    before = transaction.state.in_force()
    landing = adding.land_file(transaction, arguments.source, path)
    yield _landed_line(landing)
    yield from standing_lines(transaction, landing.snapshot, before)
    if arguments.source == "workbook":
        from ingest.landing.land import frame_of
        from ingest.sources.workbook.summary import summary

        file = landing.snapshot
        yield summary({name: frame_of(transaction.archive, file, name) for name in file.parquet})


def add(arguments: Namespace) -> None:
    """Of several files, all are taken or none."""
    from warehouse.trials import adding

    kind, lines, refused = arguments.source, list[str](), []
    adding.check_kind(kind)
    if (arguments.append or arguments.replace) and not adding.is_table(kind):
        raise UsageError(
            tr(
                "--append and --replace are for the analyst's tables. Adding a {kind} drops "
                "nothing",
                kind=kind,
            )
        )
    paths = files_named(arguments.files)
    with updating(folder_of(arguments), console.progress) as update:
        if kind == adding.WORKSHEET:
            review.add_worksheets(update, paths)
            return
        for path in paths:
            try:
                with console.step(tr("Reading {name}", name=path.name)):
                    lines += (_add_table if adding.is_table(kind) else _add_file)(
                        update, path, arguments
                    )
            except BadInput as error:
                refused.append(str(error))
        if refused:
            none = (
                [tr("None of the {count} files was added.", count=len(paths))] if paths[1:] else []
            )
            raise BadInput("\n".join([*refused, *none]))
        before, tables = (
            update.before if update.gave_rates else None,
            update.transaction.changed_tables,
        )
        after = update.commit("add")
        lines += [adoption.differences(after)] if kind == "workbook" else []
        print("\n".join(filter(None, [*lines, movement.text(before, after, tables)])))


def template(arguments: Namespace) -> None:
    from ingest.analyst import templates

    if arguments.out == "-":
        sys.stdout.write(templates.as_csv(arguments.table))
    else:
        path = Path(arguments.out or f"{arguments.table}.csv")
        print(templates.write(arguments.table, path))
    console.progress(templates.guide(arguments.table))
    if arguments.table == "rules":
        rows = ([name, either("", rule.label_pt), rule.takes] for name, rule in rules().items())
        console.progress(Table([tr("Rule"), "", tr("Values")], rows).text)


def register(commands: Commands) -> None:
    sub = commands.add(
        add, tr("give the program a filled worksheet, a publisher's file or your own table")
    )
    sub.add_argument(
        "source", metavar="SOURCE", help=tr("worksheet, workbook, a publisher, a table, or inputs")
    )
    sub.add_argument("files", nargs="+", metavar="FILE", help=tr("files, folders or patterns"))
    how = sub.add_mutually_exclusive_group()
    summary = tr("for a table: keep the rows in force that the file lacks")
    how.add_argument("--append", action="store_true", help=summary)
    summary = tr("for a table: drop the rows in force that the file lacks")
    how.add_argument("--replace", action="store_true", help=summary)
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
