"""The workbook's yearly figures: by reference year, by application year, and beside the costs."""

import re
from collections.abc import Mapping
from itertools import count, takewhile
from statistics import fmean
from typing import NamedTuple

from ingest.errors import BadInput
from ingest.sources.workbook.parts import Parts
from ingest.tables import edition
from ingest.tables.grid import Grid, Sum, confirm

_FIRST_COLUMN, _YEARS_ROW, _AVERAGED = 3, 3, 5
_DISTRIBUTION_BELOW, _DEBT_TO_EBITDA = 24, 3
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

    def wacc(self, tax_rate: float, activity_premium: float = 0) -> Sum:
        v = self.values
        equity = v["risk_free"] + v["beta"] * v["market_premium"] + activity_premium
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


def _second_block(grid: Grid, width: int) -> int:
    """Its first column. It has no row of years, but it repeats the first block's debt shares."""
    row, after = _HISTORY["debt_share"], _FIRST_COLUMN + width
    shares = [grid.number(n, row) or -9 for n in range(_FIRST_COLUMN, after)]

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


def _years(grid: Grid) -> dict[int, int]:
    """Each one's column."""
    first = int(grid.required(_FIRST_COLUMN, _YEARS_ROW, 1990, 2100))
    columns = dict(enumerate(_filled_columns(grid, _YEARS_ROW), first))
    for year, column in columns.items():
        grid.required(column, _YEARS_ROW, year, year)
    return columns


def _history(grid: Grid, columns: dict[int, int], parts: Parts) -> dict[int, _Year]:
    """A settled figure goes straight into the rate, so each year must add up."""
    years = {}
    for year, column in columns.items():
        with parts.of("figures", year):
            found = _column(grid, column, _HISTORY)
            confirm(
                [found.wacc(found.values["tax_rate"])], "the components above it (rows 5 to 19)"
            )
            years[year] = found
    if not years:
        raise BadInput(parts.left[0].cause)
    with parts.of("unlevered_betas"):
        shift = _second_block(grid, len(columns)) - _FIRST_COLUMN
        seconds = {year: _column(grid, columns[year] + shift, _SECOND_BLOCK) for year in years}
        sums = []
        for year, (v, _) in years.items():
            gearing = 1 + (1 - v["tax_rate"]) * v["debt_share"] / (1 - v["debt_share"])
            sums.append(seconds[year].should_be("unlevered_beta", v["beta"] / gearing))
        confirm(sums, "the year's beta and debt share")
        for year, second in seconds.items():
            years[year].values.update(second.values)
            years[year].cells.update(second.cells)
    return years


def _distribution_year(grid: Grid, column: int, transmission: _Year) -> _Year:
    """Its place is inferred, so all of it must follow from transmission's column and its own."""
    rows = {name: row + _DISTRIBUTION_BELOW for name, row in _HISTORY.items()}
    year, shared = _column(grid, column, rows), transmission.values
    v, tax = year.values, year.values["tax_rate"]
    stated = (grid.number(column, rows["market_premium"] + n) for n in (1, 2))
    premiums = [v["debenture_yield"] - shared["debenture_yield"], *filter(None, stated)]
    premium = next((each for each in premiums if year.wacc(tax, each).holds), premiums[0])
    sums = [year.wacc(tax, premium)]
    sums += [year.should_be(name, shared[name]) for name in ("risk_free", "market_premium")]
    sums += [year.should_be("wacc_before_tax", v["wacc_after_tax"] / (1 - tax))]
    confirm(sums, "the figures above it and transmission's", share=1)
    depreciation = round(v["debt_share"] / _DEBT_TO_EBITDA - v["wacc_before_tax"], 6)
    if not 0.01 < depreciation < 0.1:
        raise BadInput(
            f"{year.cells['debt_share']}: it implies a depreciation of {depreciation:.2%}"
        )
    cells = {"activity_premium": year.cells["wacc_after_tax"]}
    cells["depreciation_rate"] = year.cells["debt_share"]
    derived = {"activity_premium": premium, "depreciation_rate": depreciation}
    return _Year(v | derived, year.cells | cells)


def _distribution(
    grid: Grid, columns: dict[int, int], history: dict[int, _Year], parts: Parts
) -> dict[int, _Year]:
    years, tried = {}, Parts()
    for year in reversed(history) if edition.at_least(3) else ():
        with tried.of("distribution", year):
            years[year] = _distribution_year(grid, columns[year], history[year])
    parts.left += tried.left if years else [each._replace(year=0) for each in tried.left[:1]]
    return years


def _application(grid: Grid, history: dict[int, _Year], span: list[int]) -> dict[int, _Year]:
    """Its row of years is not known, so the risk-free rates say which year comes first."""
    filled = _filled_columns(grid, _APPLICATION["risk_free"]) or [_FIRST_COLUMN]
    columns = [_column(grid, column, _APPLICATION) for column in filled]

    def means(first: int, name: str) -> list[Sum]:
        return [
            column.should_be(name, fmean(history[t].values[name] for t in drawn))
            for year, column in enumerate(columns, first)
            if set(drawn := range(year - _AVERAGED, year)) <= set(history)
        ]

    starts = range(span[0] + _AVERAGED, max(span[-1], span[0] + _AVERAGED) + 2)
    first = max(starts, key=lambda year: sum(each.holds for each in means(year, "risk_free")))
    if edition.at_least(3) and not any(each.holds for each in means(first, "risk_free")):
        raise BadInput(f"{grid.cell(_FIRST_COLUMN, 6)}: no five reference years confirm its year")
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


def read(
    history: Grid, application: Grid, costs: Grid, parts: Parts
) -> tuple[list[tuple[str, int, str, float, str]], int]:
    """The rows, and the last reference year."""
    columns = _years(history)
    reference = _history(history, columns, parts)
    blocks = {
        "reference": reference,
        "distribution": _distribution(history, columns, reference, parts),
        "cost_sheet": _cost_means(costs),
    }
    with parts.of("application"):
        blocks["application"] = _application(application, reference, list(columns))
    rows = [
        (basis, year, name, value, figures.cells[name])
        for basis, years in blocks.items()
        for year, figures in years.items()
        for name, value in figures.values.items()
    ]
    return rows, max(columns)
