"""The workbook's own copies of the NTN-B quotes and of the market premium's series."""

from statistics import median

import pandas as pd

from ingest.errors import BadInput
from ingest.tables.grid import Grid

_MATURITIES_ROW, _FIRST_ROW = 3, 5


def quotes(grid: Grid) -> pd.DataFrame:
    """A maturity stands over its buy column, with the sell column to its right."""
    maturities = {n: grid.day(n, _MATURITIES_ROW) for n in range(2, grid.width + 1)}
    bonds = {n: day for n, day in maturities.items() if day and day != maturities.get(n - 1)}
    rows = []
    for row in grid.rows_from(_FIRST_ROW):
        day = grid.day("A", row)
        for column, maturity in bonds.items() if day else ():
            buy, sell = grid.number(column, row), grid.number(column + 1, row)
            if buy is not None or sell is not None:
                rows.append((row, day, maturity, buy, sell))
    if grid.rows and not 0.002 < median([row[3] or 0 for row in rows] or [0]) < 0.3:
        raise BadInput(
            f"{grid.cell('B', _FIRST_ROW)}: no NTN-B yields start here, as fractions under the "
            f"maturities of row {_MATURITIES_ROW}"
        )
    return pd.DataFrame(rows, columns=["sheet_row", "date", "maturity", "buy_rate", "sell_rate"])


def premium(grid: Grid) -> pd.DataFrame:
    rows = [
        (row, day, level, grid.number("F", row, 0.01))
        for row in grid.rows_from(_FIRST_ROW)
        if (day := grid.day("A", row)) and (level := grid.number("B", row))
    ]
    if grid.rows and not 0.002 < median([row[3] or 0 for row in rows] or [0]) < 0.3:
        raise BadInput(
            f"{grid.cell('A', _FIRST_ROW)}: no month ends start here, with the S&P 500 in column B "
            "and the 10-year yield, in percent, in column F"
        )
    return pd.DataFrame(rows, columns=["sheet_row", "date", "index_level", "bond_yield"])
