"""The two lists as readers before edition 5 took them: a cell that was no number was a blank.

A workbook that was added then is still read this way, so that its seals verify.
"""

from collections.abc import Callable

from ingest.errors import BadInput
from ingest.sources.workbook.parts import Parts
from ingest.sources.workbook.rows import Listed, annuity, di_yield
from ingest.tables.grid import Grid, Sum, confirm
from ingest.tables.text import fold, quoted
from ingest.translation import tr


def _debenture(grid: Grid, row: int) -> Listed:
    segment, issued = grid.text("B", row).upper(), grid.day("E", row)
    if segment not in ("T", "D"):
        raise BadInput(
            tr(
                "{row}: it is {segment}; expected T or D",
                row=grid.cell("B", row),
                segment=quoted(segment),
            )
        )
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


def _converted(row: Listed) -> float:
    if row["index"] != "DI":
        return float(row["spread"] or 0)
    if row["pre"] is None or row["dic"] is None or row["pre"] <= -1:
        return 0
    return di_yield(row | {"index_share": row["index_share"] or 1, "spread": row["spread"] or 0})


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
    return annuity(row) if 0 < share < 1 and 0 < abs(rate) < 1 and 0.01 < years < 100 else 0


def _rows(
    grid: Grid, numbers: list[int], part: str, read: Callable[[Grid, int], Listed], parts: Parts
) -> list[Listed]:
    found, odd = [], Parts()
    for row in numbers:
        issued = grid.day("E" if part == "debentures" else "I", row)
        with odd.of(part, issued.year if issued else 0):
            found.append(read(grid, row))
    if len(odd.left) > len(found) / 3:  # so many mean another layout
        raise BadInput(odd.left[0].cause)
    parts.left += odd.left
    return found


def debentures(grid: Grid, numbers: list[int], parts: Parts) -> list[Listed]:
    rows = _rows(grid, numbers, "debentures", _debenture, parts)
    priced = [row for row in rows if row["real_yield"] is not None]
    sums = [Sum(grid.cell("T", r["sheet_row"]), r["real_yield"], _converted(r)) for r in priced]
    confirm(sums, tr("the row's terms and curve points (J, L, P and Q)"))
    return rows


def costs(grid: Grid, numbers: list[int], parts: Parts) -> list[Listed]:
    rows = _rows(grid, numbers, "costs", _cost, parts)
    priced = [row for row in rows if row["yearly_cost"] is not None]
    sums = [Sum(grid.cell("U", r["sheet_row"]), r["yearly_cost"], _annuity(r)) for r in priced]
    confirm(sums, tr("the row's cost, yield and term (S, P and T)"))
    return rows
