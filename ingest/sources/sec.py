"""SEC company facts: debt and cash in dollars, and share counts, as each filing stated them.

GET https://data.sec.gov/api/xbrl/companyfacts/CIK0001002910.json. It answers 403 unless the
User-Agent has a contact. A fact's date is `end`; its `fy` and `fp` belong to the filing.
Nothing is chosen or repaired here; every filing's value is landed.
"""

from datetime import date

import pandas as pd

from ingest.download.http import USER_AGENT
from ingest.download.session import Request, Session, Source
from ingest.errors import BadInput
from ingest.landing.parser import Parsed, json_reply
from ingest.sources import listings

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
        "CashAndCashEquivalentsAtCarryingValue",
        "Cash",
    ),
    ("us-gaap", "shares"): ("CommonStockSharesOutstanding",),
    ("dei", "shares"): ("EntityCommonStockSharesOutstanding",),
}


def parse(content: bytes, _: str) -> Parsed:
    with json_reply(content) as reply:
        ticker = {cik: name for name, cik in listings.CIKS.items()}.get(int(reply["cik"]))
        if ticker is None:
            raise BadInput(f"CIK {reply['cik']} is not a listed utility's; use the leverage table")
        rows = [
            (tag, date.fromisoformat(fact["end"]), date.fromisoformat(fact["filed"]), fact["val"])
            for (taxonomy, unit), tags in _TAGS.items()
            for tag in tags
            for fact in reply["facts"]
            .get(taxonomy, {})
            .get(tag, {"units": {}})["units"]
            .get(unit, [])
        ]
        frame = pd.DataFrame(rows, columns=["tag", "date", "filed", "value"]).astype(
            {"value": float}
        )
    # A filing and its amendment can share a day; the reply lists the amendment last.
    frame = frame.drop_duplicates(["tag", "date", "filed"], keep="last").assign(ticker=ticker)
    return Parsed("sec_facts", ticker, frame, vintage=max(frame["filed"], default=None))


def download(session: Session) -> None:
    contact = session.options.sec_contact
    if not contact:
        session.outcome.remarks.append("SEC refuses requests that do not name a contact")
        session.outcome.advice = 'Set WACC_SEC_CONTACT="Your Name you@example.org" and run again.'
        return
    for ticker, cik in listings.CIKS.items():
        name = f"CIK{cik:010d}.json"
        url = f"{session.base()}/api/xbrl/companyfacts/{name}"
        session.fetch(Request(ticker, name, url, {"User-Agent": f"{USER_AGENT} {contact}"}))


SOURCE = Source(
    "sec", parse, download=download, addresses={"sec": "https://data.sec.gov"}, stale_after_days=150
)
