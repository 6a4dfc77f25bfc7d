"""The data folder's inputs: the files in force, and its seals as the rows that the SQL reads."""

import json
from collections import defaultdict
from contextlib import suppress

from ingest.errors import WaccError
from ingest.store import atomic
from ingest.store.folder import DataFolder, read_json
from ingest.store.transaction import Transaction
from ingest.tables.text import first_few
from ingest.translation import ENGLISH, speaking, tr
from transforms import catalog, supported
from transforms.inputs import File, Inputs
from warehouse.build import sealed
from warehouse.database import Row, scratch
from warehouse.seals import checksums, entries, revisions
from warehouse.seals.entries import Entries
from warehouse.seals.revisions import Revision

_FAULTS_TOLD = 3


def _added_by(folder: DataFolder, revision: Revision, part: Row) -> Entries:
    """A seal of format 1 or 2 lists no rows, so they are worked out from its files, once."""
    name, kept = part["method"], folder.landed / "ledger" / f"{revision.seal}.json"
    if "added" in part:  # the seal of a what-if
        return dict(part["added"])
    if part["format"] >= 3:
        intact = checksums.is_intact(revision.path, revisions.LEDGER)
        return dict(read_json(revision.path / revisions.LEDGER)["added"][name]) if intact else {}
    with suppress(WaccError):
        if found := read_json(kept):
            return found
    if revision.faults:
        return {}
    with scratch() as nothing:
        database = nothing.calculate(sealed.inputs(revision.path, part))
        (method,) = (each for each in database.inputs.methods if each.name == name)
        atomic.write_json(kept, entries.rows_of(database, method, revision.year))
    return read_json(kept)


def _standing(revision: Revision) -> Row:
    return {
        "path": revision.place,
        "fault": first_few(revision.faults, _FAULTS_TOLD, "; ", "; ") or None,
        "damage": revision.damage,
        "withdrawn": revision.withdrawn,
        **(revision.period or {}),
    }


def _facts(part: Row) -> Row:
    return {
        "published_at": part["published_at"],
        "reason": part["rectification_reason"],
        "code_version": part["code"]["version"],
        "accepted": revisions.accepted_text(part.get("accepted", {})),
        "result": json.dumps(part["result"]),
        "rests_on": list(part.get("rests_on", ())),
    }


def _entries(folder: DataFolder, revision: Revision, part: Row) -> Entries:
    return _added_by(folder, revision, part) | {
        "sealed_figures": entries.figures_of(part, catalog.method_named(part["method"])),
        "accepted": entries.accepted_by(part),
    }


@speaking(ENGLISH)  # what it says is stored
def _seals(transaction: Transaction) -> Entries:
    """A damaged publication keeps its row, and what is intact of its entries: it must not stop a
    build."""
    folder, every = transaction.folder, revisions.every(transaction)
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


def inputs(transaction: Transaction) -> Inputs:
    supported.check(catalog.methods().values())
    state = transaction.state.copy()
    files = [File(each, transaction.archive) for each in state.in_force()]
    in_force = {file.key for file, _ in files}
    aside = (f for f in state.files.values() if f.rejected or f.withdrawn or f.is_delivery)
    unused = [each for each in aside if each.key not in in_force]
    methods = [*catalog.methods().values()]
    return Inputs(methods, files, unused, _seals(transaction), history=transaction.events)
