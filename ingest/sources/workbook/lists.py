"""The workbook's two lists: the debentures with their curve points, and the issuance costs."""

from collections.abc import Callable
from statistics import fmean
from typing import Any, NamedTuple

import pandas as pd

from ingest.errors import BadInput
from ingest.sources.workbook.parts import Left, Parts
from ingest.tables import edition
from ingest.tables.grid import Grid, Sum, confirm
from ingest.tables.text import fold, quoted

_WINDOW_YEARS = 10
# Loose enough for a stray row, which the audit reports; too tight for a list cut short or shifted.
_MEAN_TOLERANCE = {"debenture_yield": 0.001, "issuance_cost": 0.0002}
Listed = dict[str, Any]


class _Shape(NamedTuple):
    """A list's columns that hold words, and dates from that of the issue."""

    part: str
    words: str
    dates: str
    year: str = ""


def _confirm_means(
    grid: Grid, yearly: pd.DataFrame, name: str, values: list[tuple[int, float]]
) -> None:
    stated = yearly[(yearly["basis"] == "reference") & (yearly["parameter"] == name)]
    sums = []
    for year, value, cell in zip(stated["year"], stated["value"], stated["cell"], strict=True):
        inside = [each for issued, each in values if 0 <= year - issued < _WINDOW_YEARS]
        sums.append(Sum(cell, value, fmean(inside or [0]), _MEAN_TOLERANCE[name]))
    confirm(sums, f"the rows of sheet '{grid.name.strip()}' in its window", share=0.5)


def _debenture(grid: Grid, row: int) -> Listed:
    segment, issued = grid.text("B", row).upper(), grid.day("E", row)
    if segment not in ("T", "D"):
        raise BadInput(f"{grid.cell('B', row)}: it is {quoted(segment)}; expected T or D")
    index, matures = fold(grid.text("C", row)).upper(), grid.day("G", row)
    dated = issued and grid.number("F", row) is None
    return {
        "sheet_row": row,
        "code": grid.text("A", row).upper(),
        "segment": segment,
        "issuer": grid.text("D", row),
        "issue_date": issued,
        "issue_year": issued.year if issued and dated else int(grid.required("F", row, 1950, 2200)),
        "maturity_date": matures,
        "term_days": round(term) if (term := grid.number("O", row)) and term < 1e6 else None,
        "index": {"CDI": "DI"}.get(index, index),
        "index_share": grid.number("J", row, 0.01),
        "spread": grid.number("L", row, 0.01),
        "pre": grid.number("P", row, 0.01),
        "dic": grid.number("Q", row, 0.01),
        "real_yield": grid.optional("T", row, -0.3, 0.4),
    }


def _converted(row: Listed) -> float | None:
    if row["index"] != "DI":
        return row["spread"]  # type: ignore[no-any-return]
    if row["pre"] is None or row["dic"] is None or row["pre"] <= -1:
        return None
    nominal = row["pre"] * (row["index_share"] or 1) + (row["spread"] or 0)
    return float((1 + nominal) * (1 + row["dic"]) / (1 + row["pre"]) - 1)


def _rows(
    grid: Grid, first: int, shape: _Shape, read: Callable[[Grid, int], Listed], parts: Parts
) -> list[Listed]:
    """A total or a footnote may have a name and a figure, but not a series' shape."""
    found, odd = [], Parts()
    for row in grid.rows_from(first):
        days = [grid.day(column, row) for column in shape.dates]
        figures = (grid.number(column, row) for column in shape.dates + shape.year)
        if not grid.text("A", row) or not (any(days) or any(figures)):
            continue
        words = [grid.text(column, row) and not grid.number(column, row) for column in shape.words]
        marks = sum(map(bool, words + days))
        if marks < 2 and edition.at_least(3):
            text = quoted(grid.text("A", row))
            parts.left.append(Left("footer", 0, f"{grid.cell('A', row)}: {text} is no series"))
            continue
        with odd.of(shape.part, days[0].year if days[0] else 0):
            found.append(read(grid, row))
    if len(odd.left) > len(found) / 3:  # so many mean another layout
        raise BadInput(odd.left[0].cause)
    parts.left += odd.left
    if not found:
        raise BadInput(f"{grid.cell('A', first)}: the list that should start here is empty")
    return found


def debentures(grid: Grid, yearly: pd.DataFrame, parts: Parts) -> pd.DataFrame:
    rows = _rows(grid, 4, _Shape("debentures", "BC", "EG", "F"), _debenture, parts)
    priced = [row for row in rows if row["real_yield"] is not None]
    sums = [
        Sum(grid.cell("T", row["sheet_row"]), row["real_yield"], _converted(row) or 0)
        for row in priced
    ]
    confirm(sums, "the row's terms and curve points (J, L, P and Q)")
    transmission = [(r["issue_year"], r["real_yield"]) for r in priced if r["segment"] == "T"]
    _confirm_means(grid, yearly, "debenture_yield", transmission)
    return pd.DataFrame(rows)


def _cost(grid: Grid, row: int) -> Listed:
    return {
        "sheet_row": row,
        "code": grid.text("A", row).upper(),
        "issuer": grid.text("B", row),
        "issuer_class": grid.text("C", row).upper(),
        "issue_date": grid.day("I", row),
        "maturity_date": grid.day("J", row),
        "real_yield": grid.optional("P", row, -0.3, 0.4),
        "amount": grid.number("R", row, 1e6),
        "cost_share": grid.optional("S", row, 0, 0.5),
        "term_years": grid.number("T", row),
        "yearly_cost": grid.number("U", row),
    }


def _annuity(row: Listed) -> float:
    share, rate, years = row["cost_share"] or 0, row["real_yield"] or 0, row["term_years"] or 0
    if not (0 < share < 1 and 0 < abs(rate) < 1 and 0.01 < years < 100):
        return 0
    return float(share / (1 - share) * rate / (1 - (1 + rate) ** -years))


def costs(grid: Grid, yearly: pd.DataFrame, parts: Parts) -> pd.DataFrame:
    rows = _rows(grid, 6, _Shape("costs", "BC", "IJ"), _cost, parts)
    priced = [row for row in rows if row["yearly_cost"] is not None]
    sums = [Sum(grid.cell("U", r["sheet_row"]), r["yearly_cost"], _annuity(r)) for r in priced]
    confirm(sums, "the row's cost, yield and term (S, P and T)")
    dated = [(row["issue_date"].year, row["yearly_cost"]) for row in priced if row["issue_date"]]
    _confirm_means(grid, yearly, "issuance_cost", dated)
    return pd.DataFrame(rows)
