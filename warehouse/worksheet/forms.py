"""Which of a file's sheets are ours, whatever they are called, and where their columns now are."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from openpyxl.utils import get_column_letter

from ingest.errors import BadInput
from ingest.tables.columns import Column
from ingest.tables.grid import Grid
from ingest.tables.sheets import HEADER_SEARCH_ROWS, Sheet
from ingest.tables.text import fold
from warehouse.worksheet.layout import CONTROL, PAGES, Page, Shown

_CONTROL_HEADER = re.compile(rf"{fold(CONTROL)} (\d{{4}})")
_WRITE_ANOTHER = "Gere outra planilha com wacc worksheet, e copie para ela as suas respostas."


def address(grid: Grid, column: int, row: int) -> str:
    return f"aba {grid.name.strip()}, célula {get_column_letter(column)}{row}"


def filled_cells(grid: Grid, row: int) -> Iterator[int]:
    """The columns that have something in that row."""
    return (column for column in range(1, grid.width + 1) if grid.text(column, row))


def recorded(grid: Grid, column: int, row: int) -> Shown | None:
    """What a hidden cell says was written in its row."""
    try:
        shown = Shown(**json.loads(str(grid.value(column, row))))
    except (ValueError, TypeError):
        return None
    parts = (shown.key, shown.values, shown.facts)
    return shown if all(isinstance(part, list) for part in parts) else None


@dataclass
class Form:
    """One of our sheets, as the analyst saved it."""

    sheet: Sheet
    grid: Grid
    page: Page
    year: int
    header_row: int
    control: int  # the hidden column
    columns: dict[str, int]  # by folded header, the first of each

    def address(self, column: int, row: int) -> str:
        return address(self.grid, column, row)

    def place_of(self, header: str) -> int:
        return self.columns[fold(header)]

    @property
    def optional(self) -> list[Column]:
        """The page's optional columns that this sheet has."""
        return [each for each in self.page.optional if fold(each.headers[0]) in self.columns]

    @cached_property
    def records(self) -> dict[int, Shown]:
        """By row. A sort may have left them beside other rows than their own."""
        found = {row: recorded(self.grid, self.control, row) for row in self.grid.rows}
        return {row: shown for row, shown in found.items() if shown}

    @cached_property
    def shown_headers(self) -> list[str]:
        """Of the columns that only show something, as we wrote them."""
        # The title's record lists them, since the sheet may have no row.
        titles = (shown for shown in self.records.values() if shown.key[:1] == [""])
        return next((shown.facts for shown in titles if shown.facts), [])


def _headers(grid: Grid, row: int) -> dict[str, int]:
    return {fold(grid.text(n, row)): n for n in reversed([*filled_cells(grid, row)])}


def _has_headers(page: Page, headers: dict[str, int]) -> bool:
    return all(fold(header) in headers for header in page.headers.values())


def _likeliest_page(grid: Grid, headers: dict[str, int]) -> Page:
    def likeness(page: Page) -> tuple[bool, float]:
        found = sum(fold(header) in headers for header in page.headers.values())
        return fold(page.name) == fold(grid.name), found / len(page.headers)

    return max(PAGES, key=likeness)


def form_of(sheet: Sheet, grid: Grid) -> Form | None:
    """None for a sheet of the analyst's own. Raises for one of ours that cannot be read."""
    for row in list(grid.rows)[:HEADER_SEARCH_ROWS]:
        headers = _headers(grid, row)
        control = next(filter(None, map(_CONTROL_HEADER.fullmatch, headers)), None)
        page = next((each for each in PAGES if _has_headers(each, headers)), None)
        place = f"aba {grid.name.strip()}, linha {row}"
        if control and page:
            form = Form(sheet, grid, page, int(control[1]), row, headers[control[0]], headers)
            if not any(shown.cells for shown in form.records.values()):
                raise BadInput(
                    f"{place}: a coluna oculta não diz o que a aba trazia, porque foi apagada ou "
                    f"vem de versão antiga do programa. {_WRITE_ANOTHER}"
                )
            return form
        if control:
            own = _likeliest_page(grid, headers).headers.values()
            lost = next(header for header in own if fold(header) not in headers)
            raise BadInput(f"{place}: falta a coluna {lost}. Reponha esse título na coluna dele.")
        if page:
            raise BadInput(
                f"{place}: ela tem as colunas da aba {page.name}, mas não a coluna oculta "
                f"{CONTROL}, e por isso não pode ser lida. Passe as respostas para a aba original "
                "e exclua esta."
            )
    records = (recorded(grid, n, row) for row in grid.rows for n in filled_cells(grid, row))
    if any(shown and shown.values for shown in records):
        raise BadInput(f"aba {grid.name.strip()}: a linha de títulos sumiu. {_WRITE_ANOTHER}")
    return None
