"""What each of the analyst's tables must not say, though every cell of it can be read."""

from collections.abc import Callable, Iterable
from datetime import date

import pandas as pd

from ingest.errors import BadInput
from ingest.landing.parser import check_not_fractions
from ingest.store.analyst_tables import TABLES
from ingest.store.state import Row
from ingest.tables import edition
from ingest.tables.columns import Day, Number
from ingest.tables.reader import Table
from ingest.tables.text import fold
from ingest.translation import tr

_AS_PERCENT = tr("it looks like a fraction, but the column is in percent (6.07 for 6.07%)")


def _check_leverage(table: Table) -> None:
    ratio = table.frame["net_debt"] / table.frame["market_cap"]
    cause = tr("net debt over market cap is implausible. Are both in the same unit?")
    table.refuse(~ratio.between(-1, 20) | ((ratio != 0) & (ratio.abs() < 0.002)), "net_debt", cause)


def _check_utilities(table: Table) -> None:
    share = table.frame["td_share"]
    table.refuse((share > 0) & (share <= 0.01), "td_share", _AS_PERCENT)
    table.refuse(share.isna() & table.frame["cik"].isna(), "td_share", tr("it is empty"))
    named = table.frame[table.frame["cik"].notna()]
    # A firm may take a new ticker in a later year.
    one_firm = ["cik", "year"] if edition.at_least(5) else ["cik"]
    for same, other in ((["ticker"], "cik"), (one_firm, "ticker")):
        clash = named[other] != named.groupby(same)[other].transform("first")
        wrong = clash.reindex(table.frame.index, fill_value=False)
        table.refuse(
            wrong,
            other,
            tr("an earlier row gives that {same} another {other}", same=same[0], other=other),
        )


def _check_debentures(table: Table) -> None:
    rows = table.frame
    on_ipca, on_di = rows["index"] == "IPCA", rows["index"] == "DI"
    spread, share, stated = rows["spread"], rows["index_share"], rows["real_yield"]
    ends_first = rows["maturity_date"] <= rows["issue_date"]
    table.refuse(ends_first, "maturity_date", tr("it is not after the issue date"))
    table.refuse((share > 0) & (share < 0.5), "index_share", _AS_PERCENT)
    table.refuse((stated != 0) & (stated.abs() < 0.002), "real_yield", _AS_PERCENT)
    no_coupon = on_ipca & (spread.fillna(0) == 0) & stated.isna()
    table.refuse(no_coupon, "spread", tr("an IPCA issue needs its coupon"))
    bare_di = on_di & spread.isna() & (share.fillna(0).isin([0, 1])) & stated.isna()
    table.refuse(bare_di, "spread", tr("it is empty; write 0 if the issue pays plain DI"))
    too_small = (spread > 0) & ((on_ipca & (spread < 0.002)) | (spread < 0.0005))
    table.refuse(too_small, "spread", _AS_PERCENT)
    if edition.at_least(2):
        cause = tr("a real yield of 0 is not a known one. Leave it empty to have it computed")
        table.refuse(stated == 0, "real_yield", cause)


def _check_issuers(table: Table) -> None:
    rows = table.frame
    flag, segment = rows["transmission"], rows["segment"]
    table.refuse(
        flag.isna() & segment.isna(), "transmission", tr("give yes or no, or else a segment")
    )
    is_transmission = flag.where(segment.isna(), segment == "T")
    table.refuse(
        flag.notna() & (flag != is_transmission), "segment", tr("it contradicts the yes or no")
    )
    root = rows["cnpj"].map(lambda cnpj: cnpj[:8])
    for column, ruling in (("transmission", is_transmission), ("segment", segment)):
        clash = ruling.notna() & (ruling != ruling.groupby(root).transform("first"))
        table.refuse(clash, column, tr("an earlier row says the opposite of the same company"))


