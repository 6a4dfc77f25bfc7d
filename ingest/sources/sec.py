"""SEC company facts: debt and cash in dollars, and share counts, as each filing stated them.

GET https://data.sec.gov/api/xbrl/companyfacts/CIK0001002910.json. It answers 403 unless the
User-Agent has a contact. A fact's date is `end`; its `fy` and `fp` belong to the filing.
Nothing is chosen or repaired here; every filing's value is landed.
"""

from datetime import date
from typing import Any

import pandas as pd

from ingest.download import advice
from ingest.download.http import USER_AGENT
from ingest.download.session import Request, Session, Source
from ingest.landing.parser import Parsed, json_reply
from ingest.sources import listings
from ingest.tables import edition, records
from ingest.translation import tr

_TAGS = {
    ("us-gaap", "USD"): (
        "LongTermDebtNoncurrent",
        "LongTermDebtAndCapitalLeaseObligations",
        "LongTermDebtCurrent",
        "OtherLongTermDebtCurrent",
        "LongTermDebtAndCapitalLeaseObligationsCurrent",
        "ShortTermBorrowings",
        "OtherShortTermBorrowings",
        "CommercialPaper",
        "NotesPayableCurrent",
        "NotesPayable",
        "NotesPayableToBankCurrent",
        "ShortTermBankLoansAndNotesPayable",
        "DebtCurrent",
        "CashAndCashEquivalentsAtCarryingValue",
        "Cash",
    ),
    ("us-gaap", "shares"): ("CommonStockSharesOutstanding",),
    ("dei", "shares"): ("EntityCommonStockSharesOutstanding",),
}
# The edition of the readers that first took a tag.
_SINCE = {"ShortTermBankLoansAndNotesPayable": 2, "DebtCurrent": 5}
NO_CONTACT = tr(
    "Give your contact: {how_to_set}.",
    how_to_set=advice.how_to_set("WACC_SEC_CONTACT", "Your Name you@example.org"),
)


def _subject(cik: int) -> str:
    """A firm that we do not list lands under its CIK, and the utilities table gives its ticker."""
    return next((name for name, known in listings.CIKS.items() if known == cik), f"CIK{cik:010d}")


def _facts_of(reply: dict[str, Any], taxonomy: str, tag: str, unit: str) -> list[Any]:
    of_tag = reply["facts"].get(taxonomy, {}).get(tag, {"units": {}})
    return list(of_tag["units"].get(unit, []))


def _row(tagged: tuple[str, dict[str, Any]]) -> tuple[str, date, date, float | None]:
    tag, fact = tagged
    value = None if fact["val"] is None else float(fact["val"])
    return tag, date.fromisoformat(fact["end"]), date.fromisoformat(fact["filed"]), value


def parse(content: bytes, _: str) -> Parsed:
    with json_reply(content) as reply:
        ticker = _subject(int(reply["cik"]))
        facts = [
            (tag, fact)
            for (taxonomy, unit), tags in _TAGS.items()
            for tag in tags
            if edition.at_least(_SINCE.get(tag, 1))
            for fact in _facts_of(reply, taxonomy, tag, unit)
        ]
        rows, notes = records.each_read(facts, _row)
        frame = pd.DataFrame(rows, columns=["tag", "date", "filed", "value"])
        frame = frame.astype({"value": float})
    # A filing and its amendment can share a day; the reply lists the amendment last.
    frame = frame.drop_duplicates(["tag", "date", "filed"], keep="last").assign(ticker=ticker)
    if ticker not in listings.CIKS:
        notes.append([tr("CIK not among those fetched"), ticker])
    return Parsed("sec_facts", ticker, frame, max(frame["filed"], default=None), notes)


def download(session: Session) -> None:
    contact = session.options.sec_contact
    if not contact:
        session.outcome.remarks.append(tr("SEC refuses requests that do not name a contact"))
        session.outcome.advice = NO_CONTACT
        return
    headers, requests = {"User-Agent": f"{USER_AGENT} {contact}"}, []
    for cik in dict.fromkeys(filter(None, listings.firms(session.needs.firms).values())):
        name = f"CIK{cik:010d}.json"
        url = f"{session.base()}/api/xbrl/companyfacts/{name}"
        requests.append(Request(_subject(cik), name, url, headers))
    session.fetch_all(requests)


SOURCE = Source(
    "sec", parse, download=download, addresses={"sec": "https://data.sec.gov"}, stale_after_days=150
)
