"""What is in force: a pure fold over the log's events. Nothing here reads or writes a file."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ingest.store.analyst_tables import TABLES
from ingest.store.archive import Snapshot
from ingest.store.datasets import DATASETS
from ingest.store.folder import INPUTS
from ingest.store.log import Event, Step

Row = dict[str, Any]
Key = tuple[Any, ...]


def key_of(table: str, row: Row) -> Key:
    return tuple(row[name] for name in DATASETS[table].key)


class Change(NamedTuple):
    """Of one row of an analyst's table."""

    table: str
    before: Row | None
    after: Row | None

    @property
    def row(self) -> Row:
        return self.after or self.before or {}

    @property
    def key(self) -> Key:
        return key_of(self.table, self.row)


def changes_of(delivery: Snapshot) -> list[Change]:
    return [Change(*change) for change in delivery.changes]


class Table(NamedTuple):
    """An analyst's table as it stands: a whole table, and the rows that were changed since."""

    whole: Snapshot | None
    is_mirrors: bool
    changes: dict[Key, tuple[Snapshot, Change]]  # each row's last change, with its delivery

    @property
    def is_own(self) -> bool:
        """True where the analyst has a part in it, and so a file in inputs/."""
        return bool(self.changes or (self.whole and not self.is_mirrors))

    @property
    def version(self) -> list[str]:
        parts = {self.whole.id if self.whole else "", *(d.id for d, _ in self.changes.values())}
        return sorted(parts)


@dataclass(frozen=True)
class Seal:
    place: str  # its folder, relative to the data folder
    seal: str | None = None
    rates: dict[str, Any] = field(default_factory=dict)  # by method, so that a lost seal has them
    binds: bool | None = None
    period: Row | None = None  # valid_from, valid_to, period_is_assumed and starts
    withdrawn: str | None = None  # why it is out of force
    unwritten: Row | None = None  # in a what-if, what its files would hold


@dataclass
class State:
    files: dict[str, Snapshot] = field(default_factory=dict)  # by their keys
    # For each table, the files that were given for it, in order. None is where it was deleted.
    given: dict[str, tuple[str | None, ...]] = field(default_factory=dict)
    mirrored: dict[str, tuple[str, str]] = field(default_factory=dict)  # a file, and its mirror
    seals: dict[str, Seal] = field(default_factory=dict)  # by their places

    def copy(self) -> "State":
        return State(*map(dict, vars(self).values()))

    def apply(self, step: Step) -> None:
        match step:
            case {"do": "added" | "appended", "file": record}:
                file = Snapshot(**record)
                self.files[file.key] = file
                for table in {change.table for change in changes_of(file)}:
                    self._give(table, file.key)
            case {"do": "replaced", "table": table, "file": None, "mirror": _}:
                self.mirrored.pop(table, None)
            case {"do": "replaced", "table": table, "file": key, "mirror": mirror}:
                self.mirrored[table] = (key, mirror)
            case {"do": "replaced", "table": table, "file": key}:
                self._give(table, key)
            case {"do": "sealed", **facts}:
                self.seals[facts["place"]] = Seal(**facts)
            case {"do": "withdrawn" | "restored", "file": key}:
                self.files[key] = replace(self.files[key], withdrawn=step.get("reason"))
            case {"do": "withdrawn" | "restored", "place": place}:
                seal = self.seals.get(place, Seal(place))
                self.seals[place] = replace(seal, withdrawn=step.get("reason"))
            case _:
                raise ValueError(f"unknown step {step}")

    def _give(self, table: str, key: str | None) -> None:
        self.given[table] = (*self.given.get(table, ()), key)

    def accepted(self, source: str | None = None) -> list[Snapshot]:
        """The winner last, and the withdrawn ones too."""
        found = [
            f for f in list(self.files.values()) if not f.rejected and source in (None, f.source)
        ]
        return sorted(found, key=lambda file: file.precedence)

    @property
    def deliveries(self) -> list[Snapshot]:
        return [file for file in self.accepted(INPUTS) if file.is_delivery]

    def table(self, name: str) -> Table:
        """A withdrawn file is passed over, as if it had never been given."""
        whole, changes = None, dict[Key, tuple[Snapshot, Change]]()
        for key in self.given.get(name, ()):
            file = self.files[key] if key else None
            if file and file.withdrawn:
                continue
            if file and file.is_delivery:
                changes |= {c.key: (file, c) for c in changes_of(file) if c.table == name}
            else:
                whole, changes = file, {}
        if whole or name not in self.mirrored:
            return Table(whole, False, changes)
        mirrors = self.files[self.mirrored[name][0]]
        return Table(None if mirrors.withdrawn else mirrors, True, changes)

    def in_force(self) -> list[Snapshot]:
        """Each delivery has only those of its changes that still hold."""
        found = [file for file in self.accepted() if file.source != INPUTS and not file.withdrawn]
        holding: dict[str, list[Change]] = {}
        for table in map(self.table, TABLES):
            found += filter(None, [table.whole])
            for delivery, change in table.changes.values():
                holding.setdefault(delivery.key, []).append(change)
        return found + [replace(self.files[k], changes=[*map(list, c)]) for k, c in holding.items()]


def fold(events: Iterable[Event]) -> State:
    state = State()
    for event in events:
        for step in event.steps:
            state.apply(step)
    return state