def _check_issuance_costs(table: Table) -> None:
    share = table.frame["cost"] / table.frame["amount"]
    cause = tr("the cost is implausible for the amount. Are both in the same unit of money?")
    # The dearest issue in ANEEL's list cost 6.4% of its amount. From 8%, a finding doubts a cost.
    highest = 0.095 if edition.at_least(2) else 0.2
    table.refuse((share > highest) | ((share > 0) & (share < 1e-5)), "cost", cause)


def _check_curves(table: Table) -> None:
    rows = table.frame
    check_not_fractions(rows["rate"], table.headers["rate"])
    table.refuse((rows["curve"] == "PRE") & (rows["rate"] < 0.005), "rate", _AS_PERCENT)
    if not edition.at_least(2):
        return
    terms, header = rows["calendar_days"], table.headers["calendar_days"]
    in_business_days = (terms % 21 == 0).all() and terms.nunique() > 2
    if fold(header) == "prazo" or in_business_days:
        raise BadInput(
            tr(
                "column {header} is ambiguous: its terms may be business days, as B3's often are. "
                "Give calendar days, under the header 'calendar_days' or 'dias corridos'",
                header=header,
            )
        )
    # Each curve and day alone: among thousands of good days, one bad day would pass.
    sizes = rows["rate"].abs().groupby([rows["date"], rows["curve"]])
    stray = (sizes.transform("median") > 0.04) & (terms > 180)
    tiny = (rows["rate"].abs() < 0.002) & (stray | (sizes.transform("max") < 0.002))
    table.refuse(tiny, "rate", _AS_PERCENT)
    huge = (rows["curve"] == "DIC") & (terms > 180) & (rows["rate"] > 0.25)
    table.refuse(huge, "rate", tr("it is implausible as a real rate"))


def _check_periods(table: Table) -> None:
    frame = table.frame
    starts, ends = (pd.to_datetime(frame[name]) for name in ("valid_from", "valid_to"))
    table.refuse(
        starts.dt.year != frame["year"],
        "valid_from",
        tr("a rate starts in its application year"),
    )
    table.refuse(
        (ends <= starts) | (ends.dt.year > frame["year"] + 1),
        "valid_to",
        tr("a rate ends after it starts, and no later than the next year"),
    )
    end_before = (frame["year"] - 1).map(dict(zip(frame["year"], ends, strict=True)))
    is_apart = starts - pd.to_datetime(end_before) != pd.Timedelta(days=1)
    table.refuse(
        end_before.notna() & is_apart,
        "valid_from",
        tr("a rate starts on the day after the previous year's ends. Change both rows together"),
    )


def _check_acts(table: Table) -> None:
    rows = table.frame
    table.refuse(rows["valid_to"] < rows["valid_from"], "valid_to", tr("it is before the start"))
    starts = pd.to_datetime(rows["valid_from"]).dt.year - rows["application_year"]
    table.refuse(~starts.isin([0, 1]), "valid_from", tr("a rate starts in its application year"))
    is_lower = rows["wacc_before_tax"] <= rows["wacc_after_tax"]
    table.refuse(is_lower, "wacc_before_tax", tr("it is not above the rate after tax"))


CHECKS: dict[str, Callable[[Table], None]] = {
    "leverage": _check_leverage,
    "utilities": _check_utilities,
    "periods": _check_periods,
    "acts": _check_acts,
    "debentures": _check_debentures,
    "issuers": _check_issuers,
    "issuance_costs": _check_issuance_costs,
    "curves": _check_curves,
}


def check_rows(name: str, rows: Iterable[Row]) -> None:
    """For rows that no one file holds. Raises `BadRow`."""
    if name not in CHECKS or not (rows := [*rows]):
        return
    frame = pd.DataFrame(rows, columns=[column.name for column in TABLES[name]])
    for column in TABLES[name]:
        if isinstance(column.kind, Day):
            frame[column.name] = [
                day and date.fromisoformat(day) for day in (r.get(column.name) for r in rows)
            ]
        elif isinstance(column.kind, Number):
            frame[column.name] = frame[column.name].astype(float)
    headers = {column.name: column.headers[0] for column in TABLES[name]}
    CHECKS[name](Table(frame.assign(row=range(2, len(rows) + 2)), headers, "", []))
