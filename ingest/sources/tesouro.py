"""Tesouro Direto: morning buy and sell yields of the coupon NTN-B (ODbL).

The CSV, on https://www.tesourotransparente.gov.br, has every bond type from 2004-12-31: semicolons,
decimal commas, dd/mm/yyyy, percent. Its rows come in no fixed order, so a cut download has holes
everywhere instead of a missing tail. The yearly workbooks, on https://cdn.tesouro.gov.br, have one
sheet per maturity and hold fractions.
"""

import re
from datetime import date

import pandas as pd

from ingest.download.session import Request, Session, Source
from ingest.errors import BadInput
from ingest.landing.calendar import check_trading_days
from ingest.landing.parser import Parsed, check_not_fractions
from ingest.sources import ckan
from ingest.tables import edition, records, sheets
from ingest.tables.columns import Column, Day, Number, Style, Text
from ingest.tables.reader import read_sheet, read_table
from ingest.tables.text import fold, quoted
from ingest.translation import tr

_CSV_NAME = "precotaxatesourodireto.csv"
_CSV_PATH = (
    "/ckan/dataset/df56aa42-484a-4a59-8184-7676580c81e3"
    f"/resource/796d2059-14e9-44e3-80c9-2d9e30b405c1/download/{_CSV_NAME}"
)
_YEAR_BEFORE_CSV = 2004
_COUPON_BOND = "tesouro ipca com juros semestrais"
_RATES = ["buy_rate", "sell_rate"]
# A whole year has 246 to 254 trading days.
_SHORT_YEAR_DAYS = 240


def _rate_columns(kind: Number) -> list[Column]:
    return [
        Column(name, kind, (f"Taxa {side} Manha", f"Taxa {side} 9:00"), may_be_blank=True)
        for name, side in zip(_RATES, ("Compra", "Venda"), strict=True)
    ]


_CSV_COLUMNS = [
    Column("bond", Text(), ("Tipo Titulo",)),
    Column("maturity", Day(), ("Data Vencimento",)),
    Column("date", Day(), ("Data Base",)),
    *_rate_columns(Number(-30, 40, "percent")),
]
_SHEET_COLUMNS = [Column("date", Day(), ("Dia",)), *_rate_columns(Number(-0.3, 0.4, "fraction"))]


def _is_coupon_bond(cell: sheets.Cell) -> bool:
    name = fold(str(cell))
    if not name.startswith("tesouro "):
        raise BadInput(
            tr("column Tipo Titulo: {cell} is not a Tesouro Direto bond", cell=quoted(cell))
        )
    return name == _COUPON_BOND


def _check_not_cut(frame: pd.DataFrame) -> None:
    days = pd.Series([day.year for day in set(frame["date"])]).value_counts().sort_index()
    inner_years = days.iloc[1:-1]
    short = inner_years[inner_years < _SHORT_YEAR_DAYS]
    if len(frame) > 500 and len(inner_years) >= 3 and len(short) > len(inner_years) / 2:
        raise BadInput(
            tr(
                "it looks cut short: {count} of its {total} whole years lack trading days "
                "({year} has {days}; a year has 246 or more)",
                count=len(short),
                total=len(inner_years),
                year=short.index[0],
                days=short.iloc[0],
            )
        )


def _quotes(subject: str, frame: pd.DataFrame, notes: list[list[str]]) -> Parsed:
    """Half a quote is kept, so that its absence from the mean can be weighed."""
    lacking = frame[_RATES].isna()
    is_blank = lacking.all(axis=1) if edition.at_least(5) else lacking.any(axis=1)
    notes = notes + records.note_lacking(tr("rate for a bond"), [*frame.loc[is_blank, "date"]])
    return Parsed("ntnb", subject, frame[~is_blank], notes=notes)


def _parse_history(content: bytes) -> Parsed:
    table = read_table(content, _CSV_COLUMNS, keep=("bond", _is_coupon_bond), skips_strays=True)
    frame = table.frame.drop(columns="bond")
    table.refuse(frame["date"] > frame["maturity"], "date", tr("it is after the bond's maturity"))
    for name in _RATES:
        check_not_fractions(frame[name], table.headers[name])
    check_trading_days(frame)
    _check_not_cut(frame)
    return _quotes("history", frame, table.notes)


def _maturity(sheet: sheets.Sheet) -> date:
    for _, cells in list(sheet.rows)[:5]:
        if len(cells) > 1 and fold(str(cells[0])) == "vencimento":
            return Day().read(cells[1], Style())
    raise BadInput(tr("sheet '{name}': there is no Vencimento above the table", name=sheet.name))


def parse(content: bytes, _: str) -> Parsed:
    book = sheets.workbook_sheets(content) if sheets.is_workbook(content) else []
    bonds = [sheet for sheet in book if re.fullmatch(r"ntn ?b \d{6}", fold(sheet.name or ""))]
    if not bonds:
        return _parse_history(content)
    tables = [
        read_sheet(sheet, _SHEET_COLUMNS, skips_strays=edition.at_least(5)) for sheet in bonds
    ]
    frames = (t.frame.assign(maturity=_maturity(s)) for s, t in zip(bonds, tables, strict=True))
    frame = pd.concat(frames, ignore_index=True)
    quoted_days = frame.dropna(subset=_RATES)["date"]
    year = max(quoted_days).year if len(quoted_days) else ""
    strays = [note for table in tables for note in table.notes if note[0] == records.NOTE]
    return _quotes(f"workbook {year}", frame, strays)


def download(session: Session) -> None:
    def moved_to() -> str:
        dataset = "taxas-dos-titulos-ofertados-pelo-tesouro-direto"
        return ckan.resource_url(session, f"{session.base()}/ckan", dataset, _CSV_NAME)

    session.fetch(Request("history", _CSV_NAME, session.base() + _CSV_PATH, moved_to=moved_to))
    year = _YEAR_BEFORE_CSV
    if f"workbook {year}" not in session.landed_subjects:
        name = f"NTN-B_{year}.xls"
        path = f"/sistemas-internos/apex/producao/sistemas/sistd/{year}/{name}"
        url = session.base("tesouro_workbooks") + path
        # Only the rate of 2018 needs it, and ANEEL's workbook has those days too.
        session.fetch(Request(f"workbook {year}", name, url, optional=True))


SOURCE = Source(
    "tesouro",
    parse,
    download=download,
    addresses={
        "tesouro": "https://www.tesourotransparente.gov.br",
        "tesouro_workbooks": "https://cdn.tesouro.gov.br",
    },
    stale_after_days=20,
)
