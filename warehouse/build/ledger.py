"""The folder's sealed publications, as the rows that the SQL reads."""

from collections import defaultdict
from contextlib import suppress

from ingest.errors import WaccError
from ingest.speech import ENGLISH, speaking, tr
from ingest.store import atomic
from ingest.store.folder import DataFolder, read_json
from ingest.tables.text import first_few
from transforms import catalog
from warehouse.build.writer import rebuilt
from warehouse.database import Row
from warehouse.seals import checksums, entries, revisions
from warehouse.seals.entries import Entries
from warehouse.seals.revisions import Revision

_FAULTS_TOLD = 3
_BEHIND_ENTRIES = (
    "debenture_sample",
    "issuance_cost_sample",
    "windows",
    "seals_in_force",
    *entries.TABLES,
)


def _added_by(folder: DataFolder, revision: Revision, part: Row) -> Entries:
    """A seal of format 1 or 2 lists no rows, so they are worked out from its files, once."""
    name, kept = part["method"], folder.landed / "ledger" / f"{revision.seal}.json"
    if part["format"] >= 3:
        intact = checksums.is_intact(revision.path, revisions.LEDGER)
        return dict(read_json(revision.path / revisions.LEDGER)["added"][name]) if intact else {}
    with suppress(WaccError):
        if found := read_json(kept):
            return found
    if revision.faults:
        return {}
    with rebuilt(revision.path, _BEHIND_ENTRIES) as (database, methods, _):
        atomic.write_json(kept, entries.rows_of(database, methods[name], revision.year))
    return read_json(kept)


def _standing(revision: Revision) -> Row:
    return {
        "path": revision.place,
        "fault": first_few(revision.faults, _FAULTS_TOLD, "; ", "; ") or None,
        "damage": revision.damage,
        "withdrawn": revision.withdrawn,
    }


def _facts(part: Row) -> Row:
    return {
        "published_at": part["published_at"],
        "reason": part["rectification_reason"],
        "code_version": part["code"]["version"],
        "accepted": revisions.accepted_text(part.get("accepted", {})),
        "rests_on": list(part.get("rests_on", ())),
    }


def _entries(folder: DataFolder, revision: Revision, part: Row) -> Entries:
    rate, rows = part["result"]["wacc_after_tax"], part.get("accepted_rows", {})
    return _added_by(folder, revision, part) | {
        "sealed_figures": entries.figures_of(part, catalog.method_named(part["method"])),
        "accepted": [
            {"code": code, "reason": reason, "sealed_rate": rate, "row_keys": rows.get(code)}
            for code, reason in part.get("accepted", {}).items()
        ],
    }


@speaking(ENGLISH)  # what it says is stored
def seals(folder: DataFolder, new: Revision | None = None) -> Entries:
    """A damaged publication keeps its row, and what is intact of its entries: it must not stop a
    build. Needs the folder's lock. `new` is a seal that is not yet in its place."""
    every = revisions.every(folder)
    revisions.register(folder, every)
    every += [new] if new else []
    in_force = revisions.in_force(every)
    tables: Entries = defaultdict(list)
    for revision in every:
        parts = revisions.segments(revision.manifest) if revision.manifest else {}
        for name in revision.methods:
            if name not in catalog.methods():
                continue
            key: Row = {
                "method": name,
                "application_year": revision.year,
                "revision": revision.number,
                "binds": revision.fixes_the_rate,
            }
            row = key | _standing(revision) | revision.rates.get(name, {})
            if part := parts.get(name):
                row |= _facts(part) | {"seal": revision.seal}
            if part and in_force.get((name, revision.year)) is revision:
                try:
                    for table, rows in _entries(folder, revision, part).items():
                        tables[table] += [each | key for each in rows]
                except WaccError as error:
                    row["fault"] = tr("its rows cannot be read ({error})", error=error)
            tables["publications"].append(row)
    return tables
