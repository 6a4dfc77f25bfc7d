"""What `wacc add` does to a transaction. A what-if does the same to one that it never commits."""

from pathlib import Path
from typing import NamedTuple

from ingest.analyst import deliveries, intake
from ingest.analyst.intake import TableFile
from ingest.errors import BadInput, about, unknown
from ingest.landing import local
from ingest.landing.land import Landing
from ingest.registry import SOURCES
from ingest.store import archive
from ingest.store.analyst_tables import TABLES, table_name
from ingest.store.folder import INPUTS
from ingest.store.state import Change
from ingest.store.transaction import Transaction
from ingest.tables import limits
from ingest.translation import tr
from warehouse import output
from warehouse.changes import checks
from warehouse.database import Database

WORKSHEET = "worksheet"
_PROBLEMS_TOLD = 20


class Answered(NamedTuple):
    """A filled worksheet."""

    year: int
    data: bytes
    changes: list[Change]
    remarks: list[str]


def check_kind(kind: str) -> None:
    if kind not in (valid := [WORKSHEET, *SOURCES, *TABLES]):
        raise unknown(tr("source or table"), kind, valid)


def is_table(kind: str) -> bool:
    return kind == INPUTS or kind in TABLES


def land_file(transaction: Transaction, source: str, path: Path) -> Landing:
    return local.land_file(transaction, SOURCES[source], path, archive.now(), by_hand=True)


def read_table(
    transaction: Transaction, database: Database, kind: str, path: Path
) -> tuple[TableFile, list[Change]]:
    """With what it would change as the whole table. `database` is of the transaction so far."""
    with about(path):
        table = table_name(path.name) if kind == INPUTS else kind
    file = intake.read(transaction, path, table)
    changes = deliveries.differences(table, deliveries.current(transaction, table), file.rows)
    checks.rows(database, file, changes)
    return file, changes


def _refusal(path: Path, problems: list[str]) -> BadInput:
    told, others = problems[:_PROBLEMS_TOLD], problems[_PROBLEMS_TOLD:]
    more = f"\nHá mais {len(others)} célula(s) a corrigir." if others else ""
    return BadInput(
        f"{path}: nada foi recebido. Corrija estas células, salve e entregue de novo.\n"
        f"{output.bullets(told)}{more}"
    )


def read_worksheet(transaction: Transaction, database: Database, path: Path) -> Answered:
    from warehouse.worksheet import content, reading  # slow to import
    from warehouse.worksheet.decisions import Decisions

    try:
        filled = reading.read(data := limits.read_file(path))
    except BadInput as error:
        raise BadInput(f"{path}: nada foi recebido: {error.pt}") from None
    decisions = Decisions(transaction, content.review(database, filled.year), filled)
    if decisions.problems:
        raise _refusal(path, decisions.problems)
    return Answered(filled.year, data, decisions.changes, decisions.remarks)
