"""The rates: one line a year, or one year laid out like the table of §23."""

from collections.abc import Sequence

from transforms import catalog
from transforms.catalog import Method
from warehouse import layout, output
from warehouse.database import Database, Row
from warehouse.output import Answer
from warehouse.questions import availability, preview

_STATUS = {
    "computed": "computed",
    "from_published": "from_published: rests on published components, for lack of raw data",
    "provisional": "PROVISIONAL: the last reference year is not fully covered, so it will change",
}


def _beside_published(name: str, ours: float, published: dict[str, Row]) -> list[str]:
    theirs = published[name]["value"] if name in published else None
    gap = None if theirs is None else ours - theirs
    return [output.figure(name, theirs), output.difference(name, gap)]


def finding_lines(database: Database, method: Method, year: int) -> list[str]:
    return [f"{row['severity']}: {row['message']}" for row in database.findings(method, year)]


def year_text(database: Database, method: Method, rate: Row) -> str:
    year = rate["application_year"]
    published, components = database.published(method, year), database.components(method, year)
    lines = []
    for section in layout.sections(rate):
        lines.append([section.en, "", "", "", ""])
        for name in section.figures:
            part = components.get(name)
            origin = part and ("provisional" if part["provisional"] else part["origin"])
            lines.append(
                [
                    f"  {catalog.figures()[name].en}",
                    output.figure(name, rate[name]),
                    *_beside_published(name, rate[name], published),
                    origin or "",
                ]
            )
    publisher = method.definition["published_by"]
    blocks = [
        f"{method.name}, application year {year}\nStatus: {_STATUS[rate['status']]}",
        output.aligned(["", "Ours", publisher, "Difference", "Origin"], lines),
    ]
    if sources := {row["source"] for row in published.values()}:
        blocks.append(f"{publisher}'s figures: {'; '.join(sorted(sources))}")
    if rate["status"] == "provisional":
        blocks.append(preview.text(database, method, year))
    if findings := finding_lines(database, method, year):
        blocks.append(f"Findings\n{output.bullets(findings)}")
    if rate["status"] == "from_published":
        blocks.append(availability.HOW_TO_GET_DATA)
    return "\n\n".join(blocks)


def _overview(database: Database, method: Method, rates: list[Row]) -> str:
    lines = []
    for rate in rates:
        year, name = rate["application_year"], layout.headline(rate)
        warnings = [row for row in database.findings(method, year) if row["severity"] == "warning"]
        overridden = any(row["code"] == "override" for row in warnings)
        lines.append(
            [
                str(year),
                rate["status"] + (" (override)" if overridden else ""),
                output.figure(name, rate[name]),
                *_beside_published(name, rate[name], database.published(method, year)),
                output.figure(name, rate["wacc_before_tax"]),
                str(len(warnings)),
            ]
        )
    header = ["Year", "Status", "After tax", method.definition["published_by"], "Difference"]
    table = output.aligned([*header, "Before tax", "Warnings"], lines)
    return f"{method.name} ({method.document}), real rates\n\n{table}"


def _overview_caveats(database: Database, method: Method, rates: list[Row]) -> list[str]:
    years = [rate["application_year"] for rate in rates]
    statuses = {rate["status"] for rate in rates}
    caveats = [_STATUS[status] + "." for status in sorted(statuses - {"computed"})]
    if "provisional" in statuses:
        caveats.append(preview.backtest_text(database, method))
    query = "SELECT DISTINCT message FROM findings WHERE method = ? AND code = 'anchored_premium'"
    caveats += database.column(query, method.name)
    lacking = []
    for year in range(min(years), max(years) + 1):
        rate = database.rate(method, year)
        if rate is None:
            lacking.append(str(year))
        if rate is None or (year in years and rate["status"] == "from_published"):
            has_data = database.column("FROM snapshots LIMIT 1")
            gaps = availability.gap_messages(database, method, year) if has_data else []
            caveats += [f"{year}: {gap}" for gap in gaps]
    if lacking:
        caveats.append(f"No rate for {', '.join(lacking)}: raw data is missing.")
    if lacking or "from_published" in statuses:
        caveats.append(availability.HOW_TO_GET_DATA)
    return [*caveats, "`wacc show YEAR` gives a year's components and findings."]


def show(database: Database, method: Method, years: Sequence[int] = ()) -> Answer:
    """Those of `years` that have a rate; every year when none is named."""
    rates = database.rows("FROM rates WHERE method = ? ORDER BY application_year", method.name)
    rates = [rate for rate in rates if not years or rate["application_year"] in years]
    if len(rates) == 1:
        caveats = finding_lines(database, method, rates[0]["application_year"])
        if rates[0]["status"] == "provisional":
            caveats.append(preview.backtest_text(database, method))
        return Answer(rates, year_text(database, method, rates[0]), caveats=caveats)
    if not rates:
        return Answer([])
    caveats = _overview_caveats(database, method, rates)
    text = f"{_overview(database, method, rates)}\n\n{output.bullets(caveats)}"
    return Answer(rates, text, caveats=caveats)
