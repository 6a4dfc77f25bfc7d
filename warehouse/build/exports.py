"""The files that other systems read, written again at each build."""

import tempfile
from pathlib import Path

from ingest.store import atomic
from ingest.store.folder import DataFolder
from transforms.tables import literal
from warehouse.database import open_warehouse
from warehouse.output import Answer

_VIEWS = ("rate_by_year", "parameters_by_year", "market_series")
_COLUMNS = (
    *("segment", "application_year", "valid_from", "valid_to", "period_is_assumed"),
    *("wacc_after_tax", "wacc_before_tax", "source", "seal", "is_second_hand"),
)


def write(folder: DataFolder) -> None:
    files = {}
    with open_warehouse(folder) as database, tempfile.TemporaryDirectory() as directory:
        rows = database.rows(f"SELECT {', '.join(_COLUMNS)} FROM rate_by_year WHERE is_official")
        for kind in ("csv", "json"):
            text = Answer(rows, columns=_COLUMNS).render(kind)
            files[folder.exports / f"rates-in-force.{kind}"] = text.encode()
        for view in _VIEWS:
            draft = Path(directory) / f"{view}.parquet"
            database.connection.execute(f"COPY {view} TO {literal(draft)} (FORMAT parquet)")
            files[folder.exports / draft.name] = draft.read_bytes()
    atomic.write_together(files)
