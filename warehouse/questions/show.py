"""The rates: one line a year, or one year laid out like the table of §23."""

from collections.abc import Sequence

from ingest.translation import either, tr
from transforms import catalog, citations
from transforms.catalog import Method
from warehouse import output
from warehouse.database import Database, Row
from warehouse.output import Answer
from warehouse.questions import availability, entries, finding_lists, findings, preview, standing

_STATUS = {
    "computed": tr("computed (the newest reference year was calculated from complete data)"),
    "from_published": tr(
        "from_published: data is missing, so published components stand in for it"
    ),
    "provisional": tr(
        "PROVISIONAL: the last reference year is not fully covered, so it will change"
    ),
}
_IN_FORCE = tr(
    "In force is the rate that the dispatch or your seal fixed. Recomputed is ours, from today's "
    "data."
)
_DIFFERENCE = tr(
    "Difference is ours less the figure that ANEEL or the press published, in basis points "
    "(hundredths of 1%). Some of those, such as 2018's, have only two decimals."
)
_SAID_ONCE = ("anchored_premium", "reconstructed", "no_workbook")


def _beside_published(name: str, ours: float, published: dict[str, Row]) -> list[str]:
    if name not in published:
        return ["", ""]
    theirs = published[name]
    return [output.figure(name, theirs["printed"]), output.difference(name, ours - theirs["value"])]


def _status(database: Database, method: Method, rate: Row) -> str:
    by_hand = database.set_by_hand(method, rate["application_year"])
    if rate["status"] == "computed" and database.pending(method, rate["application_year"]):
        return tr("computed, but BLOCKED: a finding doubts it, so do not rely on it")
    if by_hand and rate["status"] == "computed":
        return tr(
            "computed, but with {by_hand} set by hand and not calculated from data",
            by_hand=", ".join(by_hand),
        )
    return _STATUS[rate["status"]]


def _after_tax(rate: Row) -> str:
    return output.figure("wacc_after_tax", rate["wacc_after_tax"])


def _other_segments(database: Database, method: Method, year: int) -> list[str]:
    """The same dispatch fixes the other segment's rate."""
    lines = []
    for other in catalog.rolling_methods() if method.is_rolling else ():
        if other.name != method.name and (rate := database.rate(other, year)):
            remarks = [output.word(rate["status"])]
            if official := database.official(other, year):
                remarks.insert(0, tr("in force: {official}", official=_after_tax(official)))
            if count := len(database.pending(other, year)):
                remarks.append(tr("{count} blocking finding(s)", count=count))
            if rate["caveat"]:
                remarks.append(tr("a reconstructed method"))
            lines.append(
                tr(
                    "For {segment} we get {rate} after tax in {year} ({remarks}): add --method "
                    "{segment_name}.",
                    segment=other.title_word,
                    segment_name=other.segment_name,
                    rate=_after_tax(rate),
                    year=year,
                    remarks=", ".join(remarks),
                )
            )
    return lines


def _year_table(database: Database, method: Method, rate: Row) -> str:
    year = rate["application_year"]
    published, components = database.published(method, year), database.components(method, year)
    lines = []
    for section in catalog.sections(rate):
        lines.append([either(section.en, section.pt)])
        for name in section.figures:
            part = components.get(name)
            origin = part and ("provisional" if part["provisional"] else part["origin"])
            lines.append(
                [
                    f"  {either(catalog.figures()[name].en, catalog.figures()[name].pt)}",
                    output.figure(name, rate[name]),
                    *_beside_published(name, rate[name], published),
                    output.word((origin or "").replace("_", " ")),
                ]
            )
    publisher = method.definition["published_by"]
    sources = "; ".join(
        sorted(
            {citations.readable(row["source"]) for name, row in published.items() if name in rate}
        )
    )
    ours = tr("Recomputed") if database.official(method, year) else tr("Ours")
    ours = tr("Sealed") if database.seal else ours
    table = output.Table(["", ours, publisher, tr("Difference"), tr("Origin")], lines).text
    return (
        tr(
            "{table}\n\n{publisher}'s figures: {sources}",
            table=table,
            publisher=publisher,
            sources=sources,
        )
        if sources
        else table
    )


