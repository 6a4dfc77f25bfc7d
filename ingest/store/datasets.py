"""The typed layout of each kind of landed Parquet file. Rates and shares are fractions."""

from typing import NamedTuple


class Dataset(NamedTuple):
    columns: dict[str, str]  # name -> SQL type
    key: tuple[str, ...]
    dated_by: str | None = "date"


TEXT, DATE, NUMBER, WHOLE, FLAG = "VARCHAR", "DATE", "DOUBLE", "INTEGER", "BOOLEAN"

_CURVE = {"date": DATE, "curve": TEXT, "calendar_days": WHOLE, "rate": NUMBER}
_CURVE_KEY = ("date", "curve", "calendar_days")
_TERMS = {
    "code": TEXT,
    "issuer": TEXT,
    "cnpj": TEXT,
    "issue_date": DATE,
    "maturity_date": DATE,
    "index": TEXT,
    "index_share": NUMBER,
    "spread": NUMBER,
    "incentivised": FLAG,
}

DATASETS = {
    "fred": Dataset({"series": TEXT, "date": DATE, "value": NUMBER}, ("series", "date")),
    "annual_returns": Dataset(
        {"date": DATE, "stock_return": NUMBER, "bond_return": NUMBER}, ("date",)
    ),
    "ntnb": Dataset(
        {"date": DATE, "maturity": DATE, "buy_rate": NUMBER, "sell_rate": NUMBER},
        ("date", "maturity"),
    ),
    "embi": Dataset({"date": DATE, "spread": NUMBER}, ("date",)),
    "prices": Dataset(
        {
            "ticker": TEXT,
            "date": DATE,
            "adjusted_close": NUMBER,
            "traded_close": NUMBER,
            "split_ratio": NUMBER,
        },
        ("ticker", "date"),
    ),
    "sec_facts": Dataset(
        {"ticker": TEXT, "tag": TEXT, "date": DATE, "filed": DATE, "value": NUMBER},
        ("ticker", "tag", "date", "filed"),
    ),
    "register": Dataset(_TERMS | {"ended": FLAG}, ("code", "cnpj", "issuer"), "issue_date"),
    "b3_curves": Dataset(_CURVE, _CURVE_KEY),
    "concession_holders": Dataset({"cnpj": TEXT, "name": TEXT}, ("cnpj", "name"), None),
    # The analyst's tables, each under its own name.
    "leverage": Dataset(
        {"ticker": TEXT, "date": DATE, "net_debt": NUMBER, "market_cap": NUMBER, "note": TEXT},
        ("ticker", "date"),
    ),
    "utilities": Dataset(
        {"ticker": TEXT, "year": WHOLE, "td_share": NUMBER, "note": TEXT}, ("ticker", "year"), None
    ),
    "debentures": Dataset(_TERMS | {"real_yield": NUMBER, "note": TEXT}, ("code",), "issue_date"),
    "issuers": Dataset({"cnpj": TEXT, "transmission": FLAG, "note": TEXT}, ("cnpj",), None),
    "issuance_costs": Dataset(
        {"code": TEXT, "amount": NUMBER, "cost": NUMBER, "note": TEXT}, ("code",), None
    ),
    "curves": Dataset(_CURVE | {"note": TEXT}, _CURVE_KEY),
    "overrides": Dataset(
        {
            "method": TEXT,
            "basis": TEXT,
            "year": WHOLE,
            "parameter": TEXT,
            "value": NUMBER,
            "reason": TEXT,
            "note": TEXT,
            "row": WHOLE,
        },
        ("method", "basis", "year", "parameter"),
        None,
    ),
}
