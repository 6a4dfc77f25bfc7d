"""The workbook's yearly figures: by reference year, by application year, and beside the costs."""

import re
from collections.abc import Mapping
from itertools import count, takewhile
from statistics import fmean
from typing import NamedTuple

import pandas as pd

from ingest.errors import BadInput
from ingest.tables.grid import Grid, Sum, confirm

_FIRST_COLUMN, _YEARS_ROW, _AVERAGED = 3, 3, 5
_HISTORY = {
    **{"risk_free": 5, "beta": 6, "market_premium": 7, "debenture_yield": 12, "issuance_cost": 13},
    **{"tax_rate": 15, "debt_share": 19, "wacc_after_tax": 21, "wacc_before_tax": 22},
}
_SECOND_BLOCK = {"unlevered_beta": 18, "relevered_beta": 22}
_APPLICATION = {
    **{"risk_free": 6, "beta": 7, "market_premium": 8, "cost_of_equity": 11},
    **{"debenture_yield": 13, "issuance_cost": 14, "debt_share": 20},
    **{"wacc_after_tax": 22, "wacc_before_tax": 23},
}


class _Year(NamedTuple):
    values: dict[str, float]
    cells: dict[str, str]

    def should_be(self, name: str, expected: float) -> Sum:
        return Sum(self.cells[name], self.values[name], expected)

    def wacc(self, tax_rate: float) -> Sum:
        v = self.values
        equity = v["risk_free"] + v["beta"] * v["market_premium"]
        debt = (v["debenture_yield"] + v["issuance_cost"]) * (1 - tax_rate)
        return self.should_be("wacc_after_tax", equity + v["debt_share"] * (debt - equity))


def _column(grid: Grid, column: int, rows: Mapping[str, int]) -> _Year:
    values = {
        name: grid.required(column, row, -0.05, 4 if "beta" in name else 0.95)
        for name, row in rows.items()
    }
    return _Year(values, {name: grid.cell(column, row) for name, row in rows.items()})


def _filled_columns(grid: Grid, row: int) -> list[int]:
    return list(takewhile(lambda n: grid.number(n, row) is not None, count(_FIRST_COLUMN)))


def _second_block(grid: Grid, shares: list[float]) -> int:
    """Its first column. It has no row of years, but it repeats the first block's debt shares."""
    row, after = _HISTORY["debt_share"], _FIRST_COLUMN + len(shares)

    def matches(start: int) -> int:
        return sum(
            abs((grid.number(n, row) or 9) - share) < 1e-6 for n, share in enumerate(shares, start)
        )

    start = max(range(after, max(grid.width, after) + 1), key=matches)
    if 2 * matches(start) <= len(shares):
        raise BadInput(
            f"{grid.cell(after, row)}: no block to its right repeats the debt shares of row {row}, "
            "so the unlevered betas cannot be found"
        )
    return start


def _history(grid: Grid) -> dict[int, _Year]:
    first = int(grid.required(_FIRST_COLUMN, _YEARS_ROW, 1990, 2100))
    years = {}
    for year, column in enumerate(_filled_columns(grid, _YEARS_ROW), first):
        grid.required(column, _YEARS_ROW, year, year)
        years[year] = _column(grid, column, _HISTORY)
    # A settled figure goes straight into the rate, so each year must add up.
    sums = [year.wacc(year.values["tax_rate"]) for year in years.values()]
    confirm(sums, "the components above it (rows 5 to 19)", share=1)
    start = _second_block(grid, [year.values["debt_share"] for year in years.values()])
    sums = []
    for column, (v, cells) in enumerate(years.values(), start):
        second = _column(grid, column, _SECOND_BLOCK)
        v |= second.values
        cells |= second.cells
        gearing = 1 + (1 - v["tax_rate"]) * v["debt_share"] / (1 - v["debt_share"])
        sums.append(second.should_be("unlevered_beta", v["beta"] / gearing))
    confirm(sums, "the year's beta and debt share")
    return years


def _application(grid: Grid, history: dict[int, _Year]) -> dict[int, _Year]:
    """Its row of years is not known, so the risk-free rates say which year comes first."""
    filled = _filled_columns(grid, _APPLICATION["risk_free"]) or [_FIRST_COLUMN]
    columns = [_column(grid, column, _APPLICATION) for column in filled]

    def means(first: int, name: str) -> list[Sum]:
        return [
            column.should_be(name, fmean(history[t].values[name] for t in drawn))
            for year, column in enumerate(columns, first)
            if set(drawn := range(year - _AVERAGED, year)) <= set(history)
        ]

    starts = range(min(history) + _AVERAGED, max(*history, min(history) + _AVERAGED) + 2)
    first = max(starts, key=lambda year: sum(each.holds for each in means(year, "risk_free")))
    years = {year: column for year, column in enumerate(columns, first) if year - 1 in history}
    for name in ("risk_free", "beta", "market_premium"):
        confirm(means(first, name), "the five reference years of the history sheet", share=0.5)
    sums = [column.wacc(history[year - 1].values["tax_rate"]) for year, column in years.items()]
    confirm(sums, "the components above it", share=0.5)
    return years


def _cost_means(grid: Grid) -> dict[int, _Year]:
    windows = ((re.fullmatch(r"\d{4}\D+(\d{4})", grid.text("W", n)), n) for n in grid.rows)
    return {
        int(window[1]): _Year({"issuance_cost": mean}, {"issuance_cost": grid.cell("X", row)})
        for window, row in windows
        if window and (mean := grid.number("X", row)) is not None
    }


def read(history: Grid, application: Grid, costs: Grid) -> pd.DataFrame:
    reference = _history(history)
    blocks = {
        "reference": reference,
        "application": _application(application, reference),
        "cost_sheet": _cost_means(costs),
    }
    rows = [
        (basis, year, name, value, figures.cells[name])
        for basis, years in blocks.items()
        for year, figures in years.items()
        for name, value in figures.values.items()
    ]
    return pd.DataFrame(rows, columns=["basis", "year", "parameter", "value", "cell"])
