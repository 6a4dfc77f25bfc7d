"""A publication's folder: the report, and everything needed to compute it again."""

import shutil
from collections.abc import Mapping
from pathlib import Path

from ingest.store import archive, atomic
from ingest.store.folder import FORMAT_VERSION, DataFolder
from transforms import catalog
from transforms.catalog import Method
from warehouse.database import Database, Row
from warehouse.publication import parameters, verify
from warehouse.report.content import Sealing
from warehouse.report.files import write_report
from warehouse.report.letterhead import Letterhead
from warehouse.seals import checksums, entries, public, revisions


def _copy_inputs(folder: DataFolder, files: list[Row], methods: set[str], draft: Path) -> None:
    for file in files:
        snapshot = archive.find(folder, file["source"], file["snapshot_id"])
        assert snapshot
        archive.store(DataFolder(draft), snapshot, archive.raw_bytes(folder, snapshot))
    (draft / revisions.METHOD_FOLDER).mkdir()
    for name in (f"{method}.toml" for method in methods):
        shutil.copyfile(catalog.METHODS_FOLDER / name, draft / revisions.METHOD_FOLDER / name)


def _segment(database: Database, method: Method, year: int, accepted: Mapping[str, str]) -> Row:
    reasons: dict[str, set[str]] = {}
    for row in database.blocking(method, year):
        reasons.setdefault(row["code"], set()).add(accepted.get(row["code"]) or row["accepted"])
    return {
        "accepted": {code: "; ".join(sorted(each)) for code, each in reasons.items()},
        "accepted_rows": {
            code: [row["row_key"] for row in database.ask("justified_rows", code=code, year=year)]
            for code in reasons
        },
        "result": database.rate(method, year),
        "rules": database.rows("FROM method_rules WHERE method = ?", method.name),
        "parameters": list(database.parameters(method, year).values()),
        "yearly_figures": entries.figures_to_seal(database, method, year),
        "hand_entries": database.hand_entries(method, year),
        "findings": [row["message"] for row in database.findings(method, year)],
    }


def write(
    folder: DataFolder,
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
    _copy_inputs(folder, [*files.values()], names, draft)
    added = {method.name: entries.rows_to_seal(database, method, year) for method in methods}
    atomic.write_json(draft / revisions.LEDGER, {"added": added, "read": read})
    parts = {each.name: _segment(database, each, year, edition.accepted) for each in methods}
    earlier = "FROM needed_seals WHERE application_year = ? AND list_contains(?, method)"
    manifest = {
        "format": FORMAT_VERSION,
        "method": scope,
        "application_year": year,
        "revision": edition.revision,
        "published_at": archive.now(),
        "rectification_reason": edition.rectifies,
        "binds": edition.fixes_the_rate,
        "rests_on": {row["path"]: row["seal"] for row in database.rows(earlier, year, [*parts])},
        "code": verify.code_versions(),
        **({"segments": parts} if scope == revisions.DISPATCH else parts[scope]),
        "inputs": [*files.values()],
    }
    atomic.write_json(draft / revisions.MANIFEST, manifest)
    atomic.write_bytes(draft / checksums.CHECKSUMS, checksums.listing(checksums.digests(draft)))
