"""The tables of prices that analysts export: yfinance's, Nasdaq's, Stooq's, Tiingo's and the like.

A table has a date and a close. Without an adjusted close, the close is taken as already adjusted
for dividends, as yfinance's is by default. Beside one, the close gives the price as traded.
"""

import re
from collections.abc import Sequence

import pandas as pd

from ingest.errors import BadInput
from ingest.landing.parser import Parsed
from ingest.sources import listings, prices
from ingest.tables import edition
from ingest.tables.columns import CODE, Column, Day, Number, Style
from ingest.tables.reader import Table, find_sheet, read_sheet
from ingest.tables.sheets import HEADER_SEARCH_ROWS, Cell, Row
from ingest.tables.text import fold
from ingest.translation import tr

# Of 71.151 and 71,151, only the first is a share's price.
_PRICE = Number(prices.LOWEST, prices.HIGHEST, prefers_smaller=True)
_RATIO = Number(0, 1000, prefers_smaller=True)
_DAYS_TO_A_DIVIDEND = 130
_NO_PRICE = frozenset({"", "-", "null", "nan"})
_DATE = ("date", "data", "datetime", "dates")
_CLOSE = ("close", "fechamento")
_ADJUSTED = ("adj close", "adjusted close", "fechamento ajustado")
_NOISE = (
    "YAHOO YFINANCE TIINGO STOOQ NASDAQ NYSE US DAILY DATA PRICE PRICES QUOTE QUOTES STOCK CLOSE "
    "ADJ COPY COPIA OF DE NEW NOVO FINAL TO FROM"
)


def _columns() -> list[Column]:
    def price(name: str, headers: tuple[str, ...], kind: Number = _PRICE) -> Column:
        return Column(name, kind, headers, optional=True, blanks=_NO_PRICE)

    reads_splits = edition.at_least(2)
    return [
        Column("date", Day(), _DATE),
        price("close", _CLOSE),
        price("adjusted_close", _ADJUSTED),
        Column("ticker", CODE, ("ticker", "symbol"), optional=True),
        price("splits", ("stock splits",) if reads_splits else (), _RATIO),
        price("split_factor", ("split factor",) if reads_splits else (), _RATIO),
    ]


def ticker_from_name(name: str, _: bytes) -> str:
    """'AEE.csv' is AEE, and so are 'aee (2).csv' and Stooq's 'aee_us_d.csv'."""
    stem = re.sub(r"\bus [dwmqy]\b", "", fold(name.split(".")[0].replace("%5E", "")))
    words = [word for word in stem.upper().split() if word not in _NOISE.split()]
    alike = [word for word in words if re.fullmatch(r"[A-Z]{1,5}|SP500TR", word)]
    known = {word for word in alike if word in listings.TICKERS or f"^{word}" in listings.TICKERS}
    # Among other words, D or ES may be a word too.
    sure = {word for word in known if len(word) > 2 or word == alike[0]}
    if len(sure) == len(known) == 1:
        ticker = sure.pop()
    else:
        ticker = alike[0] if len(alike) == 1 and words[0] == alike[0] else "_".join(words)
    return listings.INDEX if ticker == listings.INDEX[1:] else ticker


def _flatten_yfinance(rows: list[Row]) -> tuple[list[Row], str | None]:
    """Turn the rows Price, Ticker and Date into one header, and give the ticker."""

    def label(cells: Sequence[Cell]) -> str:
        return fold(str(cells[0])) if cells else ""

    for n in range(min(len(rows) - 2, 10)):
        if [label(cells) for _, cells in rows[n : n + 3]] == ["price", "ticker", "date"]:
            tickers = {CODE.read(cell, Style()) for cell in rows[n + 1][1][1:] if str(cell).strip()}
            if len(tickers) != 1:
                raise BadInput(tr("row {rows}: export one ticker per file", rows=rows[n + 1][0]))
            return [(rows[n][0], ["date", *rows[n][1][1:]]), *rows[n + 3 :]], str(tickers.pop())
    return rows, None


def _name_closes(rows: list[Row]) -> None:
    """Vendors spell them in many ways, and to miss an adjusted close is to use the other."""

    def known_name(cell: Cell, has_close: bool) -> Cell:
        name = fold(str(cell))
        if re.search("open|high|low|vol|factor|abertura|max|min|fator", name):
            return cell
        if re.search("adj|ajust|tot(al)? return", name):
            return _ADJUSTED[0]
        is_close = re.search(r"\b(close|closing|last|ultimo|fechamento|^price$)\b", name)
        return _CLOSE[0] if is_close and not has_close else cell

    for n, (number, cells) in enumerate(rows[:HEADER_SEARCH_ROWS]):
        names = {fold(str(cell)) for cell in cells}
        if names.intersection(_DATE):
            has_close = not names.isdisjoint(_CLOSE)
            rows[n] = (number, [known_name(cell, has_close) for cell in cells])
            return


def _closes(table: Table) -> pd.DataFrame:
    rows, has = table.frame.sort_values("date"), table.headers
    adjusted = rows["adjusted_close" if "adjusted_close" in has else "close"]
    frame = rows[["row", "date"]].assign(adjusted_close=adjusted, traded_close=None, split_ratio=1)
    if not (edition.at_least(2) and "adjusted_close" in has and "close" in has):
        return frame
    if edition.at_least(3) and len(rows) > _DAYS_TO_A_DIVIDEND and rows["close"].equals(adjusted):
        return frame  # the close is the adjusted one again, and not the price as traded
    if "split_factor" in has:  # Tiingo's close is as traded
        return frame.assign(traded_close=rows["close"], split_ratio=rows["split_factor"].fillna(1))
    if "splits" not in has:  # NULL says that the splits are not known
        return frame.assign(traded_close=rows["close"], split_ratio=None)
    ratios = rows["splits"].fillna(0).replace(0, 1)
    later = ratios[::-1].cumprod()[::-1] / ratios  # Yahoo's close is adjusted for later splits
    return frame.assign(traded_close=rows["close"] * later, split_ratio=ratios)


def parse(content: bytes, named_ticker: str) -> Parsed:
    columns = _columns()
    sheet = find_sheet(content, columns)
    rows, yfinance_ticker = _flatten_yfinance(list(sheet.rows))
    if edition.at_least(2):
        _name_closes(rows)
    sheet.rows = rows
    table = read_sheet(sheet, columns)
    if not {"close", "adjusted_close"} & set(table.headers):
        raise BadInput(tr("the header has a date but neither 'close' nor 'adj close'"))
    tickers = set(table.frame["ticker"].dropna()) or {yfinance_ticker or named_ticker}
    if len(tickers) > 1:
        raise BadInput(tr("column ticker: give one ticker per file"))
    ticker = tickers.pop()
    if not re.fullmatch(r"\^[A-Z0-9]+|[A-Z]{1,5}", ticker):
        raise BadInput(
            tr("nothing in it gives the ticker, so name the file after it, as in AEE.csv")
        )
    parsed = prices.checked(ticker, _closes(table))
    parsed.notes += table.notes
    if "adjusted_close" not in table.headers and ticker != listings.INDEX:
        parsed.notes.append([tr("close taken as adjusted for dividends"), ticker])
    return parsed
