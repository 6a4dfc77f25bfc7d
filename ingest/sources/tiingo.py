"""Tiingo: the second source of daily prices, with a free token and 50 requests an hour.

GET https://api.tiingo.com/tiingo/daily/AEE/prices?startDate=&endDate=, with the header
`Authorization: Token KEY`. `close` is as traded. The reply does not name its ticker, so a saved one
must be named after it. There are no indices: SPY stands in for the S&P 500.
"""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any
from urllib.parse import quote

import pandas as pd

from ingest.download import advice
from ingest.download.session import Request, Session, Source
from ingest.errors import BadInput
from ingest.landing.parser import Parsed, is_json, json_reply
from ingest.sources import listings, price_tables, prices
from ingest.tables import edition, records
from ingest.translation import tr


def _bar(bar: dict[str, Any]) -> tuple[date, float, float | None, float | None]:
    day = date.fromisoformat(bar["date"][:10])
    adjusted = float(bar["adjClose"]) if edition.at_least(4) else bar["adjClose"]
    return day, adjusted, bar["close"], bar["splitFactor"]


def parse(content: bytes, ticker: str) -> Parsed:
    if not is_json(content):
        return price_tables.parse(content, ticker)
    with json_reply(content) as reply:
        if isinstance(reply, dict):
            raise BadInput(tr("Tiingo answered with an error instead of prices"))
        rows, notes = records.each_read(reply, _bar)
        columns = ["date", "adjusted_close", "traded_close", "split_ratio"]
        parsed = prices.checked(ticker, pd.DataFrame(rows, columns=columns))
    parsed.notes += notes
    return parsed


def _requests(session: Session) -> Iterator[Request]:
    for ticker in (listings.INDEX_FUND, *(listings.firms(session.needs.firms) | listings.DELISTED)):
        is_delisted = ticker in listings.DELISTED
        if is_delisted and ticker in session.landed_subjects:
            continue
        end = listings.DELISTED.get(ticker, date.today())
        query = f"startDate={listings.FIRST_STOCK_DAY}&endDate={end}"
        yield Request(
            ticker,
            f"{ticker}.json",
            f"{session.base()}/tiingo/daily/{quote(ticker, safe='')}/prices?{query}",
            {"Authorization": f"Token {session.options.tiingo_token}"},
            optional=is_delisted,
            may_delist=ticker != listings.INDEX_FUND,
            is_empty=lambda body: body.strip() == b"[]",
            good_for=timedelta(hours=6),
        )


def download(session: Session) -> None:
    if session.options.tiingo_token:
        session.fetch_all(_requests(session))
    else:
        session.outcome.remarks.append(tr("no token"))
        how = advice.how_to_set("WACC_TIINGO_TOKEN", "TOKEN")
        session.outcome.advice = tr(
            "For a second source of prices, give Tiingo's free token: {how}.", how=how
        )


SOURCE = Source(
    "tiingo",
    parse,
    price_tables.ticker_from_name,
    download=download,
    addresses={"tiingo": "https://api.tiingo.com"},
    stale_after_days=20,
)
