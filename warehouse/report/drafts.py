"""Writes the despacho and the technical note. A draft that someone has edited is never replaced."""

from collections.abc import Callable
from itertools import chain, count
from pathlib import Path

from ingest.store import archive, atomic
from ingest.store.folder import DataFolder, read_json
from transforms import catalog
from warehouse.database import Database
from warehouse.output import Table
from warehouse.questions import standing
from warehouse.report import documents
from warehouse.report.content import Sealing, SegmentReport
from warehouse.report.documents import Decision, Rectification
from warehouse.report.letterhead import Letterhead
from warehouse.seals.revisions import DISPATCH, reports_folder

# Beside the drafts: the hash of each as we wrote it.
_AS_WRITTEN = ".drafts.json"
# What a revision changed in an earlier one, by their numbers.
Granted = Callable[[int, int], Table]


def decision_of(database: Database, year: int, granted: Granted) -> Decision:
    """It cites a seal only if these are its tables, or if that one seal holds their rates."""
    methods, today = catalog.dispatch_methods(year), database.today
    query = (
        "FROM publications SEMI JOIN official_rates USING (method, seal) WHERE application_year = ?"
    )
    sealed = today.rows(query, year)
    are_the_same = len({row["seal"] for row in sealed}) == 1 and all(
        (database.rate(method, year) or {}).get("standing") == standing.IN_FORCE
        for method in methods
    )
    seal = database.seal or (sealed[0] if are_the_same else None)
    sealing = Sealing(seal["revision"], None, {}) if seal else None
    segments = [SegmentReport(database, method, year, sealing) for method in methods]
    (period,) = today.rows("FROM periods_in_force WHERE application_year = ?", year)
    if not seal:
        return Decision(segments, period)
    query = "FROM publications WHERE application_year = ? AND revision < ? AND withdrawn IS NULL"
    rectifies = None
    earlier = today.rows(f"{query} ORDER BY revision", year, seal["revision"])
    if earlier and seal["reason"]:
        items = granted(earlier[-1]["revision"], seal["revision"])
        rectifies = Rectification(seal["reason"], {row["method"]: row for row in earlier}, items)
    return Decision(segments, period | {"starts": seal["starts"]}, seal["seal"], rectifies)


def _free_path(path: Path, as_written: dict[str, str]) -> Path:
    others = (path.with_stem(f"{path.stem}-nova-{n}") for n in count(1))
    return next(
        each
        for each in chain([path], others)
        if not each.exists() or archive.file_sha256(each) == as_written.get(each.name)
    )


def write(
    folder: DataFolder,
    database: Database,
    year: int,
    letterhead: Letterhead | None,
    granted: Granted,
) -> dict[Path, Path]:
    """For each draft's usual place, where it was written: elsewhere, if that one was edited."""
    decision, out = decision_of(database, year, granted), reports_folder(folder, DISPATCH, year)
    contents = {
        out / f"despacho-{year}.docx": documents.despacho(decision, letterhead),
        out / f"nota-tecnica-{year}.docx": documents.note(decision, letterhead),
    }
    as_written = read_json(out / _AS_WRITTEN)
    places = {path: _free_path(path, as_written) for path in contents}
    atomic.write_together({places[path]: content for path, content in contents.items()})
    hashes = {places[path].name: archive.sha256(content) for path, content in contents.items()}
    atomic.write_json(out / _AS_WRITTEN, as_written | hashes)
    return places
