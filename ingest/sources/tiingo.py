"""Tiingo: the second source of daily prices, with a free token and 50 requests an hour.

GET https://api.tiingo.com/tiingo/daily/AEE/prices?startDate=&endDate=, with the header
`Authorization: Token KEY`. `close` is as traded. The reply does not name its ticker, so a saved one
must be named after it. There are no indices: SPY stands in for the S&P 500.
"""

from datetime import date, timedelta
from urllib.parse import quote

import pandas as pd

from ingest.download.session import Request, Session, Source
from ingest.errors import BadInput
from ingest.landing.parser import Parsed, is_json, json_reply
from ingest.sources import listings, price_tables, prices


def parse(content: bytes, ticker: str) -> Parsed:
    if not is_json(content):
        return price_tables.parse(content, ticker)
    with json_reply(content) as reply:
        if isinstance(reply, dict):
            raise BadInput("Tiingo answered with an error instead of prices")
        rows = [
            (
                date.fromisoformat(bar["date"][:10]),
                bar["adjClose"],
                bar["close"],
                bar["splitFactor"],
            )
            for bar in reply
        ]
        columns = ["date", "adjusted_close", "traded_close", "split_ratio"]
        return prices.checked(ticker, pd.DataFrame(rows, columns=columns))


def download(session: Session) -> None:
    token = session.options.tiingo_token
    if not token:
        session.outcome.remarks.append("no token")
        session.outcome.advice = "Set WACC_TIINGO_TOKEN to have a second source of prices."
        return
    for ticker in (listings.INDEX_FUND, *(listings.firms(session.needs.firms) | listings.DELISTED)):
        end = listings.DELISTED.get(ticker, date.today())
        if ticker not in listings.DELISTED or ticker not in session.landed_subjects:
            query = f"startDate={listings.FIRST_STOCK_DAY}&endDate={end}"
            url = f"{session.base()}/tiingo/daily/{quote(ticker, safe='')}/prices?{query}"
            headers = {"Authorization": f"Token {token}"}
            request = Request(
                ticker,
                f"{ticker}.json",
                url,
                headers,
                optional=ticker in listings.DELISTED,
                may_delist=ticker != listings.INDEX_FUND,
                is_empty=lambda body: body.strip() == b"[]",
                good_for=timedelta(hours=6),
            )
            session.fetch(request)


SOURCE = Source(
    "tiingo",
    parse,
    price_tables.ticker_from_name,
    download=download,
    addresses={"tiingo": "https://api.tiingo.com"},
    stale_after_days=20,
)
