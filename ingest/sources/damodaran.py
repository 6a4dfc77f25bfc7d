"""Aswath Damodaran's yearly returns on the S&P 500 and the 10-year Treasury bond, as fractions.

GET https://pages.stern.nyu.edu/~adamodar/pc/datasets/histretSP.xls (or .xlsx), sheet "Returns by
year". Rows and columns move between editions and the cumulative columns reuse the same
labels, so the first match of each label is taken. Summary rows follow the years.
"""

import re
from datetime import date
from itertools import takewhile

from ingest.download.session import Request, Session, Source
from ingest.errors import BadInput
from ingest.landing.parser import Parsed
from ingest.tables.columns import Column, Number
from ingest.tables.reader import read_sheet
from ingest.tables.sheets import Row, Sheet, workbook_sheets
from ingest.tables.text import fold
from ingest.translation import tr

_LABELS = {"year": r"year$", "stock_return": r"s p 500", "bond_return": r".*\bt bond"}
_RETURN = Number(-0.9, 1.5, "fraction")
_COLUMNS = [
    Column("year", Number(1900, 2200, "whole"), ("year",)),
    Column("stock_return", _RETURN, ("stock_return",)),
    Column("bond_return", _RETURN, ("bond_return",)),
]


def _yearly_rows(rows: list[Row]) -> list[Row]:
    for start, (number, cells) in enumerate(rows):
        labels = [fold(str(cell)) for cell in cells]
        matches = [
            [n for n, label in enumerate(labels) if re.match(pattern, label)]
            for pattern in _LABELS.values()
        ]
        if all(matches):
            places = [found[0] for found in matches]
            below = (
                (n, [row[place] if place < len(row) else "" for place in places])
                for n, row in rows[start + 1 :]
            )
            years = takewhile(lambda row: re.fullmatch(r"\d{4}(\.0)?", str(row[1][0])), below)
            return [(number, list(_LABELS)), *years]
    raise BadInput(tr("sheet 'Returns by year' has no header with Year, S&P 500 and T. Bond"))


def parse(content: bytes, _: str) -> Parsed:
    for sheet in workbook_sheets(content):
        if fold(sheet.name or "") == "returns by year":
            frame = read_sheet(Sheet(sheet.name, _yearly_rows(list(sheet.rows))), _COLUMNS).frame
            frame["date"] = [date(int(year), 12, 31) for year in frame.pop("year")]
            return Parsed("annual_returns", "returns", frame)
    raise BadInput(tr("the workbook has no sheet 'Returns by year'"))


def download(session: Session) -> None:
    url = f"{session.base()}/~adamodar/pc/datasets/histretSP.xls"
    session.fetch(Request("returns", "histretSP.xls", url, moved_to=lambda: f"{url}x"))


SOURCE = Source(
    "damodaran",
    parse,
    download=download,
    addresses={"damodaran": "https://pages.stern.nyu.edu"},
)
