"""Writes a year's report files together, so that a failure leaves no mix of old and new."""

from contextlib import ExitStack
from pathlib import Path

from ingest.store import atomic
from transforms.catalog import Method
from warehouse import output
from warehouse.database import Database, Row
from warehouse.report import annex, page
from warehouse.report import portuguese as pt
from warehouse.report.content import Dispatch
from warehouse.report.workbook import book


def _rate_row(dispatch: Dispatch) -> Row:
    """The year's row of `rates`, with what a system that reads only this file must know."""
    not_computed = (
        f"{name}: {'provisional' if row['provisional'] else row['origin']}"
        for name, row in dispatch.components.items()
        if pt.is_flagged(row)
    )
    return dispatch.rate | {"not_computed": "; ".join(not_computed), "note": dispatch.anchor_note}


def write_report(
    database: Database,
    method: Method,
    year: int,
    out: Path,
    revision: int | None = None,
    reason: str | None = None,
) -> list[Path]:
    dispatch = Dispatch(database, method, year, revision, reason)
    rates = output.Answer([_rate_row(dispatch)])
    files = {
        out / f"anexo-{year}.docx": annex.render(dispatch),
        out / f"memoria-de-calculo-{year}.xlsx": book.render(dispatch),
        out / f"relatorio-{year}.html": page.render(dispatch),
        out / "rates.json": rates.render("json").encode(),
        out / "rates.csv": rates.render("csv").encode(),
    }
    with ExitStack() as drafts:
        for path, content in files.items():
            drafts.enter_context(atomic.replacing(path)).write_bytes(content)
    return list(files)