def _rate_line(rate: Row) -> str:
    if rate["wacc_after_tax"] is None:
        return tr(
            "a cost of equity of {figure}", figure=output.figure("cost_of_equity", rate["rate"])
        )
    before = output.figure("wacc_before_tax", rate["wacc_before_tax"])
    return tr("{rate} after tax", rate=_after_tax(rate)) + (
        tr(", {before} before tax", before=before) if before else ""
    )


def _lacks_official_rate(database: Database, method: Method, year: int) -> bool:
    return method.is_rolling and method.was_decided(year) and not database.official(method, year)


def _opening(database: Database, method: Method, rate: Row) -> str:
    year = rate["application_year"]
    lines = [tr("{heading}, application year {year}", heading=method.heading, year=year)]
    official = database.official(method, year)
    if database.seal:
        lines += findings.about_the_seal(database, method, year)
        lines.append(tr("What follows is as it was sealed: {rate}.", rate=_rate_line(rate)))
    elif official:
        lines.append(findings.official_text(official))
        lines.append(
            tr("What follows is a recomputation from today's data: {rate}.", rate=_rate_line(rate))
        )
    elif _lacks_official_rate(database, method, year):
        lines.append(tr("We know of no official rate for {year}.", year=year))
        lines.append(
            tr("What follows is a recomputation from today's data: {rate}.", rate=_rate_line(rate))
        )
    else:
        lines.append(tr("Rate: {rate}.", rate=_rate_line(rate)))
    if rate["status"] == "provisional":
        lines.append(preview.range_text(database, method, year))
    lines += [
        tr("Status: {status}", status=_status(database, method, rate)),
        rate["caveat"] and method.caveat,
    ]
    lines += _other_segments(database, method, year)
    return "\n".join(filter(None, lines))


def _one_year(database: Database, method: Method, rate: Row, with_notes: bool) -> Answer:
    year, is_preview = rate["application_year"], rate["status"] == "provisional"
    settled = findings.settled_text(database, method, year)
    blocks = [
        _opening(database, method, rate),
        output.bullets(findings.constants(database, method, year)),
        finding_lists.required(database, method, year),
        finding_lists.worth_doing(database, method, year),
        availability.how_to_get_data(database, method, year)
        if rate["status"] == "from_published"
        else "",
        _year_table(database, method, rate),
        settled,
        entries.table(database.hand_entries(method, year)),
        finding_lists.justified(database, method, year),
        preview.text(database, method, year) if is_preview else "",
        finding_lists.notes(database, method, year, with_notes),
    ]
    caveats = findings.lines(database, method, year)
    if database.seal:
        caveats += findings.about_the_seal(database, method, year)
    elif official := database.official(method, year):
        caveats.append(findings.official_text(official))
    if settled:
        caveats.append(settled)
    if is_preview:
        caveats.append(preview.backtest_text(database, method))
    return Answer([rate], "\n\n".join(filter(None, blocks)), caveats=caveats)


def _overview_line(database: Database, method: Method, rate: Row) -> dict[str, str]:
    year, name = rate["application_year"], catalog.headline(rate)
    warnings = [row for row in database.findings(method, year) if row["severity"] == "warning"]
    status = output.word(rate["status"])
    if any(row["code"] == "override" for row in warnings):
        status += f" ({output.word('override')})"
    blocking = len(database.pending(method, year))
    official = database.official(method, year) or {}
    is_unknown = _lacks_official_rate(database, method, year)
    _, difference = _beside_published(name, rate[name], database.published(method, year))
    return {
        tr("Year"): str(year),
        tr("In force"): output.figure(name, official.get(name))
        or (output.word("unknown") if is_unknown else tr("not yet")),
        tr("Before tax"): output.figure(name, official.get("wacc_before_tax")),
        tr("Recomputed"): output.figure(name, rate[name]),
        # A rate that is made of ANEEL's own components tests nothing.
        tr("Difference"): "" if rate["status"] == "from_published" else difference,
        tr("Blocking"): str(blocking or ""),
        tr("Warnings"): str(len(warnings) - blocking),
        tr("Status"): status,
    }


