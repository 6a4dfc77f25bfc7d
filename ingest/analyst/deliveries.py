"""The rows of the analyst's tables, and deliveries, which change only some of them."""

import io
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from ingest.errors import BadInput, BadRow
from ingest.store.analyst_tables import TABLES
from ingest.store.archive import DELIVERY, Archive, Snapshot, now, safe_name, sha256, snapshot_id
from ingest.store.folder import INPUTS
from ingest.store.state import Change, Key, Row, State, changes_of, key_of
from ingest.store.transaction import Transaction
from ingest.tables import edition
from ingest.translation import tr

Rows = dict[Key, Row]


def whole_row(table: str, row: Row) -> Row:
    """With every column, and dates as text, which is how the log holds it."""

    def plain(value: Any) -> Any:
        return str(value) if isinstance(value, date) else value

    return {column.name: plain(row.get(column.name)) for column in TABLES[table]}


def rows_of(archive: Archive, table: Snapshot) -> Rows:
    import pyarrow.parquet as pq  # slow to import

    landed = pq.ParquetFile(io.BytesIO(archive.read(table, table.dataset))).read().to_pylist()
    rows = (whole_row(table.dataset, row) for row in landed)
    return {key_of(table.dataset, row): row for row in rows}


def overlaid(table: str, whole: Rows, changes: Iterable[Change]) -> Rows:
    rows = whole | {each.key: each.after for each in changes if each.table == table}
    return {key: whole_row(table, row) for key, row in rows.items() if row}


def current(transaction: Transaction, name: str) -> Rows:
    table = transaction.state.table(name)
    whole = rows_of(transaction.archive, table.whole) if table.whole else {}
    return overlaid(name, whole, (change for _, change in table.changes.values()))


def setting(transaction: Transaction, table: str, rows: Iterable[Row]) -> list[Change]:
    """The changes that put those rows in force, and leave the others."""
    new = {key_of(table, row): whole_row(table, row) for row in rows}
    return [each for each in differences(table, current(transaction, table), new) if each.after]


def differences(table: str, before: Rows, after: Rows) -> list[Change]:
    both = ((before.get(key), after.get(key)) for key in after | before)
    return [Change(table, old, new) for old, new in both if old != new]


def of_changes(changes: Sequence[Change], name: str = "", data: bytes = b"") -> Snapshot:
    """`name` and `data` are those of the file that brought them."""
    at, digest = now(), sha256(data)
    return Snapshot(
        id=snapshot_id(digest, f"{at} {changes}"),
        source=INPUTS,
        name=safe_name(name),
        address=name,
        fetched_at=at,
        sha256=digest,
        size=len(data),
        subject=DELIVERY,
        rows=len(changes),
        reader=edition.CURRENT,
        added_at=at,
        changes=[*map(list, changes)],
    )


_ROWS_STAND_ALONE = ("sample_decisions", "firm_decisions", "rules", "overrides", "justifications")


def _check_whole(transaction: Transaction, table: str) -> None:
    if table in _ROWS_STAND_ALONE:
        return
    from ingest.analyst import plausibility  # slow to import

    try:
        plausibility.check_rows(table, current(transaction, table).values())
    except BadRow as error:
        raise BadInput(
            tr(
                "it conflicts with a row that the {table} table has: {cause}",
                table=table,
                cause=error.cause,
            )
        ) from None


def deliver(
    transaction: Transaction,
    name: str,
    data: bytes,
    changes: Sequence[Change],
    notes: Sequence[list[str]] = (),
) -> Snapshot:
    delivery = replace(of_changes(changes, name, data), notes=[*notes])
    transaction.add(transaction.archive.keep(delivery, data, {}))
    for table in dict.fromkeys(change.table for change in changes):
        _check_whole(transaction, table)
    return delivery


def standing_changes(state: State) -> dict[tuple[str, Key], list[Change]]:
    """What the deliveries that are not withdrawn did to each row, oldest first."""
    found: dict[tuple[str, Key], list[Change]] = {}
    for delivery in state.deliveries:
        for change in () if delivery.withdrawn else changes_of(delivery):
            found.setdefault((change.table, change.key), []).append(change)
    return found
