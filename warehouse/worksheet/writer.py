"""Writes one sheet of decisions."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from warehouse.report import palette
from warehouse.report.workbook.sheet import FIRST_ROW, TEXT, Column, Sheet, Styled, Tabs
from warehouse.worksheet import layout
from warehouse.worksheet.layout import CONTROL, NOTES, TAKE_BACK, Line, Page, Shown
from warehouse.worksheet.summary import PLAIN

_TO_FILL = PLAIN | {"bg_color": palette.FLAG, "border": 1, "border_color": palette.HEADER}
_HINT = (
    f"Responda nas células amarelas, e anote o que quiser na coluna {NOTES}. Para retirar o que já "
    f"foi entregue, escreva {TAKE_BACK}."
)


class FormWriter:
    """A sheet whose rows have cells to fill, and a hidden one that says what the row showed.

    The cells to fill stand between others, so that sorting only some of the columns is noticed.
    """

    def __init__(
        self, tabs: Tabs, page: Page, year: int, note: str, columns: Sequence[Column]
    ) -> None:
        self._headers = [*(column.header for column in columns), NOTES]
        self._fills = {column.headers[0] for column in (*page.fills, *page.optional)}
        self._keys = {column.headers[0] for column in page.keys}
        self._shown = [c.header for c in columns if c.header not in self._fills | self._keys]
        title, control = f"{page.name}: revisão de {year}", len(self._headers)
        last_columns = Column(NOTES, TEXT, 26), Column(f"{CONTROL} {year}", TEXT, 20)
        self._sheet = Sheet(tabs, page.name, title, note, [*columns, *last_columns])
        worksheet = self._sheet.worksheet
        worksheet.write_string(2, 0, _HINT, tabs.format(color=palette.MUTED))
        worksheet.set_column(control, control, 20, None, {"hidden": True})
        for row, text in enumerate((title, note, _HINT)):
            record = Shown([""], [], self._shown, {"": layout.as_text(text)})
            worksheet.write_string(row, control, record.text)

    def add(self, line: Line | None, *cells: Any) -> None:
        """With no line, a spare row, whose key is to be filled too."""
        to_fill = self._fills if line else self._fills | self._keys
        styled, written = [], {}
        for header, cell in zip_longest(self._headers, cells):
            value, style = cell if isinstance(cell, Styled) else (cell, {})
            styled.append(Styled(value, (_TO_FILL if header in to_fill else PLAIN) | style))
            if header in self._shown and value is not None:
                written[header] = layout.as_text(value)
        self._sheet.add(*styled, replace(line.shown, cells=written).text if line else None)

    def close(self, **choices: Sequence[str]) -> None:
        sheet, last = self._sheet.worksheet, max(self._sheet.next_row - 2, FIRST_ROW - 1)
        sheet.autofilter(FIRST_ROW - 2, 0, last, len(self._headers))
        for position, header in enumerate(self._headers):
            if header in choices:
                rule = {"validate": "list", "source": choices[header], "error_type": "warning"}
                sheet.data_validation(FIRST_ROW - 1, position, last, position, rule)
