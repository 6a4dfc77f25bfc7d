"""What a year still asks of the analyst: what is required, what is worth doing, and the notes."""

from collections.abc import Callable

from ingest.speech import tr
from transforms import catalog
from transforms.catalog import Method
from warehouse import output
from warehouse.database import Database, Row
from warehouse.questions import findings


def _listed(title: str, lines: list[str]) -> str:
    return f"{title}\n{output.bullets(lines)}" if lines else ""


def pending(database: Database, method: Method, year: int) -> list[str]:
    return [findings.line(finding) for finding in database.pending(method, year)]


def _obstacles(database: Database, method: Method, year: int) -> list[str]:
    lines = pending(database, method, year)
    if not database.is_computed(method, year):
        lines.append(
            tr(
                "The data is not complete. `wacc status --year {year}` says what is missing.",
                year=year,
            )
        )
    return lines


def of_both_segments(year: int, lines_of: Callable[[Method], list[str]]) -> list[str]:
    """Each line once, with its segment's name if it is not true of both."""
    methods = catalog.dispatch_methods(year)
    segments_by_line: dict[str, list[str]] = {}
    for method in methods:
        for line in dict.fromkeys(lines_of(method)):
            segments_by_line.setdefault(line, []).append(method.title_word)
    return [
        line
        if len(segments) == len(methods)
        else tr("For {segment}: {line}", segment=segments[0], line=line)
        for line, segments in segments_by_line.items()
    ]


def _before_the_dispatch(database: Database, year: int) -> str:
    """One dispatch fixes both segments, so what stops either stops it."""
    lines = of_both_segments(year, lambda method: _obstacles(database, method, year))
    return _listed(tr("Required before the dispatch"), lines) or tr("Nothing stops the dispatch.")


def doubts(database: Database, method: Method, year: int) -> str:
    lines = pending(database, method, year)
    return _listed(tr("Do not rely on our figure until these are corrected or justified"), lines)


def required(database: Database, method: Method, year: int) -> str:
    is_open = method.is_rolling and not method.was_decided(year)
    if is_open and not database.official(method, year):
        return _before_the_dispatch(database, year)
    return doubts(database, method, year)


def justified(database: Database, method: Method, year: int) -> str:
    lines = [findings.line(each) for each in database.findings(method, year) if each["justified"]]
    return _listed(tr("Accepted, with a justification"), lines)


def _asks_for_action(finding: Row) -> bool:
    return finding["severity"] == "warning" or bool(finding["remedy_pt"])


def _not_blocking(database: Database, method: Method, year: int) -> list[Row]:
    """The constants that differ are left out, since they have a place of their own."""
    found = database.findings(method, year)
    return [each for each in found if not each["blocking"] and each["code"] != findings.CONSTANT]


def worth_doing(database: Database, method: Method, year: int) -> str:
    found = filter(_asks_for_action, _not_blocking(database, method, year))
    return _listed(tr("Worth doing or checking"), [findings.message(finding) for finding in found])


def notes(database: Database, method: Method, year: int, in_full: bool) -> str:
    found = _not_blocking(database, method, year)
    lines = [findings.message(finding) for finding in found if not _asks_for_action(finding)]
    if in_full or not lines:
        return _listed(tr("Notes, which need no action"), lines)
    option = f" --method {method.segment_name or method.name}"
    if method.name == catalog.DEFAULT_METHOD:
        option = ""
    count = tr("1 note needs") if len(lines) == 1 else tr("{count} notes need", count=len(lines))
    return tr(
        "{count} no action. To read the notes: wacc show {year}{option} --notes",
        count=count,
        year=year,
        option=option,
    )


def all_but_doubts(database: Database, method: Method, year: int) -> str:
    blocks = (
        justified(database, method, year),
        worth_doing(database, method, year),
        notes(database, method, year, in_full=True),
    )
    return "\n\n".join(filter(None, blocks))
