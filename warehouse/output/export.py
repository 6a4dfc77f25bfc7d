"""An answer as a file: .xlsx, .parquet or .csv. The libraries are imported late: they are slow."""

import io
import json
import math
from collections.abc import Callable
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

from ingest.errors import WaccError
from ingest.store import atomic
from warehouse.output.answer import Answer

_SHEET_ROWS, _CELL_CHARACTERS = 1_048_576, 32_767


def _as_text(value: object) -> str:
    nested = isinstance(value, list | dict | tuple)
    return json.dumps(value, ensure_ascii=False, default=str) if nested else str(value)


def _xlsx(answer: Answer) -> bytes:
    import xlsxwriter

    if len(answer.rows) >= _SHEET_ROWS:
        raise WaccError(f"{len(answer.rows):,} rows do not fit in a sheet: write a .parquet")
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "remove_timezone": True}) as book:
        day, moment = (book.add_format({"num_format": f"yyyy-mm-dd{t}"}) for t in ("", " hh:mm:ss"))
        sheet = book.add_worksheet("rows")
        for column, name in enumerate(answer.header):
            sheet.write_string(0, column, name, book.add_format({"bold": True}))
            for number, row in enumerate(answer.rows, 1):
                value = row[name]
                if isinstance(value, bool):
                    sheet.write_boolean(number, column, value)
                elif isinstance(value, int | float | Decimal) and math.isfinite(value):
                    sheet.write_number(number, column, float(value))
                elif isinstance(value, date) and value.year >= 1900:
                    style = moment if isinstance(value, datetime) else day
                    sheet.write_datetime(number, column, value, style)
                elif value is not None:  # never as a formula or a link, whatever it starts with
                    sheet.write_string(number, column, _as_text(value)[:_CELL_CHARACTERS])
        sheet.freeze_panes(1, 0)
        sheet.autofit(400)
        if answer.caveats:
            notes = book.add_worksheet("caveats")
            for number, caveat in enumerate(answer.caveats):
                notes.write_string(number, 0, caveat)
    return content.getvalue()


def _parquet(answer: Answer) -> bytes:
    import pyarrow as pa
    import pyarrow.parquet as pq

    columns = {}
    for name in answer.header:
        values = [row[name] for row in answer.rows]
        try:
            columns[name] = pa.array(values)
        except (pa.ArrowException, OverflowError):
            columns[name] = pa.array([None if v is None else _as_text(v) for v in values])
    content = io.BytesIO()
    pq.write_table(pa.table(columns, metadata={"caveats": json.dumps(answer.caveats)}), content)
    return content.getvalue()


WRITERS: dict[str, Callable[[Answer], bytes]] = {
    ".xlsx": _xlsx,
    ".parquet": _parquet,
    ".csv": lambda rows: rows.render("csv").encode(),
}


def write(answer: Answer, path: Path) -> None:
    atomic.write_bytes(path, WRITERS[path.suffix.lower()](answer))
