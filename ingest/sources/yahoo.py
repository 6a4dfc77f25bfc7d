"""Yahoo's chart API: daily prices. Unofficial, and for personal use by its terms.

GET https://query2.finance.yahoo.com/v8/finance/chart/AEE?period1=&period2=&interval=1d. Never
`range=max`, which returns monthly bars. `close` is adjusted for later splits and spin-offs, and
`adjclose` for dividends too. A delisted symbol gets 404, even for the days when it traded.
"""

from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from math import prod
from typing import Any
from urllib.parse import quote
from zoneinfo import ZoneInfo

import pandas as pd

from ingest.download.session import Request, Session, Source
from ingest.errors import BadInput
from ingest.landing.parser import Parsed, is_json, json_reply
from ingest.sources import listings, price_tables, prices
from ingest.translation import tr


def _is_intraday(meta: dict[str, Any], stamp: int) -> bool:
    hours = meta.get("currentTradingPeriod", {}).get("regular")
    return bool(hours and stamp >= hours["start"] and meta["regularMarketTime"] < hours["end"])


def _parse_chart(chart: dict[str, Any]) -> Parsed:
    meta = chart["meta"]
    if meta["dataGranularity"] != "1d":
        raise BadInput(
            tr(
                "it has {frequency} bars, not daily ones",
                frequency=meta["dataGranularity"],
            )
        )
    if meta.get("currency") not in (None, "USD"):
        raise BadInput(tr("its prices are in {currency}, not USD", currency=meta["currency"]))
    if not chart.get("timestamp"):
        raise BadInput(tr("it has no prices for {symbol}", symbol=meta["symbol"]))
    zone = ZoneInfo(meta["exchangeTimezoneName"])

    def day_of(stamp: int) -> date:
        return (datetime.fromtimestamp(0, UTC) + timedelta(seconds=stamp)).astimezone(zone).date()

    splits = {
        day_of(split["date"]): split["numerator"] / split["denominator"]
        for split in chart.get("events", {}).get("splits", {}).values()
    }
    closes = chart["indicators"]["quote"][0]["close"]
    # An index pays no dividend, so its close needs no adjustment, and Yahoo may give none.
    is_own_adjustment = meta["symbol"] == listings.INDEX and "adjclose" not in chart["indicators"]
    adjusted_closes = (
        closes if is_own_adjustment else chart["indicators"]["adjclose"][0]["adjclose"]
    )
    rows: dict[date, tuple[object, ...]] = {}  # by day: the live quote can repeat the last one
    for stamp, adjusted, close in zip(chart["timestamp"], adjusted_closes, closes, strict=True):
        if _is_intraday(meta, stamp):
            continue
        day = day_of(stamp)
        if adjusted is None:
            rows.setdefault(day, (day, None, None, None))
        else:
            later_splits = prod(ratio for split_day, ratio in splits.items() if split_day > day)
            traded = None if close is None else float(close) * later_splits
            rows[day] = (day, float(adjusted), traded, splits.get(day, 1.0))
    columns = ["date", "adjusted_close", "traded_close", "split_ratio"]
    parsed = prices.checked(str(meta["symbol"]), pd.DataFrame(rows.values(), columns=columns))
    if meta.get("firstTradeDate") is not None:
        parsed.listed_since = day_of(meta["firstTradeDate"])
    return parsed


def parse(content: bytes, named_ticker: str) -> Parsed:
    if not is_json(content):
        return price_tables.parse(content, named_ticker)
    with json_reply(content) as reply:
        if error := reply["chart"].get("error"):
            raise BadInput(
                tr("Yahoo answered with an error: {error}", error=error.get("description"))
            )
        return _parse_chart(reply["chart"]["result"][0])


def _seconds(day: date) -> int:
    return (day - date(1970, 1, 1)).days * 86_400


def _requests(session: Session) -> Iterator[Request]:
    for ticker in (listings.INDEX, *listings.firms(session.needs.firms)):
        start = listings.FIRST_INDEX_DAY if ticker == listings.INDEX else listings.FIRST_STOCK_DAY
        url = (
            f"{session.base()}/v8/finance/chart/{quote(ticker, safe='')}?period1={_seconds(start)}"
            f"&period2={_seconds(date.today() + timedelta(days=1))}&interval=1d&events=div%7Csplit"
        )
        name = ticker.lstrip("^")
        by_hand = tr(
            "Or give the second vendor's free token, in WACC_TIINGO_TOKEN. Or export each ticker "
            'with yfinance.download("{ticker}", start="{start}", auto_adjust=False, '
            'actions=True).to_csv("{name}.csv") and run: wacc add yahoo {name}.csv',
            ticker=ticker,
            start=start,
            name=name,
        )
        yield Request(
            ticker,
            f"{name}.json",
            url,
            may_delist=ticker != listings.INDEX,
            is_empty=lambda body: (
                b'"meta"' in body and b'"timestamp"' not in body and body.rstrip().endswith(b"}}")
            ),
            by_hand=by_hand,
            good_for=timedelta(hours=6),  # it shuts a client out after some 40 requests
        )


def download(session: Session) -> None:
    session.fetch_all(_requests(session))


def _ticker_from_name(name: str, content: bytes) -> str:
    return "" if is_json(content) else price_tables.ticker_from_name(name, content)


SOURCE = Source(
    "yahoo",
    parse,
    _ticker_from_name,
    download=download,
    addresses={"yahoo": "https://query2.finance.yahoo.com"},
    stale_after_days=20,
)
