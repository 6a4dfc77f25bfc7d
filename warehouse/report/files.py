"""Writes a year's report files together, so that a failure leaves no mix of old and new."""

from pathlib import Path

from ingest.store import atomic
from ingest.store.folder import DataFolder
from transforms.catalog import Method
from warehouse import output
from warehouse.database import Database, Row
from warehouse.report import annex, page
from warehouse.report import portuguese as pt
from warehouse.report.content import Dispatch, Edition
from warehouse.report.workbook import book


def default_folder(folder: DataFolder, method: Method, year: int) -> Path:
    return (folder.reports / method.name if method.base else folder.reports) / str(year)


def _rate_row(dispatch: Dispatch) -> Row:
    """The year's row of `rates`, with what a system that reads only this file must know."""
    not_computed = (
        f"{name}: {'provisional' if row['provisional'] else row['origin']}"
        for name, row in dispatch.components.items()
        if pt.is_flagged(row)
    )
    return dispatch.rate | {
        "not_computed": "; ".join(not_computed),
        "note": dispatch.anchor_note,
        "blocking": "; ".join(dict.fromkeys(finding["code"] for finding in dispatch.blocking)),
    }


def write_report(
    database: Database, method: Method, year: int, out: Path, edition: Edition | None = None
) -> list[Path]:
    dispatch = Dispatch(database, method, year, edition)
    rates = output.Answer([_rate_row(dispatch)])
    # Excel cannot open two workbooks of one name.
    name = f"distribuicao-{year}" if method.base else year
    files = {
        out / f"anexo-{name}.docx": annex.render(dispatch),
        out / f"memoria-de-calculo-{name}.xlsx": book.render(dispatch),
        out / f"relatorio-{name}.html": page.render(dispatch),
        out / "rates.json": rates.render("json").encode(),
        out / "rates.csv": rates.render("csv").encode(),
    }
    atomic.write_together(files)
    return list(files)
