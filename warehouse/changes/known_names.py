"""Whether a new row of the analyst's could do anything: it must name something that we know."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from functools import cached_property

from ingest.errors import UsageError, unknown
from ingest.tables.text import fold
from ingest.translation import joined, tr
from transforms import catalog
from warehouse.database import Database, Row

_DEBENTURES = (
    "SELECT code FROM debentures UNION SELECT alias FROM tickers "
    "UNION SELECT code FROM workbook_debentures UNION SELECT code FROM workbook_costs "
    "UNION SELECT code FROM sealed_series UNION SELECT code FROM sealed_costs"
)
_NO_REASON = ("nao", "no", "n", "sim", "yes", "s", "ok", "")
_ONE_LETTER_IN_THREE = 0.66
# Both of its rates have two decimals, and may have been cut short.
_ROUNDING_OF_AN_ACT = 0.0002


def _require(kind: str, name: str, valid: Iterable[str]) -> None:
    if name not in valid:
        raise unknown(kind, name, sorted(valid))


def require_a_reason(justification: Row) -> None:
    if fold(justification["reason"]) in _NO_REASON:
        raise UsageError(
            tr(
                "'{text}' is no reason. Say why the figure is right, or leave it empty",
                text=justification["reason"],
            )
        )


class KnownNames:
    """It judges a row only as it is entered. If what it names later goes, a finding says so."""

    def __init__(self, database: Database) -> None:
        self._database = database

    @cached_property
    def debentures(self) -> set[str]:
        return set(self._database.column(_DEBENTURES))

    @cached_property
    def _firms(self) -> set[str]:
        listed = catalog.method_named(catalog.DEFAULT_METHOD).definition["beta_firms"]
        return {*listed, *self._database.column("SELECT ticker FROM utilities")}

    @cached_property
    def _finding_keys(self) -> dict[str, list[str]]:
        query = "SELECT code, list(row_key) AS keys FROM finding_rows WHERE is_doubt GROUP BY 1"
        return {row["code"]: row["keys"] for row in self._database.rows(query)}

    def _refuse_a_slip(self, ticker: str) -> None:
        near = get_close_matches(ticker, sorted(self._firms), cutoff=_ONE_LETTER_IN_THREE)
        if near and not self._database.column("FROM prices WHERE ticker = ? LIMIT 1", ticker):
            raise UsageError(
                tr(
                    "{ticker} is no firm that we know. Is it {near}? If it is a new firm, give "
                    "its CIK too",
                    ticker=ticker,
                    near=joined(tr(" or "), near),
                )
            )

    def _refuse_rates_at_odds(self, act: Row) -> None:
        method = catalog.method_called(act["segment"])
        ours = self._database.rate(method, int(act["application_year"]))
        after, before = (act[name] for name in catalog.RATES)
        if ours and before and abs(before * (1 - ours["tax_rate"]) - after) > _ROUNDING_OF_AN_ACT:
            raise UsageError(
                tr(
                    "{act}: {after:.2%} after tax cannot be {before:.2%} before a tax of "
                    "{tax:.2%}. Check both rates. If the act does say so, leave out the rate "
                    "before tax",
                    act=act["act"],
                    after=after,
                    before=before,
                    tax=ours["tax_rate"],
                )
            )

    def check(self, table: str, row: Row) -> None:
        match table:
            # Before any list or register is here, only a finding can judge a code.
            case "sample_decisions" | "issuance_costs" if self.debentures:
                _require(tr("debenture"), row["code"], self.debentures)
            case "firm_decisions" | "leverage":
                _require(tr("ticker"), row["ticker"], self._firms)
            case "utilities" if not row["cik"] and row["ticker"] not in self._firms:
                self._refuse_a_slip(row["ticker"])
            case "acts":
                self._refuse_rates_at_odds(row)
            case "justifications":
                require_a_reason(row)
                _require(tr("blocking finding"), row["code"], self._finding_keys)
                _require("row_key", row["row_key"], set(self._finding_keys[row["code"]]))
            case "confirmations":
                steps = {name for each in catalog.rolling_methods() for name in each.steps}
                _require(tr("step"), row["step"], steps)
                if not re.match(r"(?!nao\b).*[1-9]", fold(row["paragraph"])):
                    raise UsageError(
                        tr(
                            "'{text}' cites no paragraph. Cite one, as in PRORET 2.4, §12. If the "
                            "text does not state this step, leave it unconfirmed",
                            text=row["paragraph"],
                        )
                    )
