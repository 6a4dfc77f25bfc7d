"""February's worksheet: writing it, and taking it back in.

Its modules are imported late, so that the other commands start without pandas.
"""

from argparse import Namespace
from contextlib import suppress
from itertools import count
from pathlib import Path

from flows import console
from flows.commands.common import folder_of
from flows.commands.options import Commands
from flows.steps.building import rebuild
from ingest.analyst import in_force
from ingest.errors import BadInput, UsageError, WaccError, unknown
from ingest.speech import PORTUGUESE, speaking, tr
from ingest.store import archive, atomic
from ingest.store.folder import DataFolder
from ingest.tables import limits
from ingest.upkeep import pending
from transforms import catalog
from warehouse import output
from warehouse.build import stamp
from warehouse.database import Database, Row, open_warehouse
from warehouse.questions import movement
from warehouse.seals.guard import check_free_to_write

WORKSHEET = "worksheet"


def _bring_up_to_date(folder: DataFolder) -> None:
    pending.land(folder, console.progress)
    if not stamp.is_current(folder):
        rebuild(folder)


def _keep_unsent_work(folder: DataFolder, path: Path) -> None:
    """Answers that were never added are kept, and so are notes, which a new worksheet lacks."""
    from warehouse.worksheet import reading

    data = limits.read_file(path)
    was_added = archive.sha256(data) in {each.sha256 for each in in_force.deliveries(folder)}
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
    first = catalog.method_named(catalog.DEFAULT_METHOD)
    if year not in first.application_years():
        raise unknown(
            "year",
            year,
            [
                tr(
                    "{first_application_year} and later",
                    first_application_year=first.first_application_year,
                )
            ],
        )
    out = Path(arguments.out or ".").expanduser().resolve()
    out = out / f"revisao-{year}.xlsx" if out.is_dir() else out
    if out.suffix.lower() != ".xlsx" or out.is_relative_to(folder.inputs):
        raise UsageError(
            tr("{out}: a worksheet is an .xlsx, and is not kept among the tables", out=out)
        )
    check_free_to_write(folder, out)
    with open_warehouse(folder):
        pass  # with no warehouse, this says what to run first
    with folder.writing(console.progress):
        _bring_up_to_date(folder)
        with open_warehouse(folder) as database, content.review(database, year) as review:
            data = sheets.render(review)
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
    methods = catalog.dispatch_methods(year)
    blocking = [row for method in methods for row in database.pending(method, year)]
    new = [row for row in _warnings(database, year) if row["code"] not in warned_before]
    lines = [f"IMPEDE O DESPACHO ({row['code']}): {row['message_pt']}" for row in blocking]
    lines += [f"Alerta: {row['message_pt']}" for row in new if not row["blocking"]]
    if not all(database.is_computed(method, year) for method in methods):
        step = f"buscar os dados que faltam: wacc run --year {year}"
    elif blocking:
        step = f"sanar ou justificar o que impede o despacho: wacc worksheet {year}"
    else:
        step = f"conferir a minuta: wacc dispatch {year} --draft"
    return [output.bullets(dict.fromkeys(lines)), f"Próximo passo, {step}"]


@speaking(PORTUGUESE)
def add_worksheet(folder: DataFolder, path: Path) -> None:
    """Speaks Portuguese, like the worksheet. Needs the folder's lock."""
    from ingest.upkeep import undo
    from warehouse.trials import adding
    from warehouse.worksheet import words

    year, changes, remarks = adding.read_worksheet(folder, path, _bring_up_to_date)
    with open_warehouse(folder) as before:
        rates, warned = movement.rates_of(before), {row["code"] for row in _warnings(before, year)}
    if changes:
        delivery = adding.deliver(folder, path, changes)
        try:
            rebuild(folder)
        except WaccError as error:
            undo.withdraw(folder, delivery.id, "the warehouse could not be built with it")
            raise WaccError(f"{path}: nada foi recebido, pois o cálculo falhou: {error}") from None
        print(
            f"{path.name} foi recebida (Snapshot {delivery.id}). Para desfazer a entrega: "
            f'wacc withdraw {delivery.id} --reason "MOTIVO"'
        )
    else:
        print(f"{path.name} não muda nada.")
    received = output.bullets(dict.fromkeys(map(words.change_text, changes)))
    with open_warehouse(folder) as after:
        moved, left = movement.text(rates, after), _what_is_left(after, year, warned)
    print("\n".join(filter(None, (received, moved, output.bullets(remarks), *left))))


def register(commands: Commands) -> None:
    sub = commands.add(
        worksheet,
        tr("write the spreadsheet in which the analyst makes the year's decisions"),
        "year",
    )
    sub.add_argument("--out", metavar="FILE", help=tr("default: revisao-YEAR.xlsx"))
