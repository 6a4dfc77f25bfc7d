"""Delimited text, .xlsx and .xls, each as numbered rows of cells."""

import csv
import io
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from itertools import islice
from typing import Any, NamedTuple
from zipfile import ZipFile

from ingest.errors import BadInput
from ingest.tables import edition, limits
from ingest.tables.bare_workbook import bare_copy
from ingest.tables.text import decode
from ingest.translation import tr

HEADER_SEARCH_ROWS = 60
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row(?=[^>]* hidden="(?:1|true)")[^>]*? r="(\d+)"')
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_STRICT_NAMESPACE = b"purl.oclc.org/ooxml"


class Percent(float):
    """A number that the spreadsheet shows as a percentage: 0.0607 on file, 6.07% on screen."""


class Since1904(float):
    """A number of a workbook in Excel's other calendar, in case it is a date's serial."""


Cell = str | float | date
Row = tuple[int, Sequence[Cell]]


class Merge(NamedTuple):
    """Cells that are merged into one. Only the first holds the value. Numbers count from 1."""

    first_column: int
    first_row: int
    last_column: int
    last_row: int


@dataclass
class Sheet:
    name: str | None  # None for delimited text
    rows: Iterable[Row]
    ends_mid_line: bool = False
    hidden: bool = False
    hidden_rows: Sequence[int] = ()
    merges: Sequence[Merge] = ()
    skipped: list[str] = field(default_factory=list)  # the workbook's other sheets


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def _number(value: float, number_format: str, is_1904: bool) -> float:
    is_percent = "%" in re.sub(r'"[^"]*"|\\.', "", number_format)
    return Percent(value) if is_percent else (Since1904 if is_1904 else float)(value)


def _xlsx_cell(is_1904: bool, cell: Any, source: Any) -> Cell:
    value = cell.value
    if source.data_type == "f" and value is None and cell.data_type != "str":
        return "#FORMULA (saved without its result)"
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _number(value, cell.number_format or "", is_1904)
    return value if isinstance(value, date) else _text(str(value))


def _text(stored: str) -> str:
    """Excel stores a control character, such as a pasted line break, as _x000D_."""
    from openpyxl.utils.escape import unescape

    return str(unescape(stored)) if "_x" in stored and edition.at_least(4) else stored


def _refuse_other_formats(parts: ZipFile) -> None:
    names = parts.namelist()
    if "content.xml" in names:
        kind = "OpenDocument (.ods)"
    elif "xl/workbook.bin" in names:
        kind = "Excel Binary (.xlsb)"
    elif "xl/workbook.xml" in names and _STRICT_NAMESPACE in parts.read("xl/workbook.xml"):
        kind = "Strict Open XML"
    else:
        return
    raise BadInput(
        tr(
            "it is saved as {kind}, which cannot be read. Use Save As, and choose the ordinary "
            "Excel Workbook (.xlsx)",
            kind=kind,
        ),
    )


def _xlsx_sheets(data: bytes, wanted: Callable[[str], bool] | None) -> list[Sheet]:
    parts = limits.open_zip(data)
    _refuse_other_formats(parts)
    try:
        return _read_xlsx(data, parts, wanted)
    except BadInput:
        raise
    except Exception:  # openpyxl raises many kinds for a style or a name that it does not know
        return _read_xlsx(bare_copy(parts), parts, wanted)


