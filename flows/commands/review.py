"""February's worksheet: writing it, and taking it back in.

Its modules are imported late, so that the other commands start without pandas.
"""

from argparse import Namespace
from contextlib import suppress
from itertools import count
from pathlib import Path

from flows import console
from flows.commands.common import folder_of, warehouse_of
from flows.commands.options import Commands
from ingest.analyst import deliveries
from ingest.errors import BadInput, UsageError, WaccError, about
from ingest.store import archive, atomic
from ingest.store.folder import DataFolder
from ingest.store.transaction import Transaction
from ingest.tables import limits
from ingest.translation import PORTUGUESE, speaking, tr
from transforms import catalog
from warehouse import output
from warehouse.changes.update import Update
from warehouse.database import Database, Row
from warehouse.questions import findings, movement
from warehouse.questions.left import Left
from warehouse.seals.guard import check_free_to_write


def _keep_unsent_work(folder: DataFolder, path: Path) -> None:
    """Answers that were never added are kept, and so are notes, which a new worksheet lacks."""
    from warehouse.worksheet import reading

    data = limits.read_file(path)
    was_added = archive.sha256(data) in {
        each.sha256 for each in Transaction(folder).state.deliveries
    }
    with suppress(BadInput):
        filled = reading.read(data)
        if filled.is_untouched or (was_added and not filled.has_notes):
            return
    names = (path.with_stem(f"{path.stem}-anterior-{n}") for n in count(1))
    aside = next(name for name in names if not name.exists())
    atomic.when_free(path, lambda: path.rename(aside))
    console.progress(
        tr(
            "{name} had notes, or changes that were never added. It is now {new_name}.",
            name=path.name,
            new_name=aside.name,
        )
    )


def worksheet(arguments: Namespace) -> None:
    from warehouse.worksheet import content, sheets

    folder, year = folder_of(arguments), arguments.year
    catalog.method_named(catalog.DEFAULT_METHOD).require_yearly(year)
    out = Path(arguments.out or ".").expanduser().resolve()
    out = out / f"revisao-{year}.xlsx" if out.is_dir() else out
    if out.suffix.lower() != ".xlsx" or out.is_relative_to(folder.inputs):
        raise UsageError(
            tr("{out}: a worksheet is an .xlsx, and is not kept among the tables", out=out)
        )
    check_free_to_write(folder, out)
    with warehouse_of(arguments) as database:
        data = sheets.render(content.review(database, year))
    if out.exists():
        _keep_unsent_work(folder, out)
    atomic.write_bytes(out, data)
    print(out)
    name = out.name if out.parent == Path.cwd() else out
    console.progress(
        tr('Fill in its yellow cells, and save. Next: wacc add worksheet "{name}"', name=name)
    )


def _warnings(database: Database, year: int) -> list[Row]:
    found = (row for m in catalog.dispatch_methods(year) for row in database.findings(m, year))
    return [row for row in found if row["severity"] == "warning" and row["code"] != "override"]


def _what_is_left(database: Database, year: int, warned_before: set[str]) -> list[str]:
    left = Left(database, year)
    new = (row for row in _warnings(database, year) if row["code"] not in warned_before)
    alerts = dict.fromkeys(findings.line(row) for row in new if not row["blocking"])
    return [output.bullets(alerts), left.text, left.next_step()]


@speaking(PORTUGUESE)
def add_worksheets(update: Update, paths: list[Path]) -> None:
    """Speaks Portuguese, like the worksheet."""
    from warehouse.report import entered
    from warehouse.trials import adding

    before, lines, remarks = update.before, [], []
    for path in paths:
        year, data, changes, said = adding.read_worksheet(update.transaction, update.so_far(), path)
        remarks += said
        if not changes:
            lines.append(f"{path.name} não muda nada.")
            continue
        with about(path):
            delivery = deliveries.deliver(update.transaction, f"revisao-{year}.xlsx", data, changes)
        lines += [
            f"{path.name} foi recebida (Snapshot {delivery.id}). Para desfazer a entrega: "
            f'wacc withdraw {delivery.id} --reason "MOTIVO"',
            output.bullets(dict.fromkeys(map(entered.change_text, changes))),
        ]
    try:
        after = update.commit("add")
    except WaccError as error:
        raise WaccError(f"{paths[-1]}: nada foi recebido, pois o cálculo falhou: {error}") from None
    left = _what_is_left(after, year, {row["code"] for row in _warnings(before, year)})
    print(
        "\n".join(
            filter(None, (*lines, movement.text(before, after), output.bullets(remarks), *left))
        )
    )


def register(commands: Commands) -> None:
    sub = commands.add(
        worksheet,
        tr("write the spreadsheet in which the analyst makes the year's decisions"),
        "year",
    )
    sub.add_argument("--out", metavar="FILE", help=tr("default: revisao-YEAR.xlsx"))
