"""A year's findings under their headings: required, accepted, worth doing, and the notes."""

from ingest.translation import tr
from transforms import catalog
from transforms.catalog import Method
from warehouse import output
from warehouse.database import Database, Row
from warehouse.questions import findings
from warehouse.questions.left import Left


def _listed(title: str, lines: list[str]) -> str:
    return f"{title}\n{output.bullets(lines)}" if lines else ""


def doubts(database: Database, method: Method, year: int) -> str:
    lines = [*map(findings.line, database.pending(method, year))]
    return _listed(tr("Do not rely on our figure until these are corrected or justified"), lines)


def required(database: Database, method: Method, year: int) -> str:
    is_open = method.is_rolling and not method.was_decided(year)
    if is_open and not database.official(method, year):
        return Left(database, year).text
    return doubts(database, method, year)


def justified(database: Database, method: Method, year: int) -> str:
    lines = [findings.line(each) for each in database.findings(method, year) if each["accepted"]]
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
