"""Reading an analyst's table from a file, and putting it in force: alone, or from a mirror."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import cast

from ingest.analyst import deliveries
from ingest.analyst.deliveries import Rows
from ingest.analyst.parser import SOURCE
from ingest.errors import BadInput, about
from ingest.landing.land import Incoming, Landing, frame_of, land
from ingest.landing.outcome import Outcome
from ingest.store import archive
from ingest.store.analyst_tables import TABLES, table_files
from ingest.store.state import Change, Key, Row, key_of
from ingest.store.transaction import Transaction
from ingest.tables import limits
from ingest.tables.sheets import is_workbook
from ingest.translation import tr


def file_name(table: str, data: bytes) -> str:
    suffix = ".csv" if not is_workbook(data) else ".xlsx" if data.startswith(b"PK") else ".xls"
    return table + (".csv.gz" if data.startswith(b"\x1f\x8b") else suffix)


@dataclass
class TableFile:
    """A sound file, of which nothing is stored yet."""

    table: str
    path: Path
    data: bytes
    landing: Landing
    landed_in: Transaction

    @cached_property
    def rows(self) -> Rows:
        return deliveries.rows_of(self.landed_in.archive, self.landing.snapshot)

    @property
    def notes(self) -> list[list[str]]:
        return self.landing.snapshot.notes

    def replace(self, transaction: Transaction, mirror: str | None = None) -> None:
        """Makes it the whole table."""
        snapshot = self.landing.snapshot
        self.landed_in.archive.copy(snapshot, transaction.archive)
        if transaction.state.files.get(snapshot.key) != snapshot:
            transaction.add(snapshot)
        step = {"do": "replaced", "table": self.table, "file": snapshot.key}
        transaction.do(step | ({"mirror": mirror} if mirror else {}))

    def deliver(self, transaction: Transaction, changes: list[Change]) -> archive.Snapshot:
        name = file_name(self.table, self.data)
        with about(self.path):
            return deliveries.deliver(transaction, name, self.data, changes, self.notes)

    def row_number(self, key: Key) -> int:
        """For the overrides, which alone keep it."""
        rows = frame_of(self.landed_in.archive, self.landing.snapshot).to_dict("records")
        return next(
            int(row["row"]) for row in cast(list[Row], rows) if key_of(self.table, row) == key
        )


def read(transaction: Transaction, path: Path, table: str, by_hand: bool = True) -> TableFile:
    trial = transaction.trial()
    with about(path):
        data = limits.read_file(path)
        file = Incoming(file_name(table, data), data, path.name, by_hand=by_hand)
        landing = land(trial, SOURCE, file, archive.now()).accepted()
    return TableFile(table, path, data, landing, trial)


def mirror_id(mirror: Path) -> str:
    """What tells one mirror from another, in a log that holds no local path."""
    return archive.sha256(str(mirror.resolve()).encode())[:12]


def ingest_tables(
    transaction: Transaction, mirror: Path | None, check: Callable[[TableFile], None]
) -> Outcome:
    """Puts the mirror's tables in force, and takes out those that this same mirror has dropped."""
    outcome, state = Outcome(SOURCE.name), transaction.state
    outcome.unchanged = sum(state.table(name).is_own for name in TABLES)
    if not mirror:
        return outcome
    known_as = mirror_id(mirror)
    try:
        offered = table_files(mirror / SOURCE.name)
        for name, path in offered.items():
            if (table := state.table(name)).whole and not table.is_mirrors:
                outcome.remarks.append(tr("{own} replaces the mirror's", own=table.whole.label))
                continue
            held = state.files.get(state.mirrored.get(name, ("", ""))[0])
            if (
                held
                and state.mirrored[name][1] == known_as
                and held.sha256 == archive.file_sha256(path)
            ):
                outcome.count(held, is_new=False)
                continue
            check(file := read(transaction, path, name, by_hand=False))
            file.replace(transaction, known_as)
            outcome.count(file.landing.snapshot, file.landing.is_new)
    except BadInput as error:
        outcome.failures.append(str(error))
        outcome.advice = tr("Correct the table, or take it out of the folder, and run again.")
        return outcome
    for name, (_, given_by) in list(state.mirrored.items()):
        if given_by == known_as and name not in offered:
            transaction.do({"do": "replaced", "table": name, "file": None, "mirror": known_as})
            outcome.remarks.append(
                tr("{name} is gone from the mirror and no longer used", name=name)
            )
    return outcome


def named_firms(transaction: Transaction) -> dict[str, int | None]:
    """The utilities table's tickers, each with its CIK where the table gives one."""
    firms: dict[str, int | None] = {}
    for row in deliveries.current(transaction, "utilities").values():
        firms[row["ticker"]] = row["cik"] or firms.get(row["ticker"])
    return firms
