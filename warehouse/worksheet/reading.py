"""Reads back a worksheet as a person saved it: renamed, copied, sorted, filtered and annotated.

Every cell that is not as it was written ends up as an answer, a note or a problem. The messages are
in Portuguese, like the worksheet.
"""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from types import MappingProxyType
from typing import Any, NamedTuple

from ingest.errors import BadInput
from ingest.store.state import Key
from ingest.tables.columns import Column, Style
from ingest.tables.grid import Grid
from ingest.tables.sheets import workbook_sheets
from ingest.tables.text import fold
from warehouse.worksheet import changes, forms
from warehouse.worksheet.changes import Account, Comparison
from warehouse.worksheet.forms import Form
from warehouse.worksheet.layout import OPEN_PAGES, TAKE_BACK, Shown, as_text

_ERROR_CELL = re.compile(r"#(FORMULA|[A-Z/0]+[!?]$|N/[AD]$)")


class Entry(NamedTuple):
    """A row that has something in a cell to fill, or had."""

    key: Key
    values: list[Any] | None  # None takes the decision back
    was: Shown | None  # None for a row that the analyst added
    cells: dict[str, str]  # each column's address
    extras: Mapping[str, Any] = MappingProxyType({})  # the optional cells that were changed
    written_for: Key | None = None  # the row's first key, where the analyst changed it

    @property
    def is_edited(self) -> bool:
        return bool(self.extras) or not (self.was and same(self.values, self.was.values))


@dataclass
class Filled(Account):
    year: int = 0
    entries: dict[str, list[Entry]] = field(default_factory=dict)  # by our name for the sheet
    shown: dict[str, dict[Key, Shown]] = field(default_factory=dict)
    own_sheets: list[str] = field(default_factory=list)

    @property
    def has_notes(self) -> bool:
        return bool(self.notes or self.own_sheets)

    @property
    def is_untouched(self) -> bool:
        is_edited = any(entry.is_edited for each in self.entries.values() for entry in each)
        return not (is_edited or self.problems or self.has_notes)


def same(left: list[Any] | None, right: list[Any] | None) -> bool:
    if left is None or right is None:
        return left is right
    return [*map(as_text, left)] == [*map(as_text, right)]


def _cell(form: Form, column: Column, row: int) -> Any:
    place = form.place_of(column.headers[0])
    text = form.grid.text(place, row)
    if text.lower() in column.blanks:
        return column.default
    where = f"{form.address(place, row)} ({column.headers[0]})"
    if _ERROR_CELL.match(text):
        raise BadInput(f"{where}: a célula traz um erro, ou uma fórmula sem resultado: {text}")
    try:
        value = column.kind.read(form.grid.value(place, row), Style())
    except BadInput as error:
        raise BadInput(f"{where}: {error.pt}.") from None
    return str(value) if isinstance(value, date) else value


class _PageReader:
    def __init__(self, form: Form, filled: Filled) -> None:
        self._form, self._filled, self._page = form, filled, form.page
        self._comparison = Comparison(form, filled)
        records = (each for row, each in form.records.items() if row > form.header_row)
        self._shown = {tuple(each.key): each for each in records}
        self._entries = filled.entries.setdefault(form.page.name, [])
        filled.shown.setdefault(form.page.name, {}).update(self._shown)

    def read(self) -> None:
        self._comparison.check_frame()
        for row in self._form.grid.rows_from(self._form.header_row + 1):
            try:
                entry = self._read_row(row)
            except BadInput as error:
                self._filled.problems.append(str(error))
                continue
            if entry:
                self._entries.append(entry)

    def _texts(self, columns: list[Column], row: int) -> list[str]:
        places = (self._form.place_of(column.headers[0]) for column in columns)
        return [self._form.grid.text(place, row) for place in places]

    def _key(self, row: int) -> Key:
        defaults = {"basis": "reference", "year": self._form.year - 1}
        return tuple(
            _cell(self._form, column, row) or defaults.get(column.name)
            for column in self._page.keys
        )

    def _read_row(self, row: int) -> Entry | None:
        form, page = self._form, self._page
        cells = {n: form.address(form.place_of(header), row) for n, header in page.headers.items()}
        texts = self._texts(page.fills, row)
        is_answered = texts[0] not in page.fills[0].blanks
        self._comparison.check_own_cells(row, is_answered)
        key = self._key(row)
        was = self._shown.get(key)
        reused = self._reused(row) if is_answered and not was and None not in key else None
        if shown := was or reused:
            self._comparison.check_shown_cells(row, shown)
        elif None in key and row in form.records and not any(self._texts(page.keys, row)):
            self._comparison.check_shown_cells(row, form.records[row])  # its code was erased
            if not is_answered:
                self._filled.erased.append(cells[page.keys[0].name])
                return None
        else:
            self._comparison.check_added_row(row, is_answered)
            if not is_answered:
                return None
        if None in key:
            empty = page.keys[key.index(None)]
            answer, lacking = cells[page.fills[0].name], empty.headers[0]
            raise BadInput(
                f"{answer}: a resposta está em linha sem {lacking} ({cells[empty.name]})."
            )
        if TAKE_BACK in map(fold, texts):
            return Entry(key, None, was, cells)
        dashes = (each for each, text in zip(page.fills, texts, strict=True) if text == "-")
        self._filled.erased += [cells[each.name] for each in dashes]
        values = [_cell(form, each, row) for each in page.fills]
        cells |= {c.name: form.address(form.place_of(c.headers[0]), row) for c in form.optional}
        extras = self._changed_extras(row, was)
        return Entry(key, values, was, cells, extras, tuple(reused.key) if reused else None)

    def _reused(self, row: int) -> Shown | None:
        """What the row was written for, if the analyst has typed another key over that one."""
        form, written = self._form, self._form.records.get(row)
        if not written or self._page not in OPEN_PAGES:
            return None
        for other in form.grid.rows_from(form.header_row + 1):
            with suppress(BadInput):  # that row tells of its own fault
                if self._key(other) == tuple(written.key):
                    return None
        return written

    def _changed_extras(self, row: int, was: Shown | None) -> dict[str, Any]:
        typed = {each.name: _cell(self._form, each, row) for each in self._form.optional}
        shown = was.extras if was else {}
        return {name: text for name, text in typed.items() if text and text != shown.get(name)}


def read(data: bytes) -> Filled:
    """A sheet that was deleted decides nothing. Every copy of a sheet is read."""
    try:
        sheets = workbook_sheets(data)
    except BadInput as error:
        raise BadInput(error.pt) from None
    filled = Filled()
    for sheet in sheets:
        grid = Grid(sheet.name or "", sheet.rows)
        try:
            form = forms.form_of(sheet, grid)
        except BadInput as error:
            filled.problems.append(str(error))
            continue
        if form and filled.year not in (0, form.year):
            filled.problems.append(
                f"A aba {grid.name} é de {form.year}, e as outras, de {filled.year}."
            )
        elif form:
            filled.year = form.year
            _PageReader(form, filled).read()
        elif not changes.of_summary(grid, filled) and grid.rows:
            filled.own_sheets.append(grid.name)
    if not filled.entries:
        cause = "o arquivo não tem nenhuma das abas que o comando wacc worksheet gera"
        raise BadInput(" ".join(filled.problems) or cause)
    return filled
