"""Writing reports into the data folder's own place for them."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ingest.errors import WaccError
from ingest.store.folder import DataFolder
from ingest.translation import tr
from transforms import catalog
from transforms.catalog import Method
from warehouse.changes import current
from warehouse.database import Database
from warehouse.output import Table
from warehouse.questions import findings, headline
from warehouse.seals.revisions import DISPATCH, reports_folder

if TYPE_CHECKING:
    from warehouse.report.letterhead import Letterhead

Say = Callable[[str], None]


def letterhead_of(folder: DataFolder, say: Say) -> "Letterhead | None":
    from warehouse.report import letterhead  # slow to import

    return letterhead.of(folder, say)


def write_year(
    folder: DataFolder, database: Database, methods: list[Method], year: int, out: Path, say: Say
) -> list[Path]:
    """From a seal's tables, its own files are copied."""
    from warehouse.report import files  # slow to import

    if database.seal:
        say(
            tr(
                "These are the files of {year}@r{revision}, as they were sealed.",
                year=year,
                **database.seal,
            )
        )
        say("\n".join(findings.about_the_seal(database, methods[0], year)))
        return files.copy_report(folder.root / database.seal["path"], database, out)
    return files.write_report(database, methods, year, out, letterhead=letterhead_of(folder, say))


def write_years(folder: DataFolder, method: Method, years: Iterable[int], say: Say) -> None:
    """One segment's report for each of those years that has a rate."""
    with current.opened(folder, say) as today:
        for year in (each for each in years if today.rate(method, each)):
            out = reports_folder(folder, method.name, year)
            with current.for_year(folder, today, method, year) as database:
                write_year(folder, database, [method], year, out, say)
                say(tr("The report of {year} is in {out}", year=year, out=out))
                for finding in database.pending(method, year):
                    say(findings.line(finding))


def write_drafts(folder: DataFolder, database: Database, year: int, say: Say) -> str:
    """Each segment's report, and the dispatch's draft if both have a rate. They are written even
    when the rate falls short, since the report is where the analyst reads why.
    Says where the draft is."""
    from warehouse.report.files import write_report

    methods, letterhead = catalog.dispatch_methods(year), letterhead_of(folder, say)
    with_rate = [method for method in methods if database.rate(method, year)]
    drafts = {reports_folder(folder, method.name, year): [method] for method in with_rate}
    if with_rate == methods:
        drafts[reports_folder(folder, DISPATCH, year)] = methods
    for out, segments in drafts.items():
        write_report(database, segments, year, out, letterhead=letterhead)
        say(tr("Draft in {out}", out=out))
    if with_rate != methods:
        return ""
    write_texts(folder, database, year, letterhead, say)
    return draft_text(folder, database, year)


def draft_text(folder: DataFolder, database: Database, year: int) -> str:
    place = tr(
        "The draft of {year} is in {folder}",
        year=year,
        folder=reports_folder(folder, DISPATCH, year),
    )
    return "\n".join([place, *headline.rates(database, year)])


def write_texts(
    folder: DataFolder, database: Database, year: int, letterhead: "Letterhead | None", say: Say
) -> list[Path]:
    """The despacho and the technical note."""
    from warehouse.report import drafts
    from warehouse.sealing import causes

    def granted(*revisions: int) -> Table:
        methods = catalog.dispatch_methods(year)
        old, new = (
            current.for_year(folder, database.today, methods[0], year, f"r{n}") for n in revisions
        )
        # A rectification may be the mending of a damaged seal, which gives nothing to compare.
        with suppress(WaccError), old as before, new as after:
            return causes.granted(before, after, methods, year)
        return Table([], [])

    places = drafts.write(folder, database, year, letterhead, granted)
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


def write_sealed_texts(folder: DataFolder, today: Database, year: int, say: Say) -> None:
    """Those of the dispatch in force, if one seal has both segments."""
    methods = catalog.dispatch_methods(year)
    if len({(today.official(method, year) or {}).get("seal") for method in methods}) == 1:
        with current.for_year(folder, today, methods[0], year) as database:
            for path in (
                write_texts(folder, database, year, letterhead_of(folder, say), say)
                if database.seal
                else ()
            ):
                say(tr("Drafted again: {path}", path=path))
