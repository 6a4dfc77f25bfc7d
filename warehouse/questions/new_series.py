"""The debentures issued in a rate's newest reference year, each with why it is in or out."""

from transforms.catalog import Method
from warehouse import output
from warehouse.database import Database, Row


def of(database: Database, method: Method, year: int) -> list[Row]:
    return database.rows(
        """
        FROM debenture_sample WHERE method = $1 AND reference_year = $2 AND issue_year = $2
        ORDER BY included DESC, issue_date, code
        """,
        *(method.name, year - 1),
    )


def why(series: Row) -> str:
    curve = "; converted with the analyst's curves" if series["proxy_curve"] else ""
    verdict = "in" if series["included"] else f"out: {series['reason']}"
    return f"{verdict}; segment by {series['issuer_reason']}{curve}"


def text(database: Database, year: int, series: list[Row]) -> str:
    (others,) = database.column(
        "SELECT count(DISTINCT code) FROM debentures "
        "WHERE year(issue_date) = ? AND NOT list_contains(?::VARCHAR[], code)",
        *(year - 1, [each["code"] for each in series]),
    )
    table = output.aligned(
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
    )
    inside = sum(each["included"] for each in series)
    return (
        f"New series of {year - 1}: {inside} in, {len(series) - inside} out\n{table}\n"
        f"{others} other series of that year are from issuers outside the segment. The issuers "
        "and sample_decisions tables change any of this."
    )
