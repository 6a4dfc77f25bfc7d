"""From an earlier format: each landed file is read with today's checks, and keeps its place.

What today's reader would refuse, or read otherwise, becomes a note on the snapshot, and so a
finding. Raw files, Parquet and publications are not touched, and a second pass changes nothing.
"""

from collections.abc import Callable
from dataclasses import replace

from ingest.analyst import in_force
from ingest.errors import BadInput, WaccError
from ingest.landing import land, revisions
from ingest.registry import SOURCES
from ingest.speech import ENGLISH, speaking, tr
from ingest.store import archive
from ingest.store.archive import Snapshot
from ingest.store.folder import DataFolder
from ingest.stored_text import stored
from ingest.tables import edition

_FAILS, _DIFFERS = stored("fails a newer check"), stored("is read otherwise today")


@speaking(ENGLISH)  # what it says is stored
def _note(folder: DataFolder, snapshot: Snapshot) -> list[list[str]]:
    parser = SOURCES[snapshot.source]
    try:
        today = land.parse_again(folder, parser, replace(snapshot, reader=edition.CURRENT))
        landed = land.landed_frames(folder, parser, snapshot)
    except BadInput as error:
        return [[_FAILS, str(error).rpartition(f"{snapshot.name}: ")[2]]]
    except WaccError:  # a lost raw file is reported when something needs it
        return []
    frames = {snapshot.dataset: today.frame} | today.companions
    found = [revisions.changes(name, landed[name], frame) for name, frame in frames.items()]
    return [[_DIFFERS, str(each)] for each in found if each.changed or each.dropped][:1]


def migrate(folder: DataFolder, progress: Callable[[str], None]) -> None:
    # A delivery is only the record of a worksheet. Its rows are in the tables that it changed.
    parsed = (each for each in archive.accepted(folder) if each.subject != in_force.DELIVERY)
    older = [each for each in parsed if each.reader < edition.CURRENT]
    if older:
        progress(
            tr(
                "Reading {count} file(s) of an earlier release with today's checks, once...",
                count=len(older),
            )
        )
    for snapshot in older:
        kept = [note for note in snapshot.notes if note[0] not in (_FAILS, _DIFFERS)]
        if (notes := kept + _note(folder, snapshot)) != snapshot.notes:
            archive.write_record(folder, replace(snapshot, notes=notes))
    for digest in folder.landed.glob("*/[!.]*.sha256"):  # format 4 did not hide them
        digest.replace(archive.digest_path(digest))
    # Marked last, so that a pass cut short is taken up again.
    folder.mark_current()
