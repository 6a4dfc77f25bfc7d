"""A copy of an .xlsx file with nothing but its values and their number formats.

openpyxl refuses a whole file for a font, a print range or a property that Excel and LibreOffice
put up with. None of those bears on a value.
"""

import io
import re
from collections.abc import Collection
from xml.etree import ElementTree
from zipfile import ZipFile

_MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_SHEET_START = re.compile(rb".*?<((?:\w+:)?)worksheet\b[^>]*>", re.DOTALL)
_SHEET_PARTS = re.compile(rb"<((?:\w+:)?(?:sheetData|mergeCells))\b[^>]*(?<!/)>.*?</\1>", re.DOTALL)


def _keep(element: ElementTree.Element, children: Collection[str]) -> None:
    element[:] = [child for child in element if child.tag.removeprefix(_MAIN) in children]


def _keep_attribute(element: ElementTree.Element, name: str) -> None:
    element.attrib = {key: value for key, value in element.attrib.items() if key == name}


def _book(markup: bytes) -> bytes:
    book = ElementTree.fromstring(markup)
    _keep(book, ("workbookPr", "sheets"))
    for properties in book.iter(f"{_MAIN}workbookPr"):
        _keep_attribute(properties, "date1904")
    return bytes(ElementTree.tostring(book))


def _styles(markup: bytes) -> bytes:
    styles = ElementTree.fromstring(markup)
    _keep(styles, ("numFmts", "cellXfs"))
    for style in styles.iter(f"{_MAIN}xf"):
        _keep(style, ())
        _keep_attribute(style, "numFmtId")
    return bytes(ElementTree.tostring(styles))


def _sheet(markup: bytes) -> bytes:
    if not (start := _SHEET_START.match(markup)):
        return markup
    parts = (part[0] for part in _SHEET_PARTS.finditer(markup))
    return b"".join([start[0], *parts, b"</", start[1], b"worksheet>"])


def bare_copy(parts: ZipFile) -> bytes:
    buffer = io.BytesIO()
    with ZipFile(buffer, "w") as copy:
        for name in parts.namelist():
            if name == "xl/workbook.xml":
                copy.writestr(name, _book(parts.read(name)))
            elif name == "xl/styles.xml":
                copy.writestr(name, _styles(parts.read(name)))
            elif re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                # A sheet that is cut short must still be refused.
                ElementTree.fromstring(parts.read(name))
                copy.writestr(name, _sheet(parts.read(name)))
            elif not name.startswith("docProps/"):
                copy.writestr(name, parts.read(name))
    return buffer.getvalue()
