"""One odd part of the workbook costs only itself: it is skipped, and reported."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from ingest.errors import BadInput
from ingest.tables import edition
from ingest.translation import to_stored

# The parts that lose no figure: a cell that its row made up for, or that only a comparison reads,
# and a year's column that is still empty.
CELL, EMPTY_YEAR = "cell", "empty_year"


class Left(NamedTuple):
    part: str
    year: int  # the reference year or the year of issue; 0 for any
    cause: str  # with its sheet and cell
    # What is known of one row of a list, so that its absence can be weighed.
    sheet_row: int | None = None
    segment: str | None = None
    value: float | None = None


class Parts:
    def __init__(self) -> None:
        self.left: list[Left] = []

    @contextmanager
    def of(self, part: str, year: int = 0) -> Iterator[None]:
        try:
            yield
        except BadInput as error:
            if not edition.at_least(3):
                raise
            self.left.append(Left(part, year, str(error)))

    def note_cell(self, cause: str) -> None:
        if edition.at_least(5):
            self.left.append(Left(CELL, 0, cause))

    @property
    def rows(self) -> list[dict[str, Any]]:
        """As rows of the yearly figures."""
        return [
            each._asdict()
            | {"basis": "left", "parameter": f"{each.part} {n}"}
            | {"cell": each.cause, "cause": json.dumps(to_stored(each.cause))}
            for n, each in enumerate(self.left)
        ]
