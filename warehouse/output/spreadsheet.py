"""An answer as an Excel file: typed cells, rates as percentages, and columns that fit."""

import io
import math
import re
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from ingest.errors import WaccError
from ingest.translation import tr
from transforms import catalog
from warehouse.output.answer import Answer, as_text
from warehouse.output.table import Block, Entry

_SHEET_ROWS, _CELL_CHARACTERS, _FIRST_YEAR = 1_048_576, 32_767, 1900  # Excel's limits
_WIDEST_COLUMN, _FILTER_BUTTON, _CAVEAT_WIDTH = 100, 3, 120  # in characters
_FIRST_COLUMN, _OTHER_COLUMNS = 56, 22  # in characters
_LINE_HEIGHT, _PICTURE_ROWS = 15, 17
_PERCENT, _DECIMAL, _DAY, _MOMENT = "0.00##%", "0.0000##", "yyyy-mm-dd", "yyyy-mm-dd hh:mm:ss"
# Columns that hold a fraction, besides those that are named after a figure.
_FRACTIONS = {
    *("rate", "our_wacc_after_tax", "effect", "effect_this_year", "contribution", "spread"),
    *("real_yield", "yearly_cost", "cost_share", "td_share", "weight", "pre", "dic", "premium"),
    *("buy_rate", "sell_rate", "bond_yield", "stock_return", "bond_return", "weekly_return"),
    *("base_wacc_after_tax", "base_wacc_before_tax"),
    *("mean_error", "largest_error", "ust10", "embi_brazil", "ntnb", "us_inflation"),
}
# Columns that hold whichever figure the row is about.
_OF_THE_ROWS_FIGURE = {
    *("value", "before", "after", "replaces", "computed", "recomputed", "published", "difference"),
}


def _is_number(value: object) -> bool:
    return isinstance(value, int | float | Decimal) and math.isfinite(value)


def _could_be_fraction(name: object, value: float) -> bool:
    """A query may have turned it into percent under the same name, so its size is checked too."""
    if figure := catalog.figures().get(str(name)):
        largest = max(map(abs, figure.range or [1]))
        return figure.unit == "fraction" and abs(value) <= largest
    return (name in _FRACTIONS or str(name).endswith("_known")) and abs(value) <= 1


def _is_fraction_column(answer: Answer, column: str) -> bool:
    numbers = (row[column] for row in answer.rows if _is_number(row[column]))
    return all(_could_be_fraction(column, number) for number in numbers)


def _is_rows_fraction(row: Mapping[str, Any], column: str) -> bool:
    if column not in _OF_THE_ROWS_FIGURE:
        return False
    if str(row.get("unit")).startswith("fraction"):
        return bool(abs(row[column]) <= 1)
    names = [row.get(key) for key in ("parameter", "name", "subject")] + ["rate"] * (
        "proposal" in row
    )
    return any(_could_be_fraction(name, row[column]) for name in names)


def _cell(row: Mapping[str, Any], column: str, is_fraction: bool) -> tuple[object, str, int]:
    """Its value, its number format and about how many characters it shows."""
    value = row[column]
    if isinstance(value, bool):
        return value, "General", len("VERDADEIRO")
    if _is_number(value):
        if is_fraction or _is_rows_fraction(row, column):
            return float(value), _PERCENT, len(f"{value:.4%}")
        if isinstance(value, int):
            return value, "0", len(str(value))
        return float(value), _DECIMAL, len(f"{value:.6f}")
    if isinstance(value, date) and value.year >= _FIRST_YEAR:
        number_format = _MOMENT if isinstance(value, datetime) else _DAY
        return value, number_format, len(number_format)
    text = as_text(value)[:_CELL_CHARACTERS]
    return text, "General", len(text)


