"""Which column of the yearly sheets holds which year."""

import re
from collections.abc import Iterable
from itertools import count, takewhile
from statistics import mode

from ingest.errors import BadInput
from ingest.sources.workbook.parts import EMPTY_YEAR, Left, Parts
from ingest.tables import edition
from ingest.tables.grid import Grid
from ingest.translation import tr

FIRST_COLUMN, _YEARS_ROW = 3, 3
_YEAR = re.compile(r"\D*((?:199|20\d)\d)(?:[.,]0+)?\D*(?:\(\d\))?")


def filled(grid: Grid, rows: Iterable[int], start: int = FIRST_COLUMN) -> list[int]:
    """The columns that have a figure, or an error in its place, in any of those rows."""
    cells = [(column, row) for row in rows for column in range(start, grid.width + 1)]
    taken = (cell for cell in cells if grid.readings(*cell) or grid.text(*cell).startswith("#"))
    return sorted({column for column, _ in taken})


def unbroken(grid: Grid, row: int) -> list[int]:
    """The columns up to the first with no number in that row, as readers before edition 5 took."""
    return list(takewhile(lambda n: grid.number(n, row) is not None, count(FIRST_COLUMN)))


def _unbroken_years(grid: Grid) -> dict[int, int]:
    first = int(grid.required(FIRST_COLUMN, _YEARS_ROW, 1990, 2100))
    columns = dict(enumerate(unbroken(grid, _YEARS_ROW), first))
    for year, column in columns.items():
        grid.required(column, _YEARS_ROW, year, year)
    return columns


def _headers(grid: Grid) -> dict[int, int]:
    """By column, the year that its header names, with or without a word or a footnote's mark."""
    columns = range(FIRST_COLUMN, grid.width + 1)
    found = {column: _YEAR.fullmatch(grid.text(column, _YEARS_ROW)) for column in columns}
    return {column: int(year[1]) for column, year in found.items() if year}


def of_years(grid: Grid, rows: Iterable[int], parts: Parts) -> dict[int, int]:
    """Each reference year's column. A column whose header is not its year is reported."""
    if not edition.at_least(5):
        return _unbroken_years(grid)
    headers, with_figures = _headers(grid), filled(grid, rows)
    if not headers:
        raise BadInput(
            tr(
                "{first_column}; expected the first year",
                first_column=grid.holds(FIRST_COLUMN, _YEARS_ROW),
            )
        )
    used = sorted({*headers, *with_figures})
    first_year = mode(headers[column] - n for n, column in enumerate(used) if column in headers)
    expected = dict(enumerate(used, first_year))
    headed = {year: column for year, column in expected.items() if headers.get(column) == year}
    # The second block, further right, has figures too. Only the very next column can be a year.
    last_column = max(headed.values()) + 1
    for year, column in expected.items():
        if year not in headed and column <= last_column and column in with_figures:
            cause = tr(
                "{column}; expected the year {year}",
                column=grid.holds(column, _YEARS_ROW),
                year=year,
            )
            parts.left.append(Left("figures", year, cause))
    while len(headed) > 1 and headed[max(headed)] not in with_figures:
        year, column = headed.popitem()
        cause = tr(
            "{cell}: the column of {year} has no figures yet",
            cell=grid.cell(column, _YEARS_ROW),
            year=year,
        )
        parts.left.append(Left(EMPTY_YEAR, year, cause))
    return headed
