"""What the price vendors share: the checks, and the price tables that analysts export.

A table is yfinance's export (three header rows) or has a date and a close. Without an adjusted
close, the close is taken as already adjusted for dividends, as yfinance's is by default.
"""

import re
from collections.abc import Sequence
from datetime import date

import pandas as pd

from ingest.errors import BadInput
from ingest.landing.parser import Parsed, check_range
from ingest.sources import listings
from ingest.tables.columns import CODE, Column, Day, Number, Style
from ingest.tables.reader import find_sheet, read_sheet
from ingest.tables.sheets import Cell, Row
from ingest.tables.text import fold

_LOWEST, _HIGHEST = 0.001, 1e7
_PRICE = Number(_LOWEST, _HIGHEST)
_NO_PRICE = frozenset({"", "-", "null", "nan"})
_ADJUSTED = ("adj close", "adjusted close", "fechamento ajustado")
_COLUMNS = [
    Column("date", Day(), ("date", "data", "datetime")),
    Column("close", _PRICE, ("close", "fechamento"), optional=True, blanks=_NO_PRICE),
    Column("adjusted_close", _PRICE, _ADJUSTED, optional=True, blanks=_NO_PRICE),
    Column("ticker", CODE, ("ticker", "symbol"), optional=True),
]
# The largest real daily move in the sample is PCG's 75%.
_LARGEST_DAILY_RATIO = 3.5


def ticker_from_name(name: str, _: bytes) -> str:
    """'AEE.csv' is AEE, and so is 'aee (2).csv'. With no known ticker in it, the whole stem."""
    words = fold(name.split(".")[0].replace("%5E", "")).upper().split()
    words = [word for word in words if word not in ("YAHOO", "YFINANCE", "TIINGO")]
    found = {ticker.lstrip("^") for ticker in listings.TICKERS}.intersection(words)
    ticker = found.pop() if len(found) == 1 else "_".join(words)
    return listings.INDEX if ticker == listings.INDEX[1:] else ticker


def checked(ticker: str, frame: pd.DataFrame) -> Parsed:
    frame = frame.astype({"adjusted_close": float, "traded_close": float, "split_ratio": float})
    frame = frame.dropna(subset="adjusted_close").sort_values("date").assign(ticker=ticker)
    for column in ("adjusted_close", "traded_close"):
        check_range(frame, column, _LOWEST, _HIGHEST, "as a price")
    if len(frame) and max(frame["date"]) > listings.DELISTED.get(ticker, date.max):
        raise BadInput(
            f"it has prices to {max(frame['date'])}, but the utility {ticker} was delisted in "
            f"{listings.DELISTED[ticker].year}: the ticker now belongs to another company"
        )
    moves = frame.assign(move=frame["adjusted_close"] / frame["adjusted_close"].shift())
    unit = "as the ratio to the close before: is a split unadjusted, or a decimal mark wrong?"
    check_range(moves, "move", 1 / _LARGEST_DAILY_RATIO, _LARGEST_DAILY_RATIO, unit)
    unlisted = [] if ticker in listings.TICKERS else [["ticker not among those fetched", ticker]]
    return Parsed("prices", ticker, frame, notes=unlisted)


def _flatten_yfinance(rows: list[Row]) -> tuple[list[Row], str | None]:
    """Turn the rows Price, Ticker and Date into one header, and give the ticker."""

    def label(cells: Sequence[Cell]) -> str:
        return fold(str(cells[0])) if cells else ""

    for n in range(min(len(rows) - 2, 10)):
        if [label(cells) for _, cells in rows[n : n + 3]] == ["price", "ticker", "date"]:
            tickers = {CODE.read(cell, Style()) for cell in rows[n + 1][1][1:] if str(cell).strip()}
            if len(tickers) != 1:
                raise BadInput(f"row {rows[n + 1][0]}: export one ticker per file")
            return [(rows[n][0], ["date", *rows[n][1][1:]]), *rows[n + 3 :]], str(tickers.pop())
    return rows, None


def parse_table(content: bytes, named_ticker: str) -> Parsed:
    sheet = find_sheet(content, _COLUMNS)
    sheet.rows, yfinance_ticker = _flatten_yfinance(list(sheet.rows))
    table = read_sheet(sheet, _COLUMNS)
    if not {"close", "adjusted_close"} & set(table.headers):
        raise BadInput("the header has a date but neither 'close' nor 'adj close'")
    tickers = set(table.frame["ticker"].dropna()) or {yfinance_ticker or named_ticker}
    if len(tickers) > 1:
        raise BadInput("column ticker: give one ticker per file")
    ticker = tickers.pop()
    if not re.fullmatch(r"\^[A-Z0-9]+|[A-Z]{1,5}", ticker):
        raise BadInput("nothing in it gives the ticker, so name the file after it, as in AEE.csv")
    adjusted = "adjusted_close" if "adjusted_close" in table.headers else "close"
    frame = table.frame[["row", "date"]].assign(
        adjusted_close=table.frame[adjusted], traded_close=None, split_ratio=1.0
    )
    parsed = checked(ticker, frame)
    parsed.notes += table.notes
    if adjusted == "close" and ticker != listings.INDEX:
        parsed.notes.append(["close taken as adjusted for dividends", ticker])
    return parsed
