"""Rows as an aligned table, CSV or JSON, and figures as text."""

import csv
import io
import json
import math
import re
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from transforms import catalog

WIDTH = 100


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
        cells = [
            ["" if row[name] is None else str(row[name]) for name in columns] for row in self.rows
        ]
        return (self.text or aligned(columns, cells)) + "\n"


def _plain(value: Any) -> Any:
    """JSON has no infinity, and a decimal should stay a number."""
    if isinstance(value, dict):
        return {str(key): _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, Decimal):
        return float(value)
    return None if isinstance(value, float) and not math.isfinite(value) else value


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


def aligned(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Columns of numbers are aligned to the right."""
    lines = [list(header), *map(list, rows)]
    columns = []
    for cells in zip(*lines, strict=True):
        numeric = all(re.fullmatch(r"([+-]?\d[\d.,e+-]*(%| bp)?)?", cell) for cell in cells[1:])
        width = max(map(len, cells))
        columns.append([cell.rjust(width) if numeric else cell.ljust(width) for cell in cells])
    return "\n".join("  ".join(cells).rstrip() for cells in zip(*columns, strict=True))


def bullets(items: Iterable[str]) -> str:
    return "\n".join(
        textwrap.fill(
            item, WIDTH, initial_indent="  - ", subsequent_indent="    ", break_on_hyphens=False
        )
        for item in items
    )


def ranges(numbers: Sequence[int]) -> str:
    """1, 2, 3 and 5 are 1-3,5."""
    starts = [n for n in numbers if n - 1 not in numbers]
    ends = [n for n in numbers if n + 1 not in numbers]
    return ",".join(str(a) if a == b else f"{a}-{b}" for a, b in zip(starts, ends, strict=True))


def rounded(value: float, places: int) -> Decimal:
    """Half away from zero, as a spreadsheet shows it, and never minus zero."""
    return Decimal(f"{value:.13g}").quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP) + 0


def unit_of(parameter: str) -> str:
    figure = catalog.figures().get(parameter.partition("[")[0])
    return figure.unit if figure else "number"


def figure(parameter: str, value: float | None, places: int = 2) -> str:
    """A rate in percent with `places` decimals; a beta with two more."""
    if value is None:
        return ""
    unit = unit_of(parameter)
    if unit == "fraction":
        return f"{rounded(value * 100, places)}%"
    return str(rounded(value, 0 if unit == "count" else places + 2))


def basis_points(value: float | None) -> str:
    return "" if value is None else f"{rounded(value * 1e4, 1):+} bp"


def difference(parameter: str, value: float | None) -> str:
    unit = unit_of(parameter)
    if value is None or unit == "fraction":
        return basis_points(value)
    return f"{rounded(value, 0 if unit == 'count' else 4):+}"