def _overview(database: Database, method: Method, rates: list[Row]) -> str:
    lines = [_overview_line(database, method, rate) for rate in rates]
    header = [name for name in lines[0] if any(line[name] for line in lines)]
    cells = ([line[name] for name in header] for line in lines)
    table = output.Table(header, cells, range(len(header) - 1)).text
    return tr(
        "{heading}, under {document}: real rates after tax\n\n{table}",
        heading=method.heading,
        document=method.document,
        table=table,
    )


def _blocked_years(database: Database, method: Method, years: list[int]) -> list[str]:
    by_code: dict[str, set[int]] = {}
    for year in years:
        for finding in database.pending(method, year):
            by_code.setdefault(finding["code"], set()).add(year)
    return [
        tr("BLOCKING ({code}): {years}.", code=code, years=output.ranges(sorted(y)))
        for code, y in by_code.items()
    ]


def _overview_caveats(database: Database, method: Method, rates: list[Row]) -> list[str]:
    years = [rate["application_year"] for rate in rates]
    statuses = {rate["status"] for rate in rates}
    caveats = [_IN_FORCE, *([_DIFFERENCE] if "computed" in statuses else [])]
    caveats += [_STATUS[status] + "." for status in sorted(statuses - {"computed"})]
    if unknown := [year for year in years if _lacks_official_rate(database, method, year)]:
        caveats.append(
            tr("We know of no official rate for {unknown}.", unknown=output.ranges(unknown))
        )
    if "provisional" in statuses:
        caveats.append(preview.backtest_text(database, method))
    if documents := sorted({rate["settled_by"] for rate in rates if rate["settled_by"]}):
        cited = dict.fromkeys("; ".join(documents).split("; "))
        caveats.append(
            tr(
                "The earlier reference years are settled by: {cited}.",
                cited=citations.readable("; ".join(cited)),
            )
        )
    query = (
        "SELECT DISTINCT message, message_pt FROM findings WHERE method = ? AND list_contains(?, "
        "code)"
    )
    caveats += sorted(map(findings.message, database.rows(query, method.name, _SAID_ONCE)))
    lacking = [y for y in range(min(years), max(years) + 1) if not database.rate(method, y)]
    short = [rate["application_year"] for rate in rates if rate["status"] == "from_published"]
    if (short or lacking) and database.column("FROM snapshot_reach LIMIT 1"):
        year = max(short + lacking)
        caveats += [f"{year}: {gap}" for gap in availability.gap_messages(database, method, year)]
    if lacking:
        caveats.append(
            tr("No rate for {lacking}: raw data is missing.", lacking=output.ranges(lacking))
        )
    if lacking or short:
        caveats.append(availability.how_to_get_data(database, method, max(short + lacking)))
    whole = [rate["application_year"] for rate in rates if rate["status"] != "provisional"]
    caveats += _other_segments(database, method, max(whole or years))
    return [*caveats, tr("`wacc show YEAR` gives a year's components and findings.")]


def show(
    database: Database, method: Method, years: Sequence[int] = (), with_notes: bool = False
) -> Answer:
    """Those of `years` that have a rate; every year when none is named."""
    if database.seal:
        sealed = standing.as_sealed(database, database.seal)
        assert sealed
        return _one_year(database, method, sealed, with_notes)
    rates = database.rows("FROM rates WHERE method = ? ORDER BY application_year", method.name)
    rates = [rate for rate in rates if not years or rate["application_year"] in years]
    rates = [standing.added_to(database, rate) for rate in rates]
    if len(rates) < 2:
        return _one_year(database, method, rates[0], with_notes) if rates else Answer([])
    blocked = _blocked_years(database, method, [rate["application_year"] for rate in rates])
    caveats = _overview_caveats(database, method, rates)
    blocks = ["\n".join(blocked), _overview(database, method, rates), output.bullets(caveats)]
    answers = (row for row in standing.answers(database) if row["method"] == method.name)
    rows = [row for row in answers if not years or row["application_year"] in years]
    return Answer(rows, "\n\n".join(filter(None, blocks)), caveats=blocked + caveats)
