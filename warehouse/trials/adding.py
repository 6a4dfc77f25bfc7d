"""What `wacc add` stores. A what-if does the same to a copy. Each step needs the folder's lock."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from ingest.analyst import deliveries, in_force, intake
from ingest.analyst.deliveries import Change
from ingest.errors import BadInput, UsageError, unknown
from ingest.landing import local
from ingest.landing.land import Landing
from ingest.registry import SOURCES
from ingest.speech import tr
from ingest.store import archive
from ingest.store.archive import Snapshot
from ingest.store.folder import INPUTS, DataFolder
from ingest.tables import limits
from ingest.upkeep import pending
from transforms import engine
from warehouse import output
from warehouse.database import open_warehouse, scratch
from warehouse.questions import movement
from warehouse.questions.known_names import KnownNames

WORKSHEET = "worksheet"
_PROBLEMS_TOLD = 20


class Answered(NamedTuple):
    """A filled worksheet."""

    year: int
    changes: list[Change]
    remarks: list[str]


def check_kind(kind: str) -> None:
    if kind not in (valid := [WORKSHEET, *SOURCES, *in_force.TABLE_NAMES]):
        raise unknown(tr("source or table"), kind, valid)


def is_table(kind: str) -> bool:
    return kind == INPUTS or kind in in_force.TABLE_NAMES


def land_file(folder: DataFolder, source: str, path: Path) -> Landing:
    return local.land_file(folder, SOURCES[source], path, archive.now(), by_hand=True)


def land_table(folder: DataFolder, kind: str, path: Path) -> Landing:
    """It is checked and stored, but not yet in force."""
    landing = intake.land_table(folder, path, None if kind == INPUTS else kind)
    if landing.snapshot.dataset == "overrides":
        with scratch() as database:
            parquet = archive.landed_path(folder, landing.snapshot)
            engine.check_overrides(database.connection, landing.snapshot, parquet, str(path))
    _check_names(folder, landing.snapshot, path)
    return landing


def _check_names(folder: DataFolder, table: Snapshot, path: Path) -> None:
    try:
        pending.land(folder)
    except BadInput:  # this table may be what mends the folder
        return
    with movement.as_it_stands(folder) as database:
        known = KnownNames(database)
        for change in deliveries.appended(folder, table):
            try:
                known.check(change.table, change.row)
            except UsageError as error:
                raise BadInput(tr("{path}: {error}", path=path, error=error)) from None


def deliver(folder: DataFolder, path: Path, changes: list[Change]) -> Snapshot:
    try:
        return deliveries.deliver(folder, path, limits.read_file(path), changes)
    except BadInput as error:
        raise BadInput(tr("{path}: {error}", path=path, error=error)) from None


def _refusal(path: Path, problems: list[str]) -> BadInput:
    told, others = problems[:_PROBLEMS_TOLD], problems[_PROBLEMS_TOLD:]
    more = f"\nHá mais {len(others)} célula(s) a corrigir." if others else ""
    return BadInput(
        f"{path}: nada foi recebido. Corrija estas células, salve e entregue de novo.\n"
        f"{output.bullets(told)}{more}"
    )


def read_worksheet(
    folder: DataFolder, path: Path, bring_up_to_date: Callable[[DataFolder], None]
) -> Answered:
    from warehouse.worksheet import content, reading  # slow to import
    from warehouse.worksheet.decisions import Decisions

    try:
        filled = reading.read(limits.read_file(path))
    except BadInput as error:
        raise BadInput(f"{path}: nada foi recebido: {error.pt}") from None
    bring_up_to_date(folder)
    with open_warehouse(folder) as database, content.review(database, filled.year) as review:
        decisions = Decisions(folder, review, filled)
    if decisions.problems:
        raise _refusal(path, decisions.problems)
    return Answered(filled.year, decisions.changes, decisions.remarks)
