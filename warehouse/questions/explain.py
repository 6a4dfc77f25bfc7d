"""A rate's tree, drawn, with the hashes of its raw files and its change from the year before."""

from ingest.errors import unknown
from ingest.translation import tr
from transforms import catalog, citations
from transforms.catalog import Method
from warehouse import output
from warehouse.database import Database, Row
from warehouse.output import Answer
from warehouse.questions import availability, comparison, finding_lists, findings, new_series
from warehouse.questions.tree import Node, Tree

_COLUMNS = (
    *("path", "kind", "name", "year", "value", "origin", "window_start", "window_end"),
    *("observations", "citation", "detail", "sha256"),
)


def _line(node: Node) -> str:
    facts = node.facts
    unit_like = "risk_free" if node.kind == "debenture" else node.name
    name = output.word(node.name) if node.kind == "sample" else node.name
    label = f"{name} {facts.get('year') or ''}".rstrip()
    value = output.figure(unit_like, facts.get("value"), 4)
    notes = [output.word(facts.get("origin") or ""), facts.get("detail")]
    if facts.get("window_start"):
        notes.append(
            tr(
                "{window_start} to {window_end}",
                window_start=facts["window_start"],
                window_end=facts["window_end"],
            )
        )
    if facts.get("observations"):
        notes.append(f"n = {facts['observations']}")
    notes.append(citations.readable(facts.get("citation") or ""))
    return f"{label}{f' = {value}' if value else ''}  [{'; '.join(filter(None, notes))}]"


def _draw(node: Node, files: dict[str, str], indent: str = "") -> list[str]:
    """Files are numbered where they are used, and listed once with their hashes."""
    numbers = []
    for child in node.children:
        if child.kind == "file":
            files.setdefault(child.facts["sha256"], child.name)
            numbers.append(list(files).index(child.facts["sha256"]) + 1)
    lines = [
        _line(node)
        + (tr("  files {numbers}", numbers=output.ranges(sorted(numbers))) if numbers else "")
    ]
    branches = [child for child in node.children if child.kind != "file"]
    for child in branches:
        last = child is branches[-1]
        first, *rest = _draw(child, files, indent + ("   " if last else "|  "))
        lines += [f"{indent}{'`-' if last else '|-'} {first}", *rest]
    return lines


def _change_text(year: int, bridge: list[Row]) -> str:
    names = ("parameter", "before", "after", "contribution")
    changes = (comparison.Change(*(row[name] for name in names)) for row in bridge)
    table = comparison.table([str(year - 1), str(year)], changes)
    return tr(
        "Change from {year}, by component, averaged over every order of change\n{table}",
        year=year - 1,
        table=table,
    )


def _row(**facts: object) -> Row:
    return {name: facts.get(name) for name in _COLUMNS}


def explain(database: Database, method: Method, year: int, parameter: str | None = None) -> Answer:
    """With a parameter, only its branches, and with every firm or debenture listed."""
    rate = availability.require_rate(database, method, year)
    top = "wacc_before_tax" if rate["wacc_before_tax"] is not None else catalog.headline(rate)
    roots = [Tree(database, method, rate, in_full=bool(parameter)).figure(top)]
    if parameter:
        named = [(p, n) for p, n in roots[0].walk() if n.kind in ("figure", "parameter")]
        outermost = {
            (node.name, node.facts.get("year")): node
            for path, node in named
            if node.name == parameter and parameter not in path.split("/")[:-1]
        }
        if not outermost:
            raise unknown("parameter", parameter, dict.fromkeys(node.name for _, node in named))
        roots = list(outermost.values())
    rows = [
        _row(**node.facts | {"path": path, "kind": node.kind, "name": node.name})
        for root in roots
        for path, node in root.walk()
    ]
    files: dict[str, str] = {}
    drawing = "\n".join(line for root in roots for line in _draw(root, files))
    blocking = finding_lists.doubts(database, method, year)
    other_findings = finding_lists.all_but_doubts(database, method, year)
    settled = findings.settled_text(database, method, year)
    of_the_seal = []
    if database.seal:
        said = tr("This is {year}@r{revision}, as it was sealed.", year=year, **database.seal)
        of_the_seal = [said, *findings.about_the_seal(database, method, year)]
    elif official := database.official(method, year):
        of_the_seal = [findings.official_text(official), tr("What follows is from today's data.")]
    heading = (
        tr(
            "{heading}, application year {year}: {status}",
            heading=method.heading,
            year=year,
            status=output.word(rate["status"]),
        ),
        *of_the_seal,
        settled,
        rate["caveat"] and method.caveat,
    )
    constants = output.bullets(findings.constants(database, method, year))
    blocks = ["\n".join(filter(None, heading)), constants, blocking, drawing]
    if parameter == "debenture_yield":
        series = new_series.of(database, method, year)
        blocks.insert(0, new_series.text(database, method, year, series))
        rows[:0] = [
            _row(
                path=f"new_series/{each['code']}",
                kind="new_series",
                name=each["code"],
                year=year - 1,
                value=each["real_yield"],
                detail=f"{new_series.why(each)}; {each['issuer']}",
            )
            for each in series
        ]
    if files:
        listing = ([str(n), name, digest] for n, (digest, name) in enumerate(files.items(), 1))
        blocks.append(output.Table(["", tr("Raw file"), "SHA-256"], listing).text)
    if bridge := database.bridge(method, year, "previous_year"):
        blocks.append(_change_text(year, bridge))
        rows += [
            _row(
                path=f"change/{part['parameter']}",
                kind="change",
                name=part["parameter"],
                value=part["contribution"],
                detail=tr("from {before} to {after}", before=part["before"], after=part["after"]),
            )
            for part in bridge
        ]
    elif method.is_rolling:
        blocks.append(tr("There is no rate for {year} to compare with.", year=year - 1))
    caveats = [*of_the_seal, *findings.lines(database, method, year), *filter(None, [settled])]
    return Answer(rows, "\n\n".join(filter(None, [*blocks, other_findings])), caveats=caveats)
