"""An answer as an Excel file: typed cells, rates as percentages, and columns that fit."""

import io
import math
from collections.abc import Mapping
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from ingest.errors import WaccError
from ingest.speech import tr
from transforms import catalog
from warehouse.output.answer import Answer, as_text

_SHEET_ROWS, _CELL_CHARACTERS, _FIRST_YEAR = 1_048_576, 32_767, 1900  # Excel's limits
_WIDEST_COLUMN, _FILTER_BUTTON, _CAVEAT_WIDTH = 100, 3, 120  # in characters
_PERCENT, _DECIMAL, _DAY, _MOMENT = "0.00##%", "0.0000##", "yyyy-mm-dd", "yyyy-mm-dd hh:mm:ss"
# Columns that hold a fraction, besides those that are named after a figure.
_FRACTIONS = {
    *("rate", "our_wacc_after_tax", "effect", "effect_this_year", "contribution", "spread"),
    *("real_yield", "yearly_cost", "cost_share", "td_share", "weight", "pre", "dic", "premium"),
    *("buy_rate", "sell_rate", "bond_yield", "stock_return", "bond_return", "weekly_return"),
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
    names = (row.get(key) for key in ("parameter", "name", "subject"))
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


def render(answer: Answer) -> bytes:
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
