"""Taking a snapshot out of use, and putting it back. Its bytes and every reason stay on record."""

from dataclasses import replace

from ingest.analyst import deliveries, in_force, intake
from ingest.errors import UsageError, WaccError
from ingest.speech import tr
from ingest.store import archive
from ingest.store.archive import Snapshot
from ingest.store.folder import INPUTS, DataFolder
from ingest.upkeep import pending


def named(folder: DataFolder, identifier: str) -> Snapshot:
    wanted = identifier.strip().lower()
    found = [
        each for each in archive.accepted(folder) if len(wanted) > 5 and each.id.startswith(wanted)
    ]
    if len(found) == 1:
        return found[0]
    if len({each.id for each in found}) == 1:  # the same bytes under two sources
        return max(found, key=lambda each: (not each.withdrawn, each.fetched_at))
    raise UsageError(
        tr(
            "no stored file has the identifier '{identifier}'. To list them: wacc sql \"SELECT "
            'snapshot_id, source, name, fetched_at, withdrawn FROM snapshots"',
            identifier=identifier,
        )
    )


def withdraw(folder: DataFolder, identifier: str, reason: str) -> Snapshot:
    snapshot = named(folder, identifier)
    if snapshot.withdrawn:
        raise WaccError(
            tr(
                "{label} is already withdrawn: {withdrawn}",
                label=snapshot.label,
                withdrawn=snapshot.withdrawn,
            )
        )
    if snapshot.subject == in_force.DELIVERY:
        pending.land(folder)
        deliveries.undo(folder, snapshot)
    own = in_force.own_tables(folder).get(snapshot.subject) if snapshot.source == INPUTS else None
    if own == snapshot.id:
        archive.raw_bytes(folder, snapshot)  # the archive must hold what inputs/ is about to lose
        if earlier := next(in_force.predecessors(folder, snapshot), None):
            intake.put_in_force(folder, earlier)
        else:
            in_force.table_files(folder.inputs)[snapshot.subject].unlink()
    event = [archive.now(), "withdrawn", reason]
    snapshot = replace(snapshot, withdrawn=reason, history=[*snapshot.history, event])
    archive.write_record(folder, snapshot)
    return snapshot


def restore(folder: DataFolder, identifier: str) -> Snapshot:
    snapshot = named(folder, identifier)
    twins = (each for each in archive.accepted(folder) if each.id == snapshot.id and each.withdrawn)
    if not (withdrawn := next(twins, None)):
        raise WaccError(tr("{label} is not withdrawn.", label=snapshot.label))
    snapshot = withdrawn.restored(archive.now())
    archive.write_record(folder, snapshot)
    if snapshot.subject == in_force.DELIVERY:
        pending.land(folder)
        deliveries.redo(folder, snapshot)
    elif snapshot.source == INPUTS and snapshot.id not in in_force.tables(folder).values():
        own_id = in_force.own_tables(folder).get(snapshot.subject)
        own = archive.find(folder, INPUTS, own_id) if own_id else None
        if not own or own.given_at < snapshot.given_at:
            intake.put_in_force(folder, snapshot)
    return snapshot
