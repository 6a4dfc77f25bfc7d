"""The one table: drawn here as text, by the annex in Word and by the page in HTML."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ingest.translation import localised

_NUMBER = re.compile(r"([+-]?\d[\d.,e+-]*(%| bp| pb)?)?")


class Entry(NamedTuple):
    text: str
    flagged: bool = False
    strong: bool = False
    number: float | None = None  # what a spreadsheet holds, in the unit that the text shows


class Table:
    """A row of a single entry is a section's heading. Columns of numbers go to the right."""

    def __init__(
        self,
        header: Sequence[str],
        rows: Iterable[Sequence[str | Entry]],
        figure_columns: Sequence[int] | None = None,
        note: str = "",
    ) -> None:
        self.header, self.note = header, note
        self.rows = [[Entry(e) if isinstance(e, str) else e for e in row] for row in rows]
        whole = [row for row in self.rows if len(row) == len(header)]
        self.figure_columns = figure_columns or [
            n for n in range(len(header)) if all(_NUMBER.fullmatch(row[n].text) for row in whole)
        ]

    @property
    def text(self) -> str:
        blanks = [""] * len(self.header)
        rows = ([localised(f"{e.text}") for e in row] + blanks[len(row) :] for row in self.rows)
        lines = [[f"{title}" for title in self.header], *rows]
        columns = []
        for n, cells in enumerate(zip(*lines, strict=True)):
            pad = str.rjust if n in self.figure_columns else str.ljust
            width = max(map(len, cells))
            columns.append([pad(cell, width) for cell in cells])
        drawn = ("  ".join(cells).rstrip() for cells in zip(*columns, strict=True))
        return "\n".join([*drawn, *filter(None, [self.note])])


class Block(NamedTuple):
    """One part of a document, for Word or for Excel."""

    kind: str  # as in report/prose.py; or table, or picture, whose caption is the text
    text: str = ""
    table: Table | None = None
    png: bytes = b""
