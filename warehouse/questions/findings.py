"""A year's findings and its settled years, in the words that every question uses."""

from transforms.catalog import Method
from warehouse import output
from warehouse.database import Database, Row

CONSTANT = "constant_differs"


def line(finding: Row) -> str:
    if not finding["blocking"]:
        return f"{finding['severity']}: {finding['message']}"
    if finding["justified"]:
        return f"justified ({finding['code']}): {finding['message']} Reason: {finding['accepted']}"
    accepted = f" Accepted in the seal: {finding['accepted']}" if finding["accepted"] else ""
    return f"BLOCKING ({finding['code']}): {finding['message']}{accepted}"


def lines(database: Database, method: Method, year: int) -> list[str]:
    return [line(finding) for finding in database.findings(method, year)]


def constants(database: Database, method: Method, year: int) -> list[str]:
    """Each constant that is not the regulation's, with since when and why."""
    return [row["message"] for row in database.findings(method, year) if row["code"] == CONSTANT]


def settled_text(database: Database, method: Method, year: int) -> str:
    rows = database.ask("settled_years", method=method.name, year=year)
    parts = (f"{', '.join(map(str, row['years']))} by {row['citation']}" for row in rows)
    return f"Settled reference years: {'; '.join(parts) or 'none'}." if method.is_rolling else ""


def official_text(official: Row) -> str:
    after, before = (official[name] for name in ("wacc_after_tax", "wacc_before_tax"))
    also = f", {output.figure('wacc_before_tax', before)} before tax" if before else ""
    return (
        f"In force for {official['application_year']}: {output.figure('wacc_after_tax', after)} "
        f"after tax{also}, by {official['source']}."
    )
