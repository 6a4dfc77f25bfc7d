"""The files that other systems read, written again at each build."""

import filecmp
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

from ingest.errors import WaccError
from ingest.store import atomic
from ingest.store.folder import DataFolder, read_json
from ingest.store.transaction import Transaction
from transforms.tables import literal
from warehouse.database import Database
from warehouse.output import Answer

_VIEWS = ("rate_by_year", "parameters_by_year", "market_series")
_COLUMNS = (
    *("segment", "application_year", "valid_from", "valid_to", "period_is_assumed"),
    *("wacc_after_tax", "wacc_before_tax", "source", "seal", "is_second_hand", "act"),
)
_BUILT_FROM = "built-from.json"
_FILES = ("rates-in-force.csv", "rates-in-force.json", *(f"{view}.parquet" for view in _VIEWS))


def event_of(folder: DataFolder) -> int | None:
    """The last one that they include."""
    is_whole = all((folder.exports / name).is_file() for name in _FILES)
    with suppress(WaccError):
        return read_json(folder.exports / _BUILT_FROM).get("event") if is_whole else None
    return None


def write(folder: DataFolder, database: Database) -> None:
    rows = database.rows(f"SELECT {', '.join(_COLUMNS)} FROM rates_in_force")
    contents = [Answer(rows, columns=_COLUMNS).render(kind).encode() for kind in ("csv", "json")]
    with tempfile.TemporaryDirectory() as directory:
        for view in _VIEWS:
            draft = Path(directory) / view
            database.rows(f"COPY (FROM {view}) TO {literal(draft)} (FORMAT parquet)")
            contents.append(draft.read_bytes())
    files = dict(zip(_FILES, contents, strict=True))
    files[_BUILT_FROM] = atomic.to_json(database.row("FROM build_info"))
    atomic.write_together({folder.exports / name: data for name, data in files.items()})


def copy_rows(transaction: Transaction) -> None:
    """Into landed/, where a folder opens as one table."""
    for file in transaction.state.accepted():
        for dataset in file.parquet:
            own = transaction.archive.path_of(file, dataset)
            copy = transaction.folder.landed / dataset / f"{file.id}.parquet"
            if own.is_file() and not (copy.is_file() and filecmp.cmp(own, copy)):
                with atomic.replacing(copy) as draft:
                    shutil.copy2(own, draft)
