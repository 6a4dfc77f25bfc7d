"""What a question gives: rows, as text, CSV or JSON."""

import csv
import io
import json
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from ingest.translation import number
from warehouse.output.table import Table


@dataclass
class Answer:
    rows: list[dict[str, Any]]
    text: str = ""  # the table format; by default, the rows aligned
    columns: Sequence[str] = ()  # needed only when there may be no rows
    # Beside CSV and JSON these go to stderr; `text` already holds them.
    caveats: list[str] = field(default_factory=list)

    @property
    def header(self) -> list[str]:
        return list(self.columns or (self.rows[0] if self.rows else ()))

    def render(self, output_format: str) -> str:
        columns = self.header
        if output_format == "json":
            return to_json(self.rows)
        if output_format == "csv":
            return to_csv(self.rows, columns)
        cells = ([_shown(row[name]) for name in columns] for row in self.rows)
        return (self.text or Table(columns, cells).text) + "\n"


def _shown(value: object) -> str:
    if isinstance(value, float | Decimal):
        return number(value, "")
    return "" if value is None else str(value)


def _plain(value: Any) -> Any:
    """JSON has no infinity, and a decimal should stay a number."""
    if isinstance(value, dict):
        return {str(key): _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, Decimal):
        return float(value)
    return None if isinstance(value, float) and not math.isfinite(value) else value


def as_text(value: object) -> str:
    is_nested = isinstance(value, list | dict | tuple)
    return json.dumps(value, ensure_ascii=False, default=str) if is_nested else str(value)


def to_json(rows: list[dict[str, Any]]) -> str:
    return json.dumps(_plain(rows), indent=2, ensure_ascii=False, default=str) + "\n"


def to_csv(rows: list[dict[str, Any]], columns: Sequence[str]) -> str:
    def inert(value: object) -> object:
        """A spreadsheet would run text that starts like a formula; an apostrophe keeps it text."""
        return f"'{value}" if isinstance(value, str) and re.match(r"\s*[=+\-@]", value) else value

    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    writer.writerow(map(inert, columns))
    writer.writerows([inert(row[name]) for name in columns] for row in rows)
    return buffer.getvalue()
