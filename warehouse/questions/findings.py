"""A year's findings and its settled years, in the words that every question uses."""

from ingest.translation import either, joined, tr
from transforms import citations
from transforms.catalog import RATES, Method
from warehouse import output
from warehouse.database import Database, Row

CONSTANT = "constant_differs"
_SINCE_THE_SEAL = ("differs_from_sealed", "act_differs", "rests_on_withdrawn", "broken_chain")


def message(finding: Row) -> str:
    return either(finding["message"], finding["message_pt"])


def line(finding: Row) -> str:
    facts = {"code": finding["code"], "message": message(finding), "accepted": finding["accepted"]}
    if not finding["blocking"]:
        return f"{output.word(finding['severity'])}: {message(finding)}"
    if finding["justified"]:
        return tr("justified ({code}): {message} Reason: {accepted}", **facts)
    if finding["accepted"]:
        return tr("accepted in the seal ({code}): {message} Reason: {accepted}", **facts)
    return tr("BLOCKING ({code}): {message}", **facts)


def lines(database: Database, method: Method, year: int) -> list[str]:
    return [line(finding) for finding in database.findings(method, year)]


def constants(database: Database, method: Method, year: int) -> list[str]:
    """Each constant that is not the regulation's, with since when and why."""
    return [message(row) for row in database.findings(method, year) if row["code"] == CONSTANT]


def settled_text(database: Database, method: Method, year: int) -> str:
    rows = database.ask("settled_years", method=method.name, year=year)
    parts = (
        tr(
            "{listed} by {citation}",
            listed=", ".join(map(str, row["years"])),
            citation=citations.readable(row["citation"]),
        )
        for row in rows
    )
    return (
        tr("Settled reference years: {parts}.", parts="; ".join(parts) or tr("none"))
        if method.is_rolling
        else ""
    )


def official_text(official: Row, with_days: bool = False) -> str:
    after, before = (official[name] for name in RATES)
    also = (
        tr(", {figure} before tax", figure=output.figure("wacc_before_tax", before))
        if before
        else ""
    )
    return tr(
        "In force for {application_year}: {figure} after tax{also}, by {source}.",
        application_year=tr("{valid_from} to {valid_to}", **official)
        if with_days
        else official["application_year"],
        figure=output.figure("wacc_after_tax", after),
        also=also,
        source=joined(
            ", ",
            dict.fromkeys(filter(None, (official["act"], citations.readable(official["source"])))),
        ),
    )


def about_the_seal(database: Database, method: Method, year: int) -> list[str]:
    """For a seal's tables: what is in force, and what has happened to the seal since."""
    today, seal = database.today, database.seal or {}
    query = "FROM rates_in_force WHERE method = ? AND application_year = ?"
    spans = today.rows(query, method.name, year)
    with_days = len(spans) > 1 or bool(seal.get("starts"))
    lines = [official_text(span, with_days) for span in spans]
    if seal["seal"] not in [span["seal"] for span in spans]:
        lines.append(
            tr("{year}@r{revision} is not in force.", year=year, revision=seal["revision"])
        )
    since = (row for row in today.findings(method, year) if row["code"] in _SINCE_THE_SEAL)
    return [*lines, *map(message, since)]