def _shown_as(text: str) -> str:
    """The number format that gives that figure of a Brazilian document."""
    found = re.fullmatch(r"([+-]?)[\d.]+(?:,(\d+))?(%| pb)?", text)
    sign, decimals, unit = found.groups("") if found else ("", "", "")
    number = "#,##0" + f".{'0' * len(decimals)}" * bool(decimals) + {" pb": '" pb"'}.get(unit, unit)
    return f"+{number};-{number};{number}" if sign else number


def _write_document(book: Any, name: str, blocks: Sequence[Block]) -> None:
    sheet, row = book.add_worksheet(name), 0
    columns = max((len(each.table.header) for each in blocks if each.table), default=2)
    sheet.set_column(0, 0, _FIRST_COLUMN)
    sheet.set_column(1, columns - 1, _OTHER_COLUMNS)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    width = _FIRST_COLUMN + _OTHER_COLUMNS * (columns - 1)

    def style(is_bold: bool, **others: object) -> Any:
        return book.add_format({"bold": is_bold, "text_wrap": True, "valign": "top", **others})

    for block in blocks:
        table = block.table
        header = [[Entry(text, strong=True) for text in table.header]] if table else []
        for entries in [*header, *(table.rows if table else ())]:
            for place, entry in enumerate(entries):
                side = "right" if table and place in table.figure_columns else "left"
                own = style(
                    entry.strong or len(entries) == 1, align=side, num_format=_shown_as(entry.text)
                )
                if entry.number is None:
                    sheet.write_string(row, place, entry.text, own)
                else:
                    sheet.write_number(row, place, entry.number, own)
            row += 1
        if block.text:
            is_heading = block.kind in ("title", "heading", "subheading", "picture")
            sheet.merge_range(row, 0, row, columns - 1, "")
            sheet.write_string(
                row, 0, block.text.replace("⟦", "[").replace("⟧", "]"), style(is_heading)
            )
            sheet.set_row(
                row,
                _LINE_HEIGHT * sum(len(line) // width + 1 for line in block.text.split("\n")) + 4,
            )
        row += 1 + bool(table)
        if block.png:
            sheet.insert_image(row, 0, "chart.png", {"image_data": io.BytesIO(block.png)})
            row += _PICTURE_ROWS


def render(answer: Answer, name: str = "", blocks: Sequence[Block] = ()) -> bytes:
    """A document's blocks come first, on a sheet of that name."""
    import xlsxwriter  # slow to import

    if len(answer.rows) >= _SHEET_ROWS:
        raise WaccError(
            tr("{count:,} rows do not fit in a sheet: write a .parquet", count=len(answer.rows))
        )
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "remove_timezone": True}) as book:
        number_formats = ("General", "0", _PERCENT, _DECIMAL, _DAY, _MOMENT)
        styles = {each: book.add_format({"num_format": each}) for each in number_formats}
        heading = book.add_format({"bold": True, "bottom": 1})
        if blocks:
            _write_document(book, name, blocks)
        sheet = book.add_worksheet("rows")
        for place, column in enumerate(answer.header):
            sheet.write_string(0, place, column, heading)
            is_fraction, width = _is_fraction_column(answer, column), len(column) + _FILTER_BUTTON
            for number, row in enumerate(answer.rows, 1):
                if row[column] is not None:
                    value, number_format, shown = _cell(row, column, is_fraction)
                    # Text never becomes a formula or a link, whatever it starts with.
                    write = sheet.write_string if isinstance(value, str) else sheet.write
                    write(number, place, value, styles[number_format])
                    width = max(width, shown + 1)
            sheet.set_column(place, place, min(width + 1, _WIDEST_COLUMN))
        sheet.freeze_panes(1, 0)
        if answer.header:
            sheet.autofilter(0, 0, len(answer.rows), len(answer.header) - 1)
        if answer.caveats:
            notes = book.add_worksheet("caveats")
            notes.set_column(0, 0, _CAVEAT_WIDTH, book.add_format({"text_wrap": True}))
            for number, caveat in enumerate(answer.caveats):
                notes.write_string(number, 0, caveat)
    return content.getvalue()
