"""Writing reports into the data folder's own place for them."""

from collections.abc import Callable, Iterable
from pathlib import Path

from ingest.errors import UsageError
from ingest.speech import tr
from ingest.store.folder import DataFolder
from transforms import catalog
from transforms.catalog import Method
from warehouse.database import Database, open_warehouse
from warehouse.questions import findings, headline

Say = Callable[[str], None]


def check_has_reports(method: Method) -> None:
    if not method.is_rolling:
        raise UsageError(
            tr("{name} is one past determination, and has no report.", name=method.name)
        )


def write_years(folder: DataFolder, method: Method, years: Iterable[int], say: Say) -> None:
    """One segment's report for each of those years that has a rate."""
    from warehouse.report.files import default_folder, write_report  # slow to import

    with open_warehouse(folder) as database:
        for year in years:
            if database.rate(method, year):
                out = default_folder(folder, method, year)
                write_report(database, [method], year, out, letterhead=folder.letterhead)
                say(tr("The report of {year} is in {out}", year=year, out=out))
                for finding in database.pending(method, year):
                    say(findings.line(finding))


def write_drafts(folder: DataFolder, database: Database, year: int, say: Say) -> str:
    """Each segment's report, and the dispatch's draft if both have a rate. They are written even
    when the rate falls short, since the report is where the analyst reads why.
    Says where the draft is."""
    from warehouse.report.files import default_folder, write_report

    methods = catalog.dispatch_methods(year)
    with_rate = [method for method in methods if database.rate(method, year)]
    drafts = {default_folder(folder, method, year): [method] for method in with_rate}
    if with_rate == methods:
        drafts[default_folder(folder, None, year)] = methods
    for out, segments in drafts.items():
        write_report(database, segments, year, out, letterhead=folder.letterhead)
        say(tr("Draft in {out}", out=out))
    if with_rate != methods:
        return ""
    write_texts(folder, database, year, say)
    return draft_text(folder, database, year)


def draft_text(folder: DataFolder, database: Database, year: int) -> str:
    from warehouse.report.files import default_folder

    place = tr(
        "The draft of {year} is in {folder}", year=year, folder=default_folder(folder, None, year)
    )
    return "\n".join([place, *headline.rates(database, year)])


def write_texts(folder: DataFolder, database: Database, year: int, say: Say) -> list[Path]:
    """The despacho and the technical note."""
    from warehouse.report import drafts

    places = drafts.write(folder, database, year)
    for usual, written in places.items():
        if usual != written:
            say(
                tr(
                    "{name} has been edited, so it is kept. The new draft is {new_name}.",
                    name=usual.name,
                    new_name=written.name,
                )
            )
    return [*places.values()]
