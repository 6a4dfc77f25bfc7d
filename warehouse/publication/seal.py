"""Sealing a year's report, with everything needed to compute it again, as a new revision."""

import shutil
from collections.abc import Callable, Mapping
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
from warehouse.report.content import Edition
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
    edition = Edition(head["revision"], head["rectification_reason"], head["accepted"])
    write_report(database, method, year, draft, edition)
    _copy_inputs(folder, files, draft)
    (draft / verify.METHOD_FOLDER).mkdir()
    names = [each.name for each in method.with_base]
    for file in (f"{name}.toml" for name in names):
        shutil.copyfile(catalog.METHODS_FOLDER / file, draft / verify.METHOD_FOLDER / file)
    earlier_seals = (
        "FROM sealed_figures WHERE list_contains(?, method) AND application_year < ? "
        "AND reference_year >= ?"
    )
    manifest = head | {
        "code": verify.code_versions(),
        "result": database.rate(method, year),
        "rules": database.rows("FROM method_rules WHERE method = ?", method.name),
        "parameters": list(database.parameters(method, year).values()),
        "yearly_figures": list(database.yearly_figures(method, year).values()),
        "sealed_figures": database.rows(
            earlier_seals, names, year, method.reference_years(year)[0]
        ),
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
    # Another document that settles the same figures makes no new result.
    sealed = {k: v for k, v in revisions.manifest(latest)["result"].items() if isinstance(v, float)}
    changes = verify.differences(sealed, rate, _SAME_RESULT)
    if changes and not reason:
        year = rate["application_year"]
        raise WaccError(
            f"{year} is already published, with a different result:\n{output.bullets(changes)}\n"
            f"`wacc diff {year}@{latest.name} {year} --method {rate['method']}` shows why. "
            'To seal a new revision, add --rectify "REASON".'
        )
    return bool(changes)


def publish(
    folder: DataFolder,
    method: Method,
    year: int,
    reason: str | None = None,
    progress: Callable[[str], None] = lambda _: None,
    accepted: Mapping[str, str] | None = None,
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
            availability.require_unblocked(database, method, year, accepted or {})
            blocking = {finding["code"] for finding in database.blocking(method, year)}
            head = {
                "format": FORMAT_VERSION,
                "method": method.name,
                "application_year": year,
                "revision": max(earlier, default=0) + 1,
                "published_at": archive.now(),
                "rectification_reason": reason,
                "accepted": {
                    code: why for code, why in (accepted or {}).items() if code in blocking
                },
            }
            target = home / f"r{head['revision']}"
            with atomic.replacing(target) as draft:
                progress("Writing the report and copying its inputs...")
                _write_draft(folder, database, method, head, draft)
                progress("Computing the rate again from those copies alone...")
                verify.verify(draft)
        try:
            pending.land(folder)
            build(folder, progress)
        except WaccError as error:
            raise WaccError(
                f"{target} is sealed, but `wacc build` is still to run: {error}"
            ) from None
    return Sealed(target, is_new=True)
