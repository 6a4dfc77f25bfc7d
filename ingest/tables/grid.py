"""A sheet read by position, and the arithmetic that says whether the positions are right."""

import math
from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from openpyxl.utils import column_index_from_string, get_column_letter

from ingest.errors import BadInput
from ingest.tables import dates, edition, numbers
from ingest.tables.sheets import Cell, Percent, Row
from ingest.tables.text import quoted, tidy
from ingest.translation import tr

Place = str | int  # a column's letter, or its number from 1
# A sheet's own formulas agree far more closely than this, even where they round to eight places.
TOLERANCE = 1e-6


class Sum(NamedTuple):
    """A cell, and what other cells say that it should be."""

    cell: str
    stated: float
    expected: float
    tolerance: float = TOLERANCE

    @property
    def holds(self) -> bool:
        return abs(self.stated - self.expected) <= self.tolerance


def confirm(sums: Sequence[Sum], source: str, share: float = 0.75) -> None:
    """A stray cell that disagrees is for the audit; many of them mean another layout."""
    wrong = [each for each in sums if not each.holds]
    if len(wrong) > (1 - share) * len(sums):
        raise BadInput(
            tr(
                "{cell}: it is {stated:.8g}, but {source} give {expected:.8g}. The figures do not "
                "add up in {count} of {total} such cells: the file was edited, or its layout has "
                "changed",
                cell=wrong[0].cell,
                stated=wrong[0].stated,
                source=source,
                expected=wrong[0].expected,
                count=len(wrong),
                total=len(sums),
            )
        )


class Grid:
    def __init__(self, name: str, rows: Iterable[Row]) -> None:
        self.name = name
        self.rows = {n: cells for n, cells in rows if any(cell != "" for cell in cells)}
        self.width = max(map(len, self.rows.values()), default=0)

    def rows_from(self, first: int) -> list[int]:
        return [number for number in self.rows if number >= first]

    def cell(self, column: Place, row: int) -> str:
        letter = column if isinstance(column, str) else get_column_letter(column)
        return tr(
            "sheet '{name}', cell {letter}{row}", name=self.name.strip(), letter=letter, row=row
        )

    def value(self, column: Place, row: int) -> Cell:
        position = column if isinstance(column, int) else column_index_from_string(column)
        cells = self.rows.get(row, ())
        return cells[position - 1] if position <= len(cells) else ""

    def text(self, column: Place, row: int) -> str:
        return tidy(str(self.value(column, row)))

    def number(self, column: Place, row: int, scale: float = 1) -> float | None:
        value = self.value(column, row)
        if isinstance(value, float):
            return value * scale if math.isfinite(value) else None
        found = numbers.readings(value) if value != "" else None
        if not found or len(set(found.by_mark.values())) != 1:
            return None
        return float(next(iter(found.by_mark.values()))) * (
            0.01 if found.has_percent_sign else scale
        )

    def readings(self, column: Place, row: int, scale: float = 1) -> list[float]:
        """Each number that the cell may mean, the likeliest first. The text 1,375 has two."""
        value = self.value(column, row)
        if isinstance(value, float):
            # A percent format may have been given to a fraction, or to a figure in percent.
            meanings = [value, value * scale] if isinstance(value, Percent) else [value * scale]
        else:
            found = numbers.readings(value)
            unit = 0.01 if found.has_percent_sign else scale
            meanings = [float(each) * unit for each in found.by_mark.values()]
        return [float(each) for each in dict.fromkeys(meanings) if math.isfinite(each)]

    def holds(self, column: Place, row: int) -> str:
        """The cell's address and its content, as an error gives them."""
        value, text = self.value(column, row), self.text(column, row)
        shown = quoted(f"{value:.10g}" if isinstance(value, float) else text)
        found = (
            tr("it is {shown}", shown=shown)
            if text
            else tr("it is empty, or a formula with no result")
        )
        return tr("{cell}: {found}", cell=self.cell(column, row), found=found)

    def required(self, column: Place, row: int, low: float, high: float) -> float:
        if edition.at_least(5):
            found = self.readings(column, row)
        else:
            found = [] if (value := self.number(column, row)) is None else [value]
        plausible = [value for value in found if low <= value <= high]
        if len(plausible) != 1:
            raise BadInput(
                tr(
                    "{column}; expected {low:g} to {high:g}",
                    column=self.holds(column, row),
                    low=low,
                    high=high,
                )
            )
        return plausible[0]

    def optional(self, column: Place, row: int, low: float, high: float) -> float | None:
        return None if self.number(column, row) is None else self.required(column, row, low, high)

    def day(self, column: Place, row: int) -> date | None:
        value = self.value(column, row)
        return dates.day_first(value) if value != "" else None
