"""An answer as a file: .xlsx, .parquet or .csv. The libraries are imported late: they are slow."""

import io
import json
from collections.abc import Callable
from pathlib import Path

from ingest.store import atomic
from warehouse.output import spreadsheet
from warehouse.output.answer import Answer, as_text


def _parquet(answer: Answer) -> bytes:
    import pyarrow as pa
    import pyarrow.parquet as pq

    columns = {}
    for name in answer.header:
        values = [row[name] for row in answer.rows]
        try:
            columns[name] = pa.array(values)
        except (pa.ArrowException, OverflowError):
            columns[name] = pa.array([None if v is None else as_text(v) for v in values])
    content = io.BytesIO()
    pq.write_table(pa.table(columns, metadata={"caveats": json.dumps(answer.caveats)}), content)
    return content.getvalue()


WRITERS: dict[str, Callable[[Answer], bytes]] = {
    ".xlsx": spreadsheet.render,
    ".parquet": _parquet,
    ".csv": lambda rows: rows.render("csv").encode(),
}


def write(answer: Answer, path: Path) -> None:
    atomic.write_bytes(path, WRITERS[path.suffix.lower()](answer))
