"""Puts a copy of a data folder back as it stood at an earlier moment."""

import shutil
from dataclasses import replace

from ingest.analyst import in_force, intake
from ingest.store import archive
from ingest.store.archive import Snapshot
from ingest.store.folder import INPUTS, DataFolder, data_files, read_json


def withdrawn_at(history: list[list[str]], moment: str) -> str | None:
    """Why something was out of force at that moment; None if it was in force."""
    events = [(what, why) for when, what, why in history if when <= moment]
    return events[-1][1] if events and events[-1][0] == "withdrawn" else None


def _as_it_was(snapshot: Snapshot, moment: str) -> Snapshot:
    def by_then(at: str | None) -> str | None:
        return at if at and at <= moment else None

    added_at = by_then(snapshot.added_at) or (snapshot.added_at and snapshot.fetched_at)
    return replace(
        snapshot,
        withdrawn=withdrawn_at(snapshot.history, moment),
        added_at=added_at,
        served_again_at=by_then(snapshot.served_again_at),
    )


def is_journalled(folder: DataFolder, moment: str) -> bool:
    """False where the tables of that moment can only be worked out from their own dates."""
    first = min(read_json(folder.table_journal), default="9999")
    return first <= moment or all(t.fetched_at > moment for t in archive.accepted(folder, INPUTS))


def _tables_at(folder: DataFolder, moment: str) -> list[Snapshot]:
    journal = read_json(folder.table_journal)
    stored = {each.id: each for each in archive.accepted(folder, INPUTS)}
    if earlier := [at for at in journal if at <= moment]:
        return [stored[each] for each in journal[max(earlier)].values() if each in stored]
    # A file that was only appended is stored as a table too, but never was the whole table.
    appended = {each.sha256 for each in in_force.deliveries(folder)}
    known = (_as_it_was(each, moment) for each in stored.values() if each.fetched_at <= moment)
    tables = [each for each in known if each.sha256 not in appended and not each.withdrawn]
    return [*{each.subject: each for each in sorted(tables, key=lambda t: t.given_at)}.values()]


def turn_back(copy: DataFolder, moment: str) -> None:
    """It deletes what came later, so it is only ever for a copy."""
    tables = _tables_at(copy, moment)
    for path in (*data_files(copy.inputs), in_force.mirror_tables_path(copy)):
        path.unlink(missing_ok=True)
    for snapshot in archive.accepted(copy):
        if snapshot.fetched_at > moment:
            shutil.rmtree(archive.home(copy, snapshot))
        elif (then := _as_it_was(snapshot, moment)) != snapshot:
            archive.write_record(copy, then)
    for table in tables:
        intake.put_in_force(copy, table)