def _read_xlsx(data: bytes, parts: ZipFile, wanted: Callable[[str], bool] | None) -> list[Sheet]:
    import openpyxl  # late, as is xlrd: most runs read no workbook
    from openpyxl.utils import range_boundaries

    # Read twice: the values alone would show a formula never calculated as an empty cell.
    books = [
        openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only)
        for data_only in ((True,) if wanted else (True, False))
    ]
    sheets, convert = [], partial(_xlsx_cell, books[0].epoch.year == 1904)
    for readings in zip(*(book.worksheets for book in books), strict=True):
        sheet = readings[0]
        if wanted and not wanted(sheet.title):
            continue
        for each in readings:
            each.reset_dimensions()
        rows: list[Row] = []
        for number, row in enumerate(zip(*(each.rows for each in readings), strict=True), 1):
            limits.check_rows(number)
            rows.append((number, list(map(convert, row[0], row[-1]))))
        # A workbook that is streamed does not tell which rows are hidden, nor what is merged.
        markup = parts.read(sheet._worksheet_path)
        ranges = (range_boundaries(each.decode()) for each in _MERGED.findall(markup))
        sheets.append(
            Sheet(
                sheet.title,
                rows,
                hidden=sheet.sheet_state != "visible",
                hidden_rows=[*map(int, _HIDDEN_ROW.findall(markup))],
                merges=[Merge(*(number or 0 for number in each)) for each in ranges],
            )
        )
    return sheets


def _xls_sheets(data: bytes) -> list[Sheet]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())

    def convert(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_DATE and 0 < cell.value < 2_958_466:
            moment: date = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return _number(cell.value, (style and style.format_str) or "", bool(book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
        return str(cell.value)

    return [
        Sheet(
            sheet.name,
            [(n, [*map(convert, row)]) for n, row in enumerate(sheet.get_rows(), 1)],
            hidden=bool(sheet.visibility),
            hidden_rows=[n + 1 for n, row in sheet.rowinfo_map.items() if row.hidden],
            merges=[Merge(c + 1, r + 1, to_c, to_r) for r, to_r, c, to_c in sheet.merged_cells],
        )
        for sheet in book.sheets()
    ]


def workbook_sheets(data: bytes, wanted: Callable[[str], bool] | None = None) -> list[Sheet]:
    """With `wanted`, only those sheets, and only their saved values: for a large workbook."""
    if not is_workbook(data):
        raise BadInput(
            tr("it is not an Excel workbook"),
        )
    try:
        with warnings.catch_warnings(action="ignore"):
            if data.startswith(b"PK"):
                return _xlsx_sheets(data, wanted)
            return [each for each in _xls_sheets(data) if not wanted or wanted(each.name or "")]
    except BadInput:
        raise
    except Exception as error:  # the libraries raise many kinds for a damaged file
        raise BadInput(
            tr("the workbook is damaged, cut short or protected ({error})", error=error),
        ) from error


def _lines(text: str) -> Iterator[str]:
    return (line.group() for line in re.finditer(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+", text))


def _split(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    start = 1
    try:
        for cells in reader:
            yield start, cells
            start = reader.line_num + 1
    except csv.Error as error:
        raise BadInput(
            tr(
                "row {start}: a quote is misplaced or never closed ({error})",
                start=start,
                error=error,
            )
        ) from error


def _split_unquoted(text: str) -> Iterator[Row]:
    for number, line in enumerate(_lines(text), 1):
        yield number, line.rstrip("\r\n").split("\t")


def text_sheet(data: bytes, header_score: Callable[[Sequence[Cell]], int]) -> Sheet:
    """Split on the delimiter under which some early line looks most like the header."""
    text = decode(data)
    limits.check_rows(max(text.count("\n"), text.count("\r")))
    head = [line[:20_000].replace('"', "") for line in islice(_lines(text), HEADER_SEARCH_ROWS)]
    delimiter = max(
        ",;\t|", key=lambda mark: max((header_score(line.split(mark)) for line in head), default=0)
    )
    # Tab-separated exports do not quote, so a quote that opens and never closes is plain text.
    unquoted = delimiter == "\t" and re.search(r'(?m)(^|\t) *"[^"\t]*("[^"\t\r\n]|\t)', text)
    rows = _split_unquoted(text) if unquoted else _split(_lines(text), delimiter)
    return Sheet(None, rows, ends_mid_line=not text.endswith(("\n", "\r")))
