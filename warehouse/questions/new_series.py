"""The debentures issued in a rate's newest reference year, each with why it is in or out."""

from transforms.catalog import Method
from warehouse import output
from warehouse.database import Database, Row


def of(database: Database, method: Method, year: int) -> list[Row]:
    return database.ask("new_series", method=method.name, year=year - 1)


def why(series: Row) -> str:
    curve = "; converted with the analyst's curves" if series["proxy_curve"] else ""
    verdict = "in" if series["included"] else f"out: {series['reason']}"
    return f"{verdict}; segment by {series['issuer_reason']}{curve}"


def text(database: Database, method: Method, year: int, series: list[Row]) -> str:
    others = database.ask("other_series", method=method.name, year=year - 1)[0]["series"]
    table = output.Table(
        ["Code", "Issued", "Index", "Real yield", "Issuer", "Why"],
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
    return (
        f"New debentures of {year - 1}: {inside} in, {len(series) - inside} out\n{table}\n"
        f"{others} other debentures of that year are from issuers outside the segment. To "
        "change any of this, use the worksheet, or the tables issuers and sample_decisions."
    )
