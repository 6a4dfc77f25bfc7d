"""The workbook's two lists: the debentures with their curve points, and the issuance costs."""

from collections.abc import Callable
from statistics import fmean
from typing import NamedTuple

import pandas as pd

from ingest.errors import BadInput
from ingest.sources.workbook import earlier, rows
from ingest.sources.workbook.parts import Left, Parts
from ingest.sources.workbook.rows import Listed, Row
from ingest.tables import edition
from ingest.tables.grid import Grid, Sum, confirm
from ingest.tables.text import quoted
from ingest.translation import tr

_WINDOW_YEARS = 10
# Loose enough for a stray row, which the audit reports; too tight for a list cut short or shifted.
_MEAN_TOLERANCE = {"debenture_yield": 0.001, "issuance_cost": 0.0002}
# Beyond this share of rows that do not add up, the columns are not where we look for them.
_MOST_ODD_ROWS = 0.25


class _List(NamedTuple):
    part: str
    first_row: int
    read: Callable[[Grid, int], Row]
    # Its columns: of words, of dates, of the year, and of the figure that the others give.
    words: str
    dates: str
    year: str
    result: str


_DEBENTURES = _List("debentures", 4, rows.debenture, "BC", "EG", "F", "T")
_COSTS = _List("costs", 6, rows.cost, "BC", "IJ", "", "U")


def window_mean(values: list[tuple[int, float]], year: int) -> float:
    """Each value comes with its year of issue. An empty window gives 0."""
    return fmean([each for issued, each in values if 0 <= year - issued < _WINDOW_YEARS] or [0])


def _confirm_means(
    grid: Grid, yearly: pd.DataFrame, name: str, values: list[tuple[int, float]]
) -> None:
    stated = yearly[(yearly["basis"] == "reference") & (yearly["parameter"] == name)]
    sums = []
    for year, value, cell in zip(stated["year"], stated["value"], stated["cell"], strict=True):
        sums.append(Sum(cell, value, window_mean(values, year), _MEAN_TOLERANCE[name]))
    rows = tr("the rows of sheet '{sheet}' in its window", sheet=grid.name.strip())
    confirm(sums, rows, share=0.5)


def _series_rows(grid: Grid, shape: _List, parts: Parts) -> list[int]:
    """A total or a footnote may have a name and a figure, but not a series' shape."""
    found = []
    for row in grid.rows_from(shape.first_row):
        name, days = grid.text("A", row), [grid.day(column, row) for column in shape.dates]
        figures = [grid.number(column, row) for column in shape.dates + shape.year]
        words = [grid.text(column, row) and not grid.number(column, row) for column in shape.words]
        has_shape = sum(map(bool, words + days)) >= 2
        is_dated = any(days) or any(figures)
        if edition.at_least(5):
            has_result = grid.readings(shape.result, row)
            is_series = has_shape and (is_dated or bool(name and has_result))
        else:
            is_series = bool(name) and is_dated and (has_shape or not edition.at_least(3))
        if is_series:
            found.append(row)
        elif name and is_dated:
            cause = tr("{cell}: {text} is no series", cell=grid.cell("A", row), text=quoted(name))
            parts.left.append(Left("footer", 0, cause))
    if not found:
        start = grid.cell("A", shape.first_row)
        raise BadInput(tr("{start}: the list that should start here is empty", start=start))
    return found


def _cause(grid: Grid, number: int, row: Row, shape: _List) -> str:
    if not row.unread:
        cell = grid.cell(shape.result, number)
        return tr("{cell}: it is not what the rest of its row gives", cell=cell)
    first, *others = row.unread
    cells = ", ".join(f"{column}{number}" for column in others)
    cause = grid.holds(first, number)
    return tr("{cause} (also unread: {cells})", cause=cause, cells=cells) if others else cause


def _read(grid: Grid, numbers: list[int], shape: _List, parts: Parts) -> list[Listed]:
    found = {number: shape.read(grid, number) for number in numbers}
    odd = [number for number, row in found.items() if not (row.adds_up and row.counts)]
    if len(odd) > _MOST_ODD_ROWS * len(found):
        raise BadInput(
            tr(
                "{cause}. The figures do not add up in {count} of {total} rows: the file was "
                "edited, or its layout has changed",
                cause=_cause(grid, odd[-1], found[odd[-1]], shape),
                count=len(odd),
                total=len(found),
            )
        )
    for number, row in found.items():
        if not row.counts:
            cause, segment = _cause(grid, number, row, shape), row.listed.get("segment")
            parts.left.append(Left(shape.part, row.year or 0, cause, number, segment, row.value))
        elif row.unread:
            parts.note_cell(_cause(grid, number, row, shape))
    return [row.listed for row in found.values() if row.is_kept]


def debentures(grid: Grid, yearly: pd.DataFrame, parts: Parts) -> pd.DataFrame:
    numbers = _series_rows(grid, _DEBENTURES, parts)
    if edition.at_least(5):
        listed = _read(grid, numbers, _DEBENTURES, parts)
    else:
        listed = earlier.debentures(grid, numbers, parts)
    priced = [row for row in listed if row["real_yield"] is not None]
    transmission = [(r["issue_year"], r["real_yield"]) for r in priced if r["segment"] == "T"]
    _confirm_means(grid, yearly, "debenture_yield", transmission)
    return pd.DataFrame(listed)


def costs(grid: Grid, yearly: pd.DataFrame, parts: Parts) -> pd.DataFrame:
    numbers = _series_rows(grid, _COSTS, parts)
    if edition.at_least(5):
        listed = _read(grid, numbers, _COSTS, parts)
    else:
        listed = earlier.costs(grid, numbers, parts)
    priced = [row for row in listed if row["yearly_cost"] is not None]
    dated = [(row["issue_date"].year, row["yearly_cost"]) for row in priced if row["issue_date"]]
    _confirm_means(grid, yearly, "issuance_cost", dated)
    return pd.DataFrame(listed)
