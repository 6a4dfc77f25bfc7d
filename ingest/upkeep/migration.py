"""From the formats before the log. Their records become events, dated as well as they tell.

Raw files, records and publications are not touched. The log is written in one go and the marker
last, so a migration that is cut short is taken up again.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from urllib.request import url2pathname

from ingest.analyst import deliveries, editable, intake
from ingest.errors import BadInput, WaccError
from ingest.landing import land
from ingest.registry import SOURCES
from ingest.store import archive, log
from ingest.store.analyst_tables import table_files
from ingest.store.archive import DELIVERY, Archive, Snapshot
from ingest.store.datasets import COMPANIONS
from ingest.store.folder import INPUTS, DataFolder, read_json
from ingest.store.log import Event, Step
from ingest.store.transaction import Transaction
from ingest.tables import edition
from ingest.tables.text import without_folders
from ingest.translation import to_stored, tr

Dated = tuple[str, Step]
_FAILS, _DIFFERS = "fails a newer check", "is read otherwise today"
_OLD_STORES = (
    "raw/inputs/mirror.json",
    "tables-in-force.json",
    "seals.json",
    "seal-records.json",
    ".warehouse-stamp.json",
    ".warehouse.duckdb.spare",
)


def _with_rows(folder: DataFolder, kept: Archive, file: Snapshot) -> Snapshot:
    """As they were landed, if they are still whole. The analyst's tables are read again, since
    their private notes are now kept apart."""
    datasets = (file.dataset, *COMPANIONS.get(file.dataset, ()))
    paths = {name: folder.landed / name / f"{file.id}.parquet" for name in datasets}
    rows = {name: path.read_bytes() for name, path in paths.items() if path.is_file()}
    is_whole = len(rows) == len(paths) and all(each.endswith(b"PAR1") for each in rows.values())
    if is_whole and file.source != INPUTS:
        return kept.keep(file, None, rows)
    return land.with_rows(kept, SOURCES[file.source], file)


def _under_todays_checks(kept: Archive, file: Snapshot) -> Snapshot:
    """What today's reader would refuse, or read otherwise, becomes a note, and so a finding."""
    notes = [note for note in file.notes if note[0] not in (_FAILS, _DIFFERS)]
    try:
        if changes := land.read_otherwise(kept, SOURCES[file.source], file):
            notes.append([_DIFFERS, to_stored(changes.text)])
    except BadInput as error:
        notes.append([_FAILS, to_stored(error)])
    except WaccError:  # a lost raw file is reported when something needs it
        pass
    return replace(file, notes=notes)


def _without_paths(row: dict[str, Any] | None) -> dict[str, Any] | None:
    return row and {k: without_folders(v) if isinstance(v, str) else v for k, v in row.items()}


def _migrated(folder: DataFolder, file: Snapshot) -> Snapshot:
    file, kept = replace(file, withdrawn=None), Archive(folder.raw)
    if file.rejected or file.is_delivery:
        return replace(file, changes=[[n, *map(_without_paths, rows)] for n, *rows in file.changes])
    file = _with_rows(folder, kept, file)
    return _under_todays_checks(kept, file) if file.reader < edition.CURRENT else file


def _withdrawals(record: dict[str, Any], **target: str) -> Iterator[Dated]:
    for at, what, why in record.get("history", ()):
        yield at, {"do": what, **target} | ({"reason": why} if what == "withdrawn" else {})


def _own_tables(folder: DataFolder, records: dict[str, dict[str, Any]]) -> Iterator[Dated]:
    """The whole tables that were given, from the file in inputs/ back through what it replaced."""
    given = {key for key, record in records.items() if record.get("withdrawn")}
    for name, path in table_files(folder.inputs).items():
        key = f"{INPUTS}/{archive.snapshot_id(archive.file_sha256(path), name)}"
        seen = set()
        while key in records and key not in seen:
            seen.add(key)
            key = f"{INPUTS}/{records[key].get('replaced')}"
        given |= seen
    for key in sorted(given):
        record = records[key]
        if record["source"] == INPUTS and DELIVERY not in (record["subject"], record["address"]):
            step = {"do": "replaced", "table": record["subject"], "file": key}
            yield record.get("added_at") or record["fetched_at"], step


def _of_files(folder: DataFolder) -> Iterator[Dated]:
    paths = folder.raw.glob(f"**/{archive.RECORD}")
    found = [(archive.read_record(path), read_json(path)) for path in sorted(paths)]
    records = {file.key: record for file, record in found if not file.rejected}
    for file, record in found:
        # A table that deliveries had made is now the fold of those deliveries.
        if file.address == DELIVERY and file.source == INPUTS and not file.withdrawn:
            continue
        kind = "appended" if file.is_delivery else "added"
        yield file.fetched_at, {"do": kind, "file": vars(_migrated(folder, file))}
        yield from _withdrawals(record, file=file.key)
    for name, entry in read_json(folder.root / _OLD_STORES[0]).items():
        key, mirror = f"{INPUTS}/{entry['id']}", url2pathname(urlsplit(entry["mirror"]).path)
        if key in records:
            step = {"do": "replaced", "table": name, "file": key}
            yield records[key]["fetched_at"], step | {"mirror": intake.mirror_id(Path(mirror))}
    yield from _own_tables(folder, records)


def _keep_as_shown(last: Transaction) -> dict[str, Path]:
    """The files in inputs/ were the tables in force, so the log must give exactly their rows. Gives
    those that the earlier release had read. Any other is then taken as an edit."""
    folder, read = last.folder, {}
    shown = table_files(folder.inputs)
    for name in [each for each in last.state.given if last.state.table(each).is_own]:
        if name not in shown:
            last.do({"do": "replaced", "table": name, "file": None})
    for name, path in shown.items():
        record = (
            folder.raw
            / INPUTS
            / archive.snapshot_id(archive.file_sha256(path), name)
            / archive.RECORD
        )
        if not record.exists():
            continue
        file, read[name] = _migrated(folder, archive.read_record(record)), path
        is_as_shown = deliveries.rows_of(last.archive, file) == deliveries.current(last, name)
        if not (is_as_shown and last.state.table(name).is_own):
            last.add(file)
            last.do({"do": "replaced", "table": name, "file": file.key})
    return read


def migrate(
    folder: DataFolder,
    seals: Iterable[tuple[str, Step, dict[str, Any]]],
    say: Callable[[str], None],
) -> None:
    say(tr("Migrating the data folder of an earlier release, once..."))
    dated = [*_of_files(folder)]
    for at, sealing, record in seals:
        dated += [(at, sealing), *_withdrawals(record, place=sealing["place"])]
    dated.sort(key=lambda each: each[0])
    # What happened within one second was one command.
    by_second = [[*group] for _, group in groupby(dated, lambda each: each[0][:19])]
    events = [
        Event(number, group[-1][0], "migration", [step for _, step in group])
        for number, group in enumerate(by_second, 1)
    ]
    last = Transaction(folder, events)
    shown = _keep_as_shown(last)
    events.append(Event(len(events) + 1, archive.now(), "migration", last.steps))
    folder.log.unlink(missing_ok=True)
    log.append(folder, *events)
    editable.mark_as_written(Transaction(folder, events), shown)
    folder.mark_current()
    for name in _OLD_STORES:
        (folder.root / name).unlink(missing_ok=True)
