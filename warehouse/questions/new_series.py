"""The debentures issued in a rate's newest reference year, each with why it is in or out."""

from ingest.translation import tr
from transforms import citations
from transforms.catalog import Method
from warehouse import output
from warehouse.database import Database, Row


def of(database: Database, method: Method, year: int) -> list[Row]:
    return database.ask("new_series", method=method.name, year=year - 1)


def why(series: Row) -> str:
    curve = tr("; converted with the analyst's curves") if series["proxy_curve"] else ""
    reason = citations.readable(series["reason"])
    verdict = tr("in") if series["included"] else tr("out: {reason}", reason=reason)
    return tr(
        "{verdict}; segment by {issuer_reason}{curve}",
        verdict=verdict,
        issuer_reason=citations.readable(series["issuer_reason"]),
        curve=curve,
    )


def text(database: Database, method: Method, year: int, series: list[Row]) -> str:
    others = database.ask("other_series", method=method.name, year=year - 1)[0]["series"]
    table = output.Table(
        [tr("Code"), tr("Issued"), tr("Index"), tr("Real yield"), tr("Issuer"), tr("Why")],
        (
            [
                *(str(each[name] or "") for name in ("code", "issue_date", "index")),
                output.figure("debenture_yield", each["real_yield"]),
                each["issuer"][:28],
                why(each),
            ]
            for each in series
        ),
    ).text
    inside = sum(each["included"] for each in series)
    return tr(
        "New debentures of {year}: {inside} in, {count} out\n{table}\n{others} other debentures "
        "of that year are from issuers outside the segment. To change any of this, use the "
        "worksheet, or the tables issuers and sample_decisions.",
        year=year - 1,
        inside=inside,
        count=len(series) - inside,
        table=table,
        others=others,
    )
