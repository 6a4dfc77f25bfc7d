"""A publication's folder: the report, and everything needed to compute it again."""

import shutil
from collections.abc import Container
from pathlib import Path

from ingest.store import atomic
from ingest.store.archive import Archive
from ingest.store.folder import INPUTS
from transforms import catalog
from transforms.catalog import Method
from warehouse.database import Database
from warehouse.report.content import Sealing
from warehouse.report.files import write_report
from warehouse.report.letterhead import Letterhead
from warehouse.sealing import manifest, parameters
from warehouse.seals import checksums, entries, public, revisions


def _copy_inputs(database: Database, used: Container[str], methods: set[str], draft: Path) -> None:
    """Every file of the analyst's goes in, since one may count only for a row that it drops. So do
    those that only the checks read, so that the seal gives the effects that its annex states."""
    read = {row["snapshot_id"] for row in database.ask("files_read")}
    rolling = catalog.rolling_sources()
    for file, archive in database.inputs.files:
        is_read = file.id in read and file.source in rolling
        if file.id in used or file.source == INPUTS or is_read:
            archive.copy(file, Archive(draft / "raw"))
    (draft / revisions.METHOD_FOLDER).mkdir()
    for name in (f"{method}.toml" for method in methods):
        shutil.copyfile(catalog.METHODS_FOLDER / name, draft / revisions.METHOD_FOLDER / name)


def write(
    database: Database,
    scope: str,
    methods: list[Method],
    year: int,
    edition: Sealing,
    draft: Path,
    letterhead: Letterhead | None,
) -> None:
    write_report(database, methods, year, draft, edition, letterhead)
    stated = parameters.content(database, methods, year, edition.revision)
    atomic.write_json(draft / public.PARAMETERS, stated)
    files = {f["snapshot_id"]: f for each in methods for f in database.files_used(each, year)}
    read = {
        table: database.rows(f"FROM {table} WHERE application_year < ?", year)
        for table in entries.TABLES
    }
    names = {each.name for method in methods for each in method.with_base}
    _copy_inputs(database, files, names, draft)
    added = {method.name: entries.rows_to_seal(database, method, year) for method in methods}
    atomic.write_json(draft / revisions.LEDGER, {"added": added, "read": read})
    parts = {
        each.name: manifest.of_segment(database, each, year, edition.accepted) for each in methods
    }
    earlier = "FROM needed_seals WHERE application_year = ? AND list_contains(?, method)"
    content = manifest.heading(scope, year, edition) | {
        "rests_on": {row["path"]: row["seal"] for row in database.rows(earlier, year, [*parts])},
        **({"segments": parts} if scope == revisions.DISPATCH else parts[scope]),
        "inputs": [*files.values()],
    }
    atomic.write_json(draft / revisions.MANIFEST, content)
    atomic.write_bytes(draft / checksums.CHECKSUMS, checksums.listing(checksums.digests(draft)))
