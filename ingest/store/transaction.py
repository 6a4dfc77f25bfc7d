"""The next event, while a command puts it together. A what-if is one that is never committed."""

import threading
from collections.abc import Iterable
from typing import Any

from ingest.store import log
from ingest.store.analyst_tables import TABLES
from ingest.store.archive import Archive, Snapshot
from ingest.store.folder import DataFolder
from ingest.store.log import Event, Step
from ingest.store.state import fold


class Transaction:
    """`before` is the fold of `events`, and `state` is that with the steps so far."""

    def __init__(self, folder: DataFolder, events: list[Event] | None = None) -> None:
        self.folder, self.archive = folder, Archive(folder.raw)
        self.events = log.read(folder) if events is None else events
        self.before = fold(self.events)
        self.state = self.before.copy()
        self.steps: list[Step] = []
        self.seen: dict[object, Any] = {}  # what it has read from the disk, to be read only once
        self._lock = threading.Lock()  # the sources are landed at once

    def do(self, *steps: Step) -> None:
        with self._lock:
            for step in steps:
                self.state.apply(step)
                self.steps.append(step)

    def add(self, file: Snapshot) -> None:
        self.do({"do": "appended" if file.is_delivery else "added", "file": vars(file)})

    def trial(self, steps: Iterable[Step] = (), events: list[Event] | None = None) -> "Transaction":
        """One that writes nothing. It goes on from this one, or else starts from `events`."""
        other = Transaction(self.folder, self.events if events is None else events)
        other.archive, other.seen = self.archive.tentative(), self.seen
        other.do(*(self.steps if events is None else ()), *steps)
        return other

    @property
    def changed_tables(self) -> list[str]:
        return [n for n in TABLES if self.before.table(n).version != self.state.table(n).version]

    @property
    def at_start(self) -> "Transaction":
        return self.trial(events=self.events)

    def after(self, *events: Event) -> "Transaction":
        """The next one, once those are in the log."""
        other = Transaction(self.folder, [*self.events, *events])
        other.seen = self.seen
        return other
