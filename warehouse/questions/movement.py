"""What a command did to the rates: each year that moved, before and after."""

from collections.abc import Iterator
from contextlib import contextmanager

from ingest.errors import WaccError
from ingest.speech import tr
from ingest.store.folder import DataFolder
from ingest.upkeep import pending
from transforms import catalog
from warehouse import output
from warehouse.build import stamp
from warehouse.build.builder import staged
from warehouse.database import Database, Row, open_warehouse
from warehouse.questions import entries

Rates = dict[tuple[int, str], Row]  # by year and method
_PLACES, _PLACES_OF_POINTS = 4, 2
_SAME_RATE = 1e-12


@contextmanager
def as_it_stands(folder: DataFolder) -> Iterator[Database]:
    """The warehouse if it is current, and else a calculation. Needs the folder's lock."""
    pending.land(folder)
    is_built = folder.warehouse.exists() and stamp.is_current(folder)
    with open_warehouse(folder) if is_built else staged(folder, catalog.rolling_methods()) as found:
        yield found


def rates_of(database: Database) -> Rates:
    names = [method.name for method in catalog.rolling_methods()]
    rows = database.rows("FROM rates WHERE list_contains(?, method)", names)
    return {(row["application_year"], row["method"]): row for row in rows}


def before(folder: DataFolder) -> Rates:
    """Nothing, if the folder gives no rates as it is: the command may be what mends it."""
    try:
        with as_it_stands(folder) as database:
            return rates_of(database)
    except WaccError:
        return {}


def _line(year: int, method: str, old: Row | None, new: Row | None) -> list[str] | None:
    moved = new["rate"] - old["rate"] if old and new else None
    statuses = [*dict.fromkeys(row["status"] for row in (old, new) if row)]
    if moved is not None and abs(moved) < _SAME_RATE and len(statuses) == 1:
        return None
    return [
        str(year),
        catalog.method_named(method).title_word,
        *(
            output.figure("wacc_after_tax", r["rate"], _PLACES) if r else tr("no rate")
            for r in (old, new)
        ),
        output.basis_points(moved, _PLACES_OF_POINTS),
        "" if statuses == ["computed"] else " -> ".join(map(output.word, statuses)),
    ]


def text(old: Rates, database: Database) -> str:
    new = rates_of(database)
    keys = sorted(
        old.keys() | new.keys(), key=lambda key: (key[0], key[1] != catalog.DEFAULT_METHOD)
    )
    lines = [line for key in keys if (line := _line(*key, old.get(key), new.get(key)))]
    if not lines:
        return tr("No rate moves.")
    query = "SELECT DISTINCT application_year FROM official_rates ORDER BY 1"
    fixed = [year for year in database.column(query) if str(year) in {line[0] for line in lines}]
    note = (
        tr("The rates in force for {fixed} stay as they are.", fixed=output.ranges(fixed))
        if fixed
        else ""
    )
    header = [tr("Year"), tr("Real rate after tax"), tr("Before"), tr("After"), tr("Change"), ""]
    return output.Table(header, lines, range(2, 5), note).text


def since(folder: DataFolder, old: Rates, *tables: str) -> str:
    """With the findings about the rows of the tables that were added."""
    try:
        with as_it_stands(folder) as database:
            remarks = (entries.remarks(database, table) for table in dict.fromkeys(tables))
            return "\n".join(filter(None, (text(old, database), *remarks)))
    except WaccError as error:
        return tr("Now the rate cannot be computed: {error}", error=error)
