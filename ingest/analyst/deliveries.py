"""A delivery changes some rows of the analyst's tables, and leaves the others as they are.

Its file is archived with each row before and after, so that it can be undone as a whole, whatever
was delivered since.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ingest.analyst import in_force, intake, parser, templates
from ingest.errors import BadInput
from ingest.landing.land import Incoming, land, landed_frame
from ingest.speech import tr
from ingest.store import archive
from ingest.store.analyst_tables import TABLES
from ingest.store.archive import Snapshot
from ingest.store.datasets import DATASETS
from ingest.store.folder import INPUTS, DataFolder
from ingest.tables import edition

Row = dict[str, Any]
Key = tuple[Any, ...]


class Change(NamedTuple):
    table: str
    before: Row | None
    after: Row | None

    @property
    def row(self) -> Row:
        return self.after or self.before or {}

    @property
    def key(self) -> Key:
        return key_of(self.table, self.row)


def key_of(table: str, row: Row) -> Key:
    return tuple(row[name] for name in DATASETS[table].key)


def rows_of(table: str, frame: pd.DataFrame) -> dict[Key, Row]:
    def plain(value: Any) -> Any:
        return None if pd.isna(value) else str(value) if isinstance(value, date) else value

    names = [column.name for column in TABLES[table]]
    rows = ({name: plain(row.get(name)) for name in names} for row in frame.to_dict("records"))
    return {key_of(table, row): row for row in rows}


def _rows(folder: DataFolder, table: str, identifier: str | None) -> dict[Key, Row]:
    snapshot = archive.find(folder, INPUTS, identifier) if identifier else None
    return rows_of(table, landed_frame(folder, parser.SOURCE, snapshot)) if snapshot else {}


def current(folder: DataFolder, table: str) -> dict[Key, Row]:
    """Whatever is in inputs/ must have been landed."""
    return _rows(folder, table, in_force.tables(folder).get(table))


def _apply(folder: DataFolder, changes: Sequence[Change]) -> None:
    """Every table, or none."""
    with ExitStack() as rollback:
        for table in dict.fromkeys(change.table for change in changes):
            rows = current(folder, table) | {c.key: c.after for c in changes if c.table == table}
            data = templates.as_xlsx(table, filter(None, map(rows.get, sorted(rows))))
            try:
                parser.parse(data, table)
            except BadInput as error:
                raise BadInput(
                    tr(
                        "it does not fit the {table} table in force: {error}",
                        table=table,
                        error=error,
                    )
                ) from None
            file = Incoming(f"{table}.xlsx", data, in_force.DELIVERY, by_hand=True)
            own = in_force.own_tables(folder).get(table)
            intake.replace_table(folder, land(folder, parser.SOURCE, file, archive.now()).snapshot)
            if earlier := own and archive.find(folder, INPUTS, own):
                rollback.callback(intake.put_in_force, folder, earlier)
            else:
                rollback.callback((folder.inputs / file.name).unlink)
        rollback.pop_all()


def deliver(folder: DataFolder, path: Path, data: bytes, changes: Sequence[Change]) -> Snapshot:
    at, digest = archive.now(), archive.sha256(data)
    delivery = Snapshot(
        id=archive.snapshot_id(digest, at),
        source=INPUTS,
        name=archive.safe_name(path.name),
        address=path.name,
        fetched_at=at,
        sha256=digest,
        size=len(data),
        subject=in_force.DELIVERY,
        rows=len(changes),
        reader=edition.CURRENT,
        added_at=at,
        changes=[list(change) for change in changes],
    )
    _apply(folder, changes)
    archive.store(folder, delivery, data)
    return delivery


def _changes(deliveries: Iterable[Snapshot]) -> list[Change]:
    return [Change(*change) for delivery in deliveries for change in delivery.changes]


def standing_changes(folder: DataFolder) -> dict[tuple[str, Key], list[Change]]:
    """What the deliveries that are not withdrawn did to each row, oldest first."""
    found: dict[tuple[str, Key], list[Change]] = {}
    for change in _changes(each for each in in_force.deliveries(folder) if not each.withdrawn):
        found.setdefault((change.table, change.key), []).append(change)
    return found


def _own_changes(folder: DataFolder, delivery: Snapshot) -> Iterator[Change]:
    """A delivery's changes as they stand today. It leaves out the rows that a later delivery has
    set again, and looks past the earlier deliveries that have been withdrawn."""
    every = in_force.deliveries(folder)
    later = _changes(d for d in every if d.given_at > delivery.given_at and not d.withdrawn)
    undone = _changes(d for d in every if d.given_at < delivery.given_at and d.withdrawn)
    set_again = {(change.table, change.key) for change in later}
    for change in _changes([delivery]):
        if (change.table, change.key) in set_again:
            continue
        before = change.before
        for earlier in reversed(undone):
            if (earlier.table, earlier.key, earlier.after) == (change.table, change.key, before):
                before = earlier.before
        yield Change(change.table, before, change.after)


def _apply_where_unchanged(folder: DataFolder, changes: list[Change]) -> None:
    """A row that is no longer as its change expects has been set by something else, and stays."""
    tables = {table: current(folder, table) for table in {change.table for change in changes}}
    real = (change for change in changes if change.before != change.after)
    _apply(folder, [each for each in real if tables[each.table].get(each.key) == each.before])


def _remove_if_redundant(folder: DataFolder, table: str) -> None:
    """A table that only deliveries made, and that now adds nothing, would hide a mirror's."""
    identifier = in_force.own_tables(folder).get(table)
    own = archive.find(folder, INPUTS, identifier) if identifier else None
    if not own:
        return
    history = (own, *in_force.predecessors(folder, own))
    mirrored = in_force.mirror_tables(folder).get(table)
    is_ours = all(each.address == in_force.DELIVERY for each in history)
    if is_ours and _rows(folder, table, own.id) == _rows(folder, table, mirrored):
        in_force.table_files(folder.inputs)[table].unlink()


def undo(folder: DataFolder, delivery: Snapshot) -> None:
    reversed_changes = [Change(c.table, c.after, c.before) for c in _own_changes(folder, delivery)]
    _apply_where_unchanged(folder, reversed_changes)
    for table in {change.table for change in reversed_changes}:
        _remove_if_redundant(folder, table)


def redo(folder: DataFolder, delivery: Snapshot) -> None:
    _apply_where_unchanged(folder, [*_own_changes(folder, delivery)])


def follow(folder: DataFolder, delivery: Snapshot, is_withdrawn: bool) -> None:
    """The name that `undo` and `redo` had in earlier releases."""
    (undo if is_withdrawn else redo)(folder, delivery)


def appended(folder: DataFolder, table: Snapshot) -> list[Change]:
    """What the rows of a landed table would change in the one in force."""
    name, now = table.subject, current(folder, table.subject)
    rows = rows_of(name, landed_frame(folder, parser.SOURCE, table))
    return [Change(name, now.get(key), row) for key, row in rows.items() if now.get(key) != row]
