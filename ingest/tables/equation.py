"""The cells of one row that a formula ties together, so that the row can settle a doubtful cell."""

from collections.abc import Callable, Mapping
from itertools import product
from typing import NamedTuple

from ingest.tables.grid import TOLERANCE, Grid

Values = Mapping[str, float]
# Enough halvings to reach the last digit of a double.
_HALVINGS = 60


class Term(NamedTuple):
    """A column of the formula. `low` and `high` bound its value, once that is scaled."""

    column: str
    low: float
    high: float
    scale: float = 1
    # What an empty cell may stand for, if the row then adds up.
    blank: float | None = None

    def readings(self, grid: Grid, row: int) -> list[float]:
        # A lookup that finds nothing gives 0, so a zero counts only where a blank means zero.
        return [
            value
            for value in grid.readings(self.column, row, self.scale)
            if self.low <= value <= self.high and (value != 0 or self.blank == 0)
        ]


class Settled(NamedTuple):
    values: dict[str, float]  # the terms that were read or solved
    unread: list[str]  # the columns that could not be read, whether they were solved or not
    adds_up: bool  # as it was read, with nothing solved


def _root(gap: Callable[[float], float], low: float, high: float) -> float | None:
    if gap(low) * gap(high) >= 0 or abs(gap(high) - gap(low)) < TOLERANCE:
        return None
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if gap(low) * gap(middle) > 0 else (low, middle)
    return round(low, 14)


def settle(
    grid: Grid, row: int, terms: Mapping[str, Term], gap: Callable[[Values], float]
) -> Settled:
    """Take the readings under which `gap` is nil, or else solve for the one cell that is unread."""
    readings = {name: term.readings(grid, row) for name, term in terms.items()}
    blanks = {
        name: [term.blank]
        for name, term in terms.items()
        if term.blank is not None and grid.value(term.column, row) in ("", 0)
    }
    for combination in product(*(readings | blanks).values()):
        values = dict(zip(terms, combination, strict=True))
        if abs(gap(values)) <= TOLERANCE:
            return Settled(values, [], adds_up=True)
    known = {name: found[0] for name, found in readings.items() if len(found) == 1}
    unknown = [name for name in terms if name not in known]
    if len(unknown) == 1:
        name, term = unknown[0], terms[unknown[0]]
        solved = _root(lambda value: gap(known | {name: value}), term.low, term.high)
        if solved is not None:
            known[name] = solved
    return Settled(known, [terms[name].column for name in unknown], adds_up=False)
