"""The typed layout of each kind of landed Parquet file. Rates and shares are fractions."""

from typing import NamedTuple

from ingest.store.analyst_tables import TABLES
from ingest.tables.columns import YES_NO, Column, Day, Number


class Dataset(NamedTuple):
    columns: dict[str, str]  # name -> SQL type
    key: tuple[str, ...]
    dated_by: str | None = "date"


TEXT, DATE, NUMBER, WHOLE, FLAG = "VARCHAR", "DATE", "DOUBLE", "INTEGER", "BOOLEAN"


def _type_of(column: Column) -> str:
    if isinstance(column.kind, Number):
        return WHOLE if column.kind.unit == "whole" else NUMBER
    return DATE if isinstance(column.kind, Day) else FLAG if column.kind is YES_NO else TEXT


def _table(name: str, *key: str, dated_by: str | None = None, **others: str) -> Dataset:
    return Dataset({each.name: _type_of(each) for each in TABLES[name]} | others, key, dated_by)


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
OFFERING = {"amount": NUMBER, "cvm_number": TEXT, "registered_on": DATE, "accrues_from": DATE}
_QUOTES = {"date": DATE, "maturity": DATE, "buy_rate": NUMBER, "sell_rate": NUMBER}
_LISTED = {
    "sheet_row": WHOLE,
    "code": TEXT,
    "issuer": TEXT,
    "issue_date": DATE,
    "maturity_date": DATE,
    "real_yield": NUMBER,
}

DATASETS = {
    "fred": Dataset({"series": TEXT, "date": DATE, "value": NUMBER}, ("series", "date")),
    "annual_returns": Dataset(
        {"date": DATE, "stock_return": NUMBER, "bond_return": NUMBER}, ("date",)
    ),
    "ntnb": Dataset(_QUOTES, ("date", "maturity")),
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
    "register": Dataset(
        _TERMS | {"ended": FLAG} | OFFERING | {"void_reason": TEXT},
        ("code", "cnpj", "issuer"),
        "issue_date",
    ),
    "cvm_offerings": Dataset(
        dict.fromkeys(("process", "request", "issuer", "cnpj"), TEXT)
        | {"filed_on": DATE, "is_issued": FLAG, "is_closed": FLAG, "covers_from": DATE},
        ("process",),
        "filed_on",
    ),
    "cvm_series": Dataset(
        {"process": TEXT, "position": WHOLE, "cvm_number": TEXT, "is_closed": FLAG}
        | {name: kind for name, kind in _TERMS.items() if name not in ("code", "issuer", "cnpj")}
        | {"other_spread": NUMBER, "amount": NUMBER, "rate_text": TEXT},
        ("process", "position"),
        None,
    ),
    "b3_curves": Dataset(
        {"date": DATE, "curve": TEXT, "calendar_days": WHOLE, "rate": NUMBER}, _CURVE_KEY
    ),
    "concession_holders": Dataset({"cnpj": TEXT, "name": TEXT}, ("cnpj", "name"), None),
    # ANEEL's workbook: its yearly figures, and their companions below.
    "workbook_figures": Dataset(
        {"basis": TEXT, "year": WHOLE, "parameter": TEXT, "value": NUMBER, "cell": TEXT}
        | {"sheet_row": WHOLE, "segment": TEXT, "cause": TEXT},
        ("basis", "year", "parameter"),
        None,
    ),
    "workbook_debentures": Dataset(
        _LISTED
        | {"segment": TEXT, "issue_year": WHOLE, "term_days": WHOLE, "index": TEXT}
        | dict.fromkeys(("index_share", "spread", "pre", "dic"), NUMBER),
        ("sheet_row",),
    ),
    "workbook_costs": Dataset(
        _LISTED
        | {"issuer_class": TEXT}
        | dict.fromkeys(("amount", "cost_share", "term_years", "yearly_cost"), NUMBER),
        ("sheet_row",),
    ),
    "workbook_quotes": Dataset({"sheet_row": WHOLE} | _QUOTES, ("sheet_row", "maturity")),
    "workbook_premium": Dataset(
        {"sheet_row": WHOLE, "date": DATE, "index_level": NUMBER, "bond_yield": NUMBER},
        ("sheet_row",),
    ),
    # The analyst's tables, each under its own name.
    "leverage": _table("leverage", "ticker", "date", dated_by="date"),
    "utilities": _table("utilities", "ticker", "year"),
    "debentures": _table("debentures", "code", dated_by="issue_date"),
    "issuers": _table("issuers", "cnpj"),
    "sample_decisions": _table("sample_decisions", "code"),
    "issuance_costs": _table("issuance_costs", "code"),
    "curves": _table("curves", *_CURVE_KEY, dated_by="date"),
    "overrides": _table("overrides", "method", "basis", "year", "parameter", row=WHOLE),
    "complete_years": _table("complete_years", "year"),
    "firm_decisions": _table("firm_decisions", "ticker", "year"),
    "confirmations": _table("confirmations", "step"),
    "periods": _table("periods", "year"),
    "acts": _table("acts", "segment", "application_year", "act"),
    "rules": _table("rules", "rule", "segment", "first_application_year", row=WHOLE),
    "justifications": _table("justifications", "code", "row_key"),
}
# Datasets that land from the same file as another.
COMPANIONS = {
    "workbook_figures": (
        "workbook_debentures",
        "workbook_costs",
        "workbook_quotes",
        "workbook_premium",
    )
}
