"""Reads back a worksheet as a person saved it: sorted, filtered, and with notes of their own."""

import json
import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ingest.analyst.deliveries import Key
from ingest.errors import BadInput
from ingest.tables.columns import Column, Style
from ingest.tables.grid import Grid
from ingest.tables.sheets import workbook_sheets
from ingest.tables.text import fold
from warehouse.worksheet.layout import CONTROL, PAGES, TAKE_BACK, Page, Shown

_ERROR_CELL = re.compile(r"#(FORMULA|[A-Z/0]+[!?]$|N/[AD]$)")


class Entry(NamedTuple):
    """A row that has something in a cell to fill, or had."""

    key: Key
    values: list[Any] | None  # None takes the decision back
    was: Shown | None  # None for a row that the analyst added
    cells: dict[str, str]  # each column's address


@dataclass
class Filled:
    year: int = 0
    entries: dict[str, list[Entry]] = field(default_factory=dict)  # by sheet
    shown: dict[str, dict[Key, Shown]] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)

    @property
    def is_untouched(self) -> bool:
        entries = (entry for each in self.entries.values() for entry in each)
        return not self.problems and all(e.was and same(e.values, e.was.values) for e in entries)


def same(left: list[Any] | None, right: list[Any] | None) -> bool:
    """A spreadsheet keeps fifteen digits."""

    def plain(values: list[Any] | None) -> list[Any] | None:
        return values and [f"{v:.12g}" if isinstance(v, int | float) else v for v in values]

    return plain(left) == plain(right)


def _header(grid: Grid, page: Page) -> tuple[int, dict[str, int], int]:
    """Its row, each column's place, and the year."""
    for row in grid.rows:
        places = {fold(grid.text(n, row)): n for n in range(grid.width, 0, -1)}
        control = next((h for h in places if re.fullmatch(rf"{fold(CONTROL)} \d{{4}}", h)), None)
        if control:
            headers = {column.name: column.headers[0] for column in (*page.keys, *page.fills)}
            if lost := [header for header in headers.values() if fold(header) not in places]:
                raise BadInput(f"sheet '{grid.name}', row {row}: the column {lost[0]} is gone")
            named = {name: places[fold(header)] for name, header in headers.items()}
            return row, named | {CONTROL: places[control]}, int(control[-4:])
    raise BadInput(
        f"sheet '{grid.name}' has lost its header, or its hidden column {CONTROL}. Write another "
        "with `wacc worksheet`, and copy your decisions into it"
    )


def _cell(grid: Grid, column: Column, place: int, row: int) -> Any:
    text = grid.text(place, row)
    try:
        if _ERROR_CELL.match(text):
            raise BadInput(f"it holds the error {text}")
        blank = text.lower() in column.blanks
        return None if blank else column.kind.read(grid.value(place, row), Style())
    except BadInput as error:
        raise BadInput(f"{grid.cell(place, row)} ({column.headers[0]}): {error}") from None


def _read_page(grid: Grid, page: Page, filled: Filled) -> None:
    header, places, year = _header(grid, page)
    if filled.year not in (0, year):
        raise BadInput(f"sheet '{grid.name}' is of {year}, and the others of {filled.year}")
    filled.year, rows = year, grid.rows_from(header + 1)
    shown = filled.shown[page.name] = {}
    for row in rows:
        with suppress(ValueError, TypeError):
            each = Shown(**json.loads(str(grid.value(places[CONTROL], row))))
            shown[tuple(each.key)] = each
    defaults = {"basis": "reference", "year": year - 1}
    entries = filled.entries[page.name] = []
    for row in rows:
        cells = {name: grid.cell(place, row) for name, place in places.items()}
        texts = [grid.text(places[column.name], row) for column in page.fills]
        try:
            key = tuple(
                _cell(grid, each, places[each.name], row) or defaults.get(each.name)
                for each in page.keys
            )
        except BadInput as error:
            filled.problems += [str(error)] * any(texts)  # or else it is a note
            continue
        if None in key:
            empty = cells[page.keys[key.index(None)].name]
            filled.problems += [f"{empty}: it is empty, in a row that is filled in"] * any(texts)
        elif TAKE_BACK in map(fold, texts):
            entries.append(Entry(key, None, shown.get(key), cells))
        elif any(texts) or key in shown:
            try:
                values = [_cell(grid, each, places[each.name], row) for each in page.fills]
                entries.append(Entry(key, values, shown.get(key), cells))
            except BadInput as error:
                filled.problems.append(str(error))


def read(data: bytes) -> Filled:
    """A sheet that was deleted decides nothing."""
    grids = {fold(s.name or ""): Grid(s.name or "", s.rows) for s in workbook_sheets(data)}
    filled = Filled()
    for page in PAGES:
        if grid := grids.get(fold(page.name)):
            _read_page(grid, page, filled)
    if not filled.year:
        raise BadInput(
            "it is not a worksheet that `wacc worksheet` wrote: it has none of its sheets"
        )
    return filled
