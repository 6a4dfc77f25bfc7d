"""Dates as ISO, dd/mm/yyyy, month names, spreadsheet cells and serial numbers."""

import re
import unicodedata
from contextlib import suppress
from datetime import date, timedelta

from ingest.tables import edition
from ingest.tables.sheets import Cell, Since1904
from ingest.tables.text import fold

DAY_FIRST, MONTH_FIRST = "day first", "month first"

_EXCEL_EPOCH = date(1899, 12, 30)
# From 1910 to 2199: smaller numbers are more likely a year or a count than a date.
_SERIALS = range(3654, 109_575)
_TIME = re.compile(r"[T ]\s*\d{1,2}:\d\d(:\d\d(\.\d+)?)?\s*([AP]M|Z|[+-]\d\d:?\d\d)?$")
_MONTH_NAMES = (
    "jan feb mar apr may jun jul aug sep oct nov dec",
    "jan fev mar abr mai jun jul ago set out nov dez",
)
_MONTHS = {name: n for names in _MONTH_NAMES for n, name in enumerate(names.split(), 1)}


def _valid(year: str | int, month: str | int, day: str | int) -> date | None:
    with suppress(ValueError):
        return date(int(year), int(month), int(day))
    return None


def _unambiguous(text: str) -> date | None:
    year_first = re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)", text)
    if found := year_first or re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text):
        return _valid(*found.groups())
    if found := re.fullmatch(r"(\d{4,6})([.,]\d*)?", text):
        serial = int(found[1])
        return _EXCEL_EPOCH + timedelta(serial) if serial in _SERIALS else None
    words = fold(text).replace(" de ", " ")
    for pattern in (r"(?P<day>\d\d?) (?P<month>[a-z]+)", r"(?P<month>[a-z]+) (?P<day>\d\d?)"):
        if found := re.fullmatch(pattern + r" (?P<year>\d{4})", words):
            return _valid(found["year"], _MONTHS.get(found["month"][:3], 0), found["day"])
    return None


def readings(cell: Cell) -> dict[str, date]:
    """The cell's date under each order of day and month that makes sense of it."""
    day: date | None
    if isinstance(cell, date):
        day = date(cell.year, cell.month, cell.day)
    else:
        text = _TIME.sub("", unicodedata.normalize("NFKC", str(cell)).strip())
        if found := re.fullmatch(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})", text):
            first, second, year = found.groups()
            both = {
                DAY_FIRST: _valid(year, second, first),
                MONTH_FIRST: _valid(year, first, second),
            }
            return {order: value for order, value in both.items() if value}
        day = _unambiguous(text)
        if day and isinstance(cell, Since1904) and int(cell) in _SERIALS and edition.at_least(3):
            day += date(1904, 1, 1) - _EXCEL_EPOCH
    return {DAY_FIRST: day, MONTH_FIRST: day} if day else {}


def day_first(cell: Cell) -> date | None:
    return readings(cell).get(DAY_FIRST)
