"""One row of each list. A cell is read, or settled by the row's own arithmetic, or reported."""

import re
from datetime import date, timedelta
from typing import Any, NamedTuple

from ingest.tables.equation import Settled, Term, Values, settle
from ingest.tables.grid import Grid
from ingest.tables.text import fold

Listed = dict[str, Any]
_PERCENT, _DAYS_A_YEAR = 0.01, 365
_YIELD = Term("T", -0.3, 0.4)
_DI_TERMS = {
    "index_share": Term("J", 0, 3, _PERCENT, blank=1),
    "spread": Term("L", -0.3, 0.3, _PERCENT, blank=0),
    "pre": Term("P", 0, 0.6, _PERCENT),
    "dic": Term("Q", -0.3, 0.3, _PERCENT),
    "real_yield": _YIELD,
}
_IPCA_TERMS = {"spread": Term("L", -0.3, 0.3, _PERCENT), "real_yield": _YIELD}
_COST_TERMS = {
    "real_yield": Term("P", 1e-6, 0.4),
    "cost_share": Term("S", 0, 0.5),
    "term_years": Term("T", 0.01, 100),
    "yearly_cost": Term("U", 0, 1),
}
_OTHER_INDEX = re.compile(r"(IGP|INPC|IPC\b|TJLP|TLP|TR\b|PRE|SELIC|DOLAR|ANBID).*")


class Row(NamedTuple):
    listed: Listed
    year: int | None
    value: float | None  # the real yield of a debenture, or the yearly cost of an issue
    unread: list[str]  # the columns that could not be read
    adds_up: bool
    # False where the row cannot count. One that has its name and its year is kept all the same.
    counts: bool
    is_kept: bool


def di_yield(terms: Values) -> float:
    nominal = terms["pre"] * terms["index_share"] + terms["spread"]
    return (1 + nominal) * (1 + terms["dic"]) / (1 + terms["pre"]) - 1


def annuity(terms: Values) -> float:
    share, rate = terms["cost_share"], terms["real_yield"]
    return float(share / (1 - share) * rate / (1 - (1 + rate) ** -terms["term_years"]))


def _code(grid: Grid, row: int) -> str | None:
    code = grid.text("A", row).upper()
    return code if re.match(r"[A-Z]|\d+[A-Z]", code) else None


def _whole_number(grid: Grid, column: str, row: int, low: int, high: int) -> int | None:
    found = Term(column, low, high).readings(grid, row)
    return round(found[0]) if len(found) == 1 else None


def _terms(grid: Grid, row: int, index: str) -> Settled:
    if index == "DI":
        return settle(grid, row, _DI_TERMS, lambda terms: di_yield(terms) - terms["real_yield"])
    return settle(grid, row, _IPCA_TERMS, lambda terms: terms["spread"] - terms["real_yield"])


def _index(grid: Grid, row: int) -> tuple[str | None, bool]:
    """The row's index, and whether its cell states it. If not, the formula that holds does."""
    stated = fold(grid.text("C", row)).upper()
    stated = {"CDI": "DI"}.get(stated, stated)
    if stated in ("DI", "IPCA") or _OTHER_INDEX.fullmatch(stated):
        return stated, True
    return next((each for each in ("DI", "IPCA") if _terms(grid, row, each).adds_up), None), False


def debenture(grid: Grid, row: int) -> Row:
    code, issued = _code(grid, row), grid.day("E", row)
    segment = text if (text := grid.text("B", row).upper()) in ("T", "D") else None
    year = _whole_number(grid, "F", row, 1950, 2200) or (issued.year if issued else None)
    index, is_stated = _index(grid, row)
    terms = _terms(grid, row, index or "IPCA")
    listed: Listed = {name: grid.number(t.column, row, t.scale) for name, t in _DI_TERMS.items()}
    if not terms.adds_up:
        listed |= {name: None for name, term in _DI_TERMS.items() if term.column in terms.unread}
    # An empty cell stays empty where it stands for no spread, or for the whole of DI.
    listed |= {
        name: value
        for name, value in terms.values.items()
        if not (terms.adds_up and grid.value(_DI_TERMS[name].column, row) == "")
    }
    if index == "DI" and len(terms.values) < len(_DI_TERMS):
        # Without its curve points, a row is taken at its own yield and not converted again.
        listed |= {"pre": None, "dic": None}
    listed |= {
        **{"sheet_row": row, "code": code, "segment": segment, "issuer": grid.text("D", row)},
        **{"issue_date": issued, "issue_year": year, "maturity_date": grid.day("G", row)},
        **{"term_days": _whole_number(grid, "O", row, 1, 100_000), "index": index},
    }
    names = {"A": code, "B": segment, "C": is_stated, "F": year}
    unread = [column for column, found in names.items() if not found] + terms.unread
    is_kept = bool(code and segment and year and index)
    value = terms.values.get("real_yield")
    return Row(listed, year, value, unread, terms.adds_up, is_kept and value is not None, is_kept)


def _dates(grid: Grid, row: int, years: float | None) -> tuple[date | None, date | None]:
    """The days of issue and of maturity. The term gives either one from the other."""
    issued, matures = grid.day("I", row), grid.day("J", row)
    if years is None:
        return issued, matures
    term = timedelta(round(years * _DAYS_A_YEAR))
    return issued or (matures and matures - term), matures or (issued and issued + term)


def cost(grid: Grid, row: int) -> Row:
    code = _code(grid, row)
    terms = settle(grid, row, _COST_TERMS, lambda terms: annuity(terms) - terms["yearly_cost"])
    issued, matures = _dates(grid, row, terms.values.get("term_years"))
    listed: Listed = dict.fromkeys(_COST_TERMS) | terms.values
    listed |= {
        **{"sheet_row": row, "code": code, "issuer": grid.text("B", row)},
        **{"issuer_class": grid.text("C", row).upper(), "amount": grid.number("R", row, 1e6)},
        **{"issue_date": issued, "maturity_date": matures},
    }
    names = {"A": code, "I": grid.day("I", row), "J": grid.day("J", row)}
    unread = [column for column, found in names.items() if not found] + terms.unread
    counts = bool(code and issued and matures and listed["real_yield"] and listed["cost_share"])
    year = issued.year if issued else None
    return Row(listed, year, listed["yearly_cost"], unread, terms.adds_up, counts, bool(code))
