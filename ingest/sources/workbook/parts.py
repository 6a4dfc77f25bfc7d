"""One odd part of the workbook costs only itself: it is skipped, and reported."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ingest.errors import BadInput
from ingest.tables import edition


class Left(NamedTuple):
    part: str
    year: int  # the reference year or the year of issue; 0 for any
    cause: str  # with its sheet and cell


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

    @property
    def rows(self) -> list[tuple[str, int, str, None, str]]:
        """As rows of the yearly figures."""
        return [
            ("left", year, f"{part} {n}", None, cause)
            for n, (part, year, cause) in enumerate(self.left)
        ]
