"""Writes the despacho and the technical note. A draft that someone has edited is never replaced."""

from itertools import chain, count
from pathlib import Path

from ingest.store import archive, atomic
from ingest.store.folder import DataFolder, read_json
from transforms import catalog
from warehouse.database import Database
from warehouse.questions import standing
from warehouse.report import despacho, note
from warehouse.report.content import Sealing, SegmentReport
from warehouse.report.despacho import Decision
from warehouse.report.letterhead import Letterhead
from warehouse.seals.revisions import DISPATCH, reports_folder

# Beside the drafts: the hash of each as we wrote it.
_AS_WRITTEN = ".drafts.json"


def decision_of(database: Database, year: int) -> Decision:
    """It cites a seal only if that one seal holds the rates that today's data gives."""
    methods = catalog.dispatch_methods(year)
    rates = [standing.added_to(database, rate) for m in methods if (rate := database.rate(m, year))]
    query = (
        "FROM publications SEMI JOIN official_rates USING (method, seal) WHERE application_year = ?"
    )
    sealed = database.rows(query, year)
    is_sealed = len({row["seal"] for row in sealed}) == 1 and all(
        rate["standing"] == standing.IN_FORCE for rate in rates
    )
    is_rectification = is_sealed and database.column(
        "FROM publications WHERE application_year = ? AND revision < ? AND withdrawn IS NULL",
        *(year, sealed[0]["revision"]),
    )
    sealing = Sealing(sealed[0]["revision"], None, {}) if is_sealed else None
    segments = [SegmentReport(database, method, year, sealing) for method in methods]
    (period,) = database.rows("FROM periods_in_force WHERE application_year = ?", year)
    seal = sealed[0]["seal"] if is_sealed else None
    return Decision(segments, period, seal, sealed[0]["reason"] if is_rectification else None)


def _free_path(path: Path, as_written: dict[str, str]) -> Path:
    others = (path.with_stem(f"{path.stem}-nova-{n}") for n in count(1))
    return next(
        each
        for each in chain([path], others)
        if not each.exists() or archive.file_sha256(each) == as_written.get(each.name)
    )


def write(
    folder: DataFolder, database: Database, year: int, letterhead: Letterhead | None
) -> dict[Path, Path]:
    """For each draft's usual place, where it was written: elsewhere, if that one was edited."""
    decision, out = decision_of(database, year), reports_folder(folder, DISPATCH, year)
    contents = {
        out / f"despacho-{year}.docx": despacho.render(decision, letterhead),
        out / f"nota-tecnica-{year}.docx": note.render(decision, letterhead),
    }
    as_written = read_json(out / _AS_WRITTEN)
    places = {path: _free_path(path, as_written) for path in contents}
    atomic.write_together({places[path]: content for path, content in contents.items()})
    hashes = {places[path].name: archive.sha256(content) for path, content in contents.items()}
    atomic.write_json(out / _AS_WRITTEN, as_written | hashes)
    return places
