"""A year in a few lines: both rates, and what stops the dispatch."""

from ingest.translation import tr
from transforms import catalog
from transforms.catalog import RATES
from warehouse import output
from warehouse.database import Database
from warehouse.questions import findings, preview
from warehouse.questions.left import Left


def rates(database: Database, year: int) -> list[str]:
    lines = []
    for method in catalog.dispatch_methods(year):
        segment, rate = method.heading, database.rate(method, year)
        if not rate:
            lines.append(
                tr(
                    "{segment}, {year}: no rate, because data is missing.",
                    segment=segment,
                    year=year,
                )
            )
            continue
        after, before = (output.figure(n, rate[n]) for n in RATES)
        status = output.word(rate["status"])
        if database.pending(method, year):
            status = tr("{status}, but blocked", status=status)
        lines.append(
            tr(
                "{segment}, {year}: {after} after tax, {before} before tax ({status}).",
                segment=segment,
                year=year,
                after=after,
                before=before,
                status=status,
            )
        )
        if official := database.official(method, year):
            lines.append(
                tr(
                    "  That is from today's data. {official}",
                    official=findings.official_text(official),
                )
            )
        if rate["status"] == "provisional":
            lines.append(f"  {preview.range_text(database, method, year)}")
    return lines


def text(database: Database, year: int) -> str:
    more = tr("`wacc show {year}` gives the components and the other findings.", year=year)
    return "\n".join([*rates(database, year), "", Left(database, year).text, more])
