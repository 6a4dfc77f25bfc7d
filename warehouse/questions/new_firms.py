"""US firms that the analyst added, and that cannot count in the beta until their data is here."""

from typing import NamedTuple

from ingest.translation import joined, tr
from transforms import catalog
from warehouse.database import Database


class Waiting(NamedTuple):
    for_prices: list[str]
    for_filings: list[str]
    without_cik: list[str]

    @property
    def text(self) -> str:
        lacking = []
        if self.for_prices:
            lacking.append(tr("the prices of {listed}", listed=", ".join(self.for_prices)))
        if self.for_filings:
            lacking.append(tr("the SEC filings of {listed}", listed=", ".join(self.for_filings)))
        if not lacking:
            return ""
        needs_cik = (
            tr(" Filings need the firm's cik in the utilities table.") if self.without_cik else ""
        )
        return tr(
            "Still to be fetched, with `wacc run`: {lacking}.{needs_cik}",
            lacking=joined(tr(" and "), lacking),
            needs_cik=needs_cik,
        )


def waiting(database: Database) -> Waiting:
    method = catalog.method_named(catalog.DEFAULT_METHOD)
    least_share = min(
        row["value"] for row in database.dated_rules(method) if row["parameter"] == "min_td_share"
    )
    rows = database.ask(
        "new_firms", listed=method.definition["beta_firms"], least_share=least_share
    )
    return Waiting(
        [row["ticker"] for row in rows if row["lacks_prices"]],
        [row["ticker"] for row in rows if row["lacks_leverage"]],
        [row["ticker"] for row in rows if row["lacks_leverage"] and not row["has_cik"]],
    )
