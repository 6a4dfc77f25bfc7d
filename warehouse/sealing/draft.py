"""A publication's folder: the report, and everything needed to compute it again."""

import shutil
from collections.abc import Container, Mapping
from pathlib import Path

from ingest.store import atomic
from ingest.store.archive import Archive, now
from ingest.store.folder import FORMAT_VERSION, INPUTS
from ingest.store.log import Step
from transforms import catalog
from transforms.catalog import Method
from warehouse.database import Database, Row
from warehouse.report.content import Sealing
from warehouse.report.files import write_report
from warehouse.report.letterhead import Letterhead
from warehouse.sealing import parameters, verify
from warehouse.seals import checksums, entries, public, revisions


def _copy_inputs(database: Database, used: Container[str], methods: set[str], draft: Path) -> None:
    """Every file of the analyst's goes in, since one may count only for a row that it drops."""
    for file, archive in database.inputs.files:
        if file.id in used or file.source == INPUTS:
            archive.copy(file, Archive(draft / "raw"))
    (draft / revisions.METHOD_FOLDER).mkdir()
    for name in (f"{method}.toml" for method in methods):
        shutil.copyfile(catalog.METHODS_FOLDER / name, draft / revisions.METHOD_FOLDER / name)


def _figures(database: Database, method: Method, year: int) -> Row:
    """What later years read of one segment's manifest."""
    return {
        "result": database.rate_to_seal(method, year),
        "rules": database.dated_rules(method),
        "yearly_figures": entries.figures_to_seal(database, method, year),
    }


def _heading(scope: str, year: int, edition: Sealing) -> Row:
    return {
        "format": FORMAT_VERSION,
        "method": scope,
        "application_year": year,
        "revision": edition.revision,
        "published_at": now(),
        "rectification_reason": edition.rectifies,
        "binds": edition.fixes_the_rate,
        "period": edition.period,
        "code": verify.code_versions(),
    }


def unwritten(database: Database, methods: list[Method], year: int) -> Step:
    """The step that would seal the year as it stands, with what its files would tell later
    years."""
    query = "SELECT coalesce(max(revision), 0) + 1 FROM publications WHERE application_year = ?"
    (number,) = database.column(query, year)
    parts = {
        each.name: _figures(database, each, year) | {"added": entries.rows_of(database, each, year)}
        for each in methods
    }
    manifest = _heading(revisions.DISPATCH, year, Sealing(number, None, {})) | {"segments": parts}
    return {
        "do": "sealed",
        "place": f"publications/dispatch/{year}/r{number}",
        "unwritten": manifest,
    }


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
        **_figures(database, method, year),
        "parameters": list(database.parameters(method, year).values()),
        "hand_entries": database.hand_entries(method, year),
        "findings": [row["message"] for row in database.findings(method, year)],
    }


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
    parts = {each.name: _segment(database, each, year, edition.accepted) for each in methods}
    earlier = "FROM needed_seals WHERE application_year = ? AND list_contains(?, method)"
    manifest = _heading(scope, year, edition) | {
        "rests_on": {row["path"]: row["seal"] for row in database.rows(earlier, year, [*parts])},
        **({"segments": parts} if scope == revisions.DISPATCH else parts[scope]),
        "inputs": [*files.values()],
    }
    atomic.write_json(draft / revisions.MANIFEST, manifest)
    atomic.write_bytes(draft / checksums.CHECKSUMS, checksums.listing(checksums.digests(draft)))
