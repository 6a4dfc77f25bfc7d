"""A year's findings and its settled years, in the words that every question uses."""

from ingest.speech import either, tr
from transforms import citations
from transforms.catalog import Method
from warehouse import output
from warehouse.database import Database, Row

CONSTANT = "constant_differs"


def message(finding: Row) -> str:
    return either(finding["message"], finding["message_pt"])


def line(finding: Row) -> str:
    if not finding["blocking"]:
        return f"{output.word(finding['severity'])}: {message(finding)}"
    if finding["justified"]:
        return tr(
            "justified ({code}): {message} Reason: {accepted}",
            code=finding["code"],
            message=message(finding),
            accepted=finding["accepted"],
        )
    accepted = (
        tr(" Accepted in the seal: {accepted}", accepted=finding["accepted"])
        if finding["accepted"]
        else ""
    )
    return tr(
        "BLOCKING ({code}): {message}{accepted}",
        code=finding["code"],
        message=message(finding),
        accepted=accepted,
    )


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


def official_text(official: Row) -> str:
    after, before = (official[name] for name in ("wacc_after_tax", "wacc_before_tax"))
    also = (
        tr(", {figure} before tax", figure=output.figure("wacc_before_tax", before))
        if before
        else ""
    )
    return tr(
        "In force for {application_year}: {figure} after tax{also}, by {source}.",
        application_year=official["application_year"],
        figure=output.figure("wacc_after_tax", after),
        also=also,
        source=citations.readable(official["source"]),
    )
