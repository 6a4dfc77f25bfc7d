"""Sealing a year's report, with everything needed to compute it again, as a new revision."""

import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ingest import pending
from ingest.errors import WaccError
from ingest.store import archive, atomic
from ingest.store.folder import FORMAT_VERSION, DataFolder
from transforms import catalog
from transforms.catalog import Method
from warehouse import output, revisions
from warehouse.build import stamp
from warehouse.build.builder import build
from warehouse.database import Database, Row, open_warehouse
from warehouse.publication import verify
from warehouse.questions import availability
from warehouse.report.files import write_report

# Far below any rounding that is shown, and above the noise of another library version.
_SAME_RESULT = 1e-12


@dataclass(frozen=True)
class Sealed:
    path: Path
    is_new: bool


def _copy_inputs(folder: DataFolder, files: list[Row], draft: Path) -> None:
    publication = DataFolder(draft)
    for file in files:
        snapshot = archive.find(folder, file["source"], file["snapshot_id"])
        assert snapshot
        archive.store(publication, snapshot, archive.raw_bytes(folder, snapshot))


def _write_draft(
    folder: DataFolder, database: Database, method: Method, head: Row, draft: Path
) -> None:
    year = head["application_year"]
    files = database.files_used(method, year)
    write_report(database, method, year, draft, head["revision"], head["rectification_reason"])
    _copy_inputs(folder, files, draft)
    (draft / verify.METHOD_FOLDER).mkdir()
    definition = f"{method.name}.toml"
    shutil.copyfile(catalog.METHODS_FOLDER / definition, draft / verify.METHOD_FOLDER / definition)
    manifest = head | {
        "code": verify.code_versions(),
        "result": database.rate(method, year),
        "rules": database.rows("FROM method_rules WHERE method = ?", method.name),
        "parameters": list(database.parameters(method, year).values()),
        "findings": [row["message"] for row in database.findings(method, year)],
        "inputs": files,
    }
    atomic.write_json(draft / revisions.MANIFEST, manifest)
    atomic.write_bytes(draft / revisions.CHECKSUMS, verify.checksums_text(verify.digests(draft)))


def _needs_new_revision(latest: Path, rate: Row, reason: str | None) -> bool:
    if altered := verify.altered_files(latest):
        if reason:
            return True
        raise WaccError(f"{latest} no longer matches its seal:\n{output.bullets(altered)}")
    sealed = revisions.manifest(latest)["result"]
    changes = verify.differences(sealed, rate, _SAME_RESULT)
    if changes and not reason:
        year = rate["application_year"]
        raise WaccError(
            f"{year} is already published, with a different result:\n{output.bullets(changes)}\n"
            f"`wacc diff {year}@{latest.name} {year}` shows why. To seal a new revision, "
            'add --rectify "REASON".'
        )
    return bool(changes)


def publish(
    folder: DataFolder,
    method: Method,
    year: int,
    reason: str | None = None,
    progress: Callable[[str], None] = lambda _: None,
) -> Sealed:
    with folder.writing(progress):
        with open_warehouse(folder) as database:
            # Not rebuilt here: what gets sealed must be the figure that a person has looked at.
            if not stamp.is_current(folder):
                raise WaccError(f"{stamp.STALE} Check the result, then publish.")
            rate = availability.require_computed(database, method, year)
            home = revisions.home(folder, method.name, year)
            earlier = revisions.numbered(home)
            if earlier and not _needs_new_revision(earlier[max(earlier)], rate, reason):
                return Sealed(earlier[max(earlier)], is_new=False)
            if reason and not earlier:
                raise WaccError(f"{year} has never been published, so there is nothing to rectify.")
            head = {
                "format": FORMAT_VERSION,
                "method": method.name,
                "application_year": year,
                "revision": max(earlier, default=0) + 1,
                "published_at": archive.now(),
                "rectification_reason": reason,
            }
            target = home / f"r{head['revision']}"
            with atomic.replacing(target) as draft:
                progress("Writing the report and copying its inputs...")
                _write_draft(folder, database, method, head, draft)
                progress("Computing the rate again from those copies alone...")
                verify.verify(draft)
        pending.land(folder)
        build(folder, progress)
    return Sealed(target, is_new=True)
