"""The workbook's yearly figures: by reference year, by application year, and beside the costs."""

import re
from collections.abc import Mapping
from statistics import fmean
from typing import Any, NamedTuple

from ingest.errors import BadInput
from ingest.sources.workbook.columns import FIRST_COLUMN, filled, of_years, unbroken
from ingest.sources.workbook.parts import Parts
from ingest.tables import edition
from ingest.tables.grid import Grid, Sum, confirm
from ingest.translation import tr

_AVERAGED = 5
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


def _figure(grid: Grid, column: int, row: int, name: str) -> float:
    value = grid.required(column, row, -0.05, 4 if "beta" in name else 0.95)
    # A lookup that finds nothing gives 0, which none of these figures has ever been.
    if value == 0 and edition.at_least(5):
        raise BadInput(tr("{column}; expected a figure", column=grid.holds(column, row)))
    return value


def _column(grid: Grid, column: int, rows: Mapping[str, int]) -> _Year:
    values = {name: _figure(grid, column, row, name) for name, row in rows.items()}
    return _Year(values, {name: grid.cell(column, row) for name, row in rows.items()})


def _second_block(grid: Grid, columns: dict[int, int]) -> dict[int, int]:
    """Each year's column in it. It has no row of years, but it repeats the debt shares."""
    row, after = _HISTORY["debt_share"], max(columns.values()) + 1
    if edition.at_least(5):
        candidates = filled(grid, [row, *_SECOND_BLOCK.values()], after)
    else:
        candidates = list(range(after, grid.width + len(columns) + 1))

    def starting_at(start: int) -> dict[int, int]:
        return dict(enumerate(candidates[start:], min(columns)))

    def matches(block: dict[int, int]) -> int:
        return sum(
            abs((grid.number(block[year], row) or 9) - (grid.number(column, row) or -9)) < 1e-6
            for year, column in columns.items()
            if year in block
        )

    block = max(map(starting_at, range(len(candidates) + 1)), key=matches)
    if 2 * matches(block) <= len(columns):
        raise BadInput(
            tr(
                "{after}: no block to its right repeats the debt shares of row {row}, so the "
                "unlevered betas cannot be found",
                after=grid.cell(after, row),
                row=row,
            )
        )
    return {year: block.get(year, grid.width + 1) for year in columns}


def _unlevered_betas(grid: Grid, columns: dict[int, int], years: dict[int, _Year]) -> None:
    """Add them to those years, all or none."""
    seconds = {year: _column(grid, columns[year], _SECOND_BLOCK) for year in years}
    sums = []
    for year, (v, _) in years.items():
        gearing = 1 + (1 - v["tax_rate"]) * v["debt_share"] / (1 - v["debt_share"])
        sums.append(seconds[year].should_be("unlevered_beta", v["beta"] / gearing))
    confirm(sums, tr("the year's beta and debt share"))
    for year, second in seconds.items():
        years[year].values.update(second.values)
        years[year].cells.update(second.cells)


def _history(grid: Grid, columns: dict[int, int], parts: Parts) -> dict[int, _Year]:
    """A settled figure goes straight into the rate, so each year must add up."""
    years = {}
    for year, column in columns.items():
        with parts.of("figures", year):
            found = _column(grid, column, _HISTORY)
            confirm(
                [found.wacc(found.values["tax_rate"])], tr("the components above it (rows 5 to 19)")
            )
            years[year] = found
    if not years:
        raise BadInput(next(each.cause for each in parts.left if each.part == "figures"))
    with parts.of("unlevered_betas"):
        block = _second_block(grid, columns)
        if not edition.at_least(5):
            _unlevered_betas(grid, block, years)
            return years
        for year, figures in years.items():
            with parts.of("unlevered_betas", year):
                _unlevered_betas(grid, block, {year: figures})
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
    confirm(sums, tr("the figures above it and transmission's"), share=1)
    depreciation = round(v["debt_share"] / _DEBT_TO_EBITDA - v["wacc_before_tax"], 6)
    if not 0.01 < depreciation < 0.1:
        raise BadInput(
            tr(
                "{debt_share}: it implies a depreciation of {depreciation:.2%}",
                debt_share=year.cells["debt_share"],
                depreciation=depreciation,
            )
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
    if not years:
        tried.left = [each._replace(year=0) for each in tried.left[:1]]
    elif edition.at_least(5):
        # Distribution's rule is younger than transmission's, so its block may start later.
        started = filled(grid, [row + _DISTRIBUTION_BELOW for row in _HISTORY.values()])[0]
        tried.left = [each for each in tried.left if columns[each.year] >= started]
    parts.left += tried.left
    return years


def _application_columns(grid: Grid, parts: Parts) -> dict[int, _Year]:
    """Those that can be read, by their place from 0."""
    if not edition.at_least(5):
        found = unbroken(grid, _APPLICATION["risk_free"]) or [FIRST_COLUMN]
        return {n: _column(grid, column, _APPLICATION) for n, column in enumerate(found)}
    columns, tried = {}, Parts()
    for n, column in enumerate(filled(grid, _APPLICATION.values()) or [FIRST_COLUMN]):
        with tried.of("application"):
            columns[n] = _column(grid, column, _APPLICATION)
    if not columns:
        raise BadInput(tried.left[0].cause)
    parts.left += tried.left
    return columns


def _application(
    grid: Grid, history: dict[int, _Year], span: list[int], parts: Parts
) -> dict[int, _Year]:
    """Its row of years is not known, so the risk-free rates say which year comes first."""
    columns = _application_columns(grid, parts)

    def from_year(first: int) -> dict[int, _Year]:
        return {first + n: column for n, column in columns.items()}

    def means(first: int, name: str) -> list[Sum]:
        return [
            column.should_be(name, fmean(history[t].values[name] for t in drawn))
            for year, column in from_year(first).items()
            if set(drawn := range(year - _AVERAGED, year)) <= set(history)
        ]

    starts = range(span[0] + _AVERAGED, max(span[-1], span[0] + _AVERAGED) + 2)
    first = max(starts, key=lambda year: sum(each.holds for each in means(year, "risk_free")))
    if edition.at_least(3) and not any(each.holds for each in means(first, "risk_free")):
        raise BadInput(
            tr(
                "{first_column}: no five reference years confirm its year",
                first_column=grid.cell(FIRST_COLUMN, 6),
            )
        )
    years = {year: column for year, column in from_year(first).items() if year - 1 in history}
    for name in ("risk_free", "beta", "market_premium"):
        confirm(means(first, name), tr("the five reference years of the history sheet"), share=0.5)
    sums = [column.wacc(history[year - 1].values["tax_rate"]) for year, column in years.items()]
    confirm(sums, tr("the components above it"), share=0.5)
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
) -> tuple[list[dict[str, Any]], int]:
    """The rows, and the last reference year."""
    columns = of_years(history, _HISTORY.values(), parts)
    reference = _history(history, columns, parts)
    blocks = {
        "reference": reference,
        "distribution": _distribution(history, columns, reference, parts),
        "cost_sheet": _cost_means(costs),
    }
    span = sorted({*columns, *(each.year for each in parts.left if each.part == "figures")})
    with parts.of("application"):
        blocks["application"] = _application(application, reference, span, parts)
    rows = [
        {"basis": basis, "year": year, "parameter": name, "value": value, "cell": found.cells[name]}
        for basis, years in blocks.items()
        for year, found in years.items()
        for name, value in found.values.items()
    ]
    return rows, max(reference if edition.at_least(5) else columns)
