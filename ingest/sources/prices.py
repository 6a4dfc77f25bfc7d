"""The checks that every vendor's prices must pass."""

from datetime import date

import pandas as pd

from ingest.errors import BadInput
from ingest.landing.calendar import check_trading_days
from ingest.landing.parser import Parsed, check_range
from ingest.sources import listings
from ingest.tables import edition, records
from ingest.translation import tr

LOWEST, HIGHEST = 0.001, 1e7
# The largest real daily move in the sample is PCG's 75%.
_LARGEST_DAILY_RATIO = 3.5
# The S&P 500 price index at the end of each year from 2004. The total return index is far above it.
_PRICE_INDEX = dict(
    enumerate(
        (
            *(1211.92, 1248.29, 1418.30, 1468.36, 903.25, 1115.10, 1257.64, 1257.60, 1426.19),
            *(1848.36, 2058.90, 2043.94, 2238.83, 2673.61, 2506.85, 3230.78, 3756.07, 4766.18),
            *(3839.50, 4769.83, 5881.63, 6845.50),
        ),
        2004,
    )
)


def _check_is_total_return(frame: pd.DataFrame) -> None:
    days, closes = frame["date"], frame["adjusted_close"]
    year_ends = {
        day.year: close for day, close in zip(days, closes, strict=True) if day.month == 12
    }
    alike = [
        abs(close / _PRICE_INDEX[y] - 1) < 1e-3
        for y, close in year_ends.items()
        if y in _PRICE_INDEX
    ]
    if sum(alike) > len(alike) / 2 or min(days, default=date.max) < date(1987, 12, 31):
        raise BadInput(
            tr("it is the S&P 500 price index, which lacks the dividends. Export ^SP500TR")
        )


def checked(ticker: str, frame: pd.DataFrame) -> Parsed:
    frame = frame.astype({"adjusted_close": float, "traded_close": float, "split_ratio": float})
    notes = records.note_lacking(
        tr("closing price"), [*frame.loc[frame["adjusted_close"].isna(), "date"]]
    )
    frame = frame.dropna(subset="adjusted_close").sort_values("date").assign(ticker=ticker)
    for column in ("adjusted_close", "traded_close"):
        check_range(frame, column, LOWEST, HIGHEST, tr("as a price"))
    if ticker == listings.INDEX and edition.at_least(2):
        _check_is_total_return(frame)
    if len(frame) and max(frame["date"]) > listings.DELISTED.get(ticker, date.max):
        raise BadInput(
            tr(
                "it has prices to {date}, but the utility {ticker} was delisted in {year}: the "
                "ticker now belongs to another company",
                date=max(frame["date"]),
                ticker=ticker,
                year=listings.DELISTED[ticker].year,
            )
        )
    check_trading_days(frame)
    moves = frame.assign(move=frame["adjusted_close"] / frame["adjusted_close"].shift())
    unit = tr("as the ratio to the close before: is a split unadjusted, or a decimal mark wrong?")
    check_range(moves, "move", 1 / _LARGEST_DAILY_RATIO, _LARGEST_DAILY_RATIO, unit)
    if ticker not in listings.TICKERS:
        notes = [*notes, [tr("ticker not among those fetched"), ticker]]
    return Parsed("prices", ticker, frame, notes=notes)
