"""A copy of the data folder, on which anything may be tried."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import UTC, date, datetime, time
from pathlib import Path

from ingest.store import atomic
from ingest.store.folder import DataFolder, read_json
from ingest.upkeep import past, pending
from warehouse.build import stamp
from warehouse.seals import records, revisions


@contextmanager
def copy_of(folder: DataFolder) -> Iterator[DataFolder]:
    parts = (
        *(folder.raw, folder.landed, folder.inputs, folder.publications, folder.marker),
        *(folder.seal_register, folder.seal_records, folder.table_journal, folder.warehouse),
        stamp.path_of(folder),
    )
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as directory:
        for part in filter(Path.exists, parts):
            (shutil.copytree if part.is_dir() else shutil.copy2)(part, Path(directory, part.name))
        copy = DataFolder(directory)
        with copy.writing():
            pending.land(copy)
            yield copy


def end_of(day: date) -> str:
    """In this computer's time zone, written as the folder writes its moments."""
    return datetime.combine(day, time.max).astimezone(UTC).isoformat(timespec="microseconds")


def turn_back(copy: DataFolder, day: date) -> None:
    moment = end_of(day)
    past.turn_back(copy, moment)
    register = read_json(copy.seal_register)
    for each in revisions.every(copy):
        if each.manifest and each.manifest["published_at"] > moment:
            shutil.rmtree(each.path)
            register.pop(each.place, None)
        withdrawn = past.withdrawn_at(each.record.history, moment)
        records.update(copy, {each.place: replace(each.record, withdrawn=withdrawn)})
    atomic.write_json(copy.seal_register, register)


def reopen(copy: DataFolder, year: int) -> None:
    """Takes out the seals from that year on, so that a change reaches the later years."""
    later = (each for each in revisions.every(copy) if each.year >= year)
    records.update(copy, {each.place: replace(each.record, withdrawn="tried") for each in later})
