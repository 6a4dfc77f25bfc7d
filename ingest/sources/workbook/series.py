"""The workbook's own copies of the NTN-B quotes and of the market premium's series."""

import math
from datetime import date
from statistics import median

import pandas as pd

from ingest.errors import BadInput
from ingest.sources.workbook.parts import Parts
from ingest.tables import edition
from ingest.tables.grid import Grid, Place
from ingest.translation import tr

_MATURITIES_ROW, _FIRST_ROW = 3, 5


def _number(
    grid: Grid, column: Place, row: int, parts: Parts, scale: float = 1, high: float = math.inf
) -> float | None:
    """None for an empty cell, and for one that cannot be read, which is noted."""
    if grid.value(column, row) == "":
        return None
    if not edition.at_least(5):
        return grid.number(column, row, scale)
    found = [value for value in grid.readings(column, row, scale) if value < high]
    is_number = isinstance(grid.value(column, row), float)
    if found and (is_number or len(found) == 1):
        return found[0]
    if grid.text(column, row):
        parts.note_cell(grid.holds(column, row))
    return None


def _dated_rows(grid: Grid, parts: Parts) -> dict[int, date]:
    """A row of labels has no date, and no figures either."""
    days = {}
    for row in grid.rows_from(_FIRST_ROW):
        if day := grid.day("A", row):
            days[row] = day
        elif any(isinstance(cell, float) for cell in grid.rows[row][1:]):
            parts.note_cell(tr("{row}; expected a date", row=grid.holds("A", row)))
    return days


def quotes(grid: Grid, parts: Parts) -> pd.DataFrame:
    """A maturity stands over its buy column, with the sell column to its right."""
    maturities = {n: grid.day(n, _MATURITIES_ROW) for n in range(2, grid.width + 1)}
    bonds = {n: day for n, day in maturities.items() if day and day != maturities.get(n - 1)}
    for column in range(2, max(bonds, default=0) + 2):
        is_of_a_bond = column in bonds or column - 1 in bonds
        if not is_of_a_bond and any(grid.number(column, n) for n in grid.rows_from(_FIRST_ROW)):
            parts.note_cell(
                tr("{column}; expected a maturity", column=grid.holds(column, _MATURITIES_ROW))
            )
    rows = []
    for row, day in _dated_rows(grid, parts).items():
        for column, maturity in bonds.items():
            buy, sell = (_number(grid, n, row, parts) for n in (column, column + 1))
            if buy is not None or sell is not None:
                rows.append((row, day, maturity, buy, sell))
    if grid.rows and not 0.002 < median([row[3] or 0 for row in rows] or [0]) < 0.3:
        raise BadInput(
            tr(
                "{cell}: no NTN-B yields start here, as fractions under the maturities of row "
                "{row}",
                cell=grid.cell("B", _FIRST_ROW),
                row=_MATURITIES_ROW,
            )
        )
    return pd.DataFrame(rows, columns=["sheet_row", "date", "maturity", "buy_rate", "sell_rate"])


def premium(grid: Grid, parts: Parts) -> pd.DataFrame:
    rows = [
        (row, day, level, _number(grid, "F", row, parts, scale=0.01, high=0.3))
        for row, day in _dated_rows(grid, parts).items()
        if (level := _number(grid, "B", row, parts))
    ]
    if grid.rows and not 0.002 < median([row[3] or 0 for row in rows] or [0]) < 0.3:
        raise BadInput(
            tr(
                "{cell}: no month ends start here, with the S&P 500 in column B "
                "and the 10-year yield, in percent, in column F",
                cell=grid.cell("A", _FIRST_ROW),
            )
        )
    return pd.DataFrame(rows, columns=["sheet_row", "date", "index_level", "bond_yield"])
