"""All that a calculation reads. The same inputs give the same figures, to the bit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from ingest.analyst import deliveries
from ingest.store.archive import Archive, Snapshot
from ingest.store.log import Event
from ingest.store.state import Change, changes_of
from transforms.catalog import Method
from transforms.scenario import Scenario

Rows = Sequence[Mapping[str, Any]]


class File(NamedTuple):
    snapshot: Snapshot
    archive: Archive


@dataclass(frozen=True)
class Inputs:
    methods: Sequence[Method]
    files: Sequence[File] = ()  # those in force. Of two deliveries, the later one wins.
    unused: Sequence[Snapshot] = ()  # the refused and the withdrawn ones, which are only listed
    seals: Mapping[str, Rows] = field(default_factory=dict)  # by their tables, less the in_
    scenario: Scenario = field(default_factory=Scenario)
    asked: Mapping[str, Rows] = field(default_factory=dict)  # the same, for one question
    history: Sequence[Event] = ()

    @property
    def edition(self) -> int:
        return min((each.edition for each in self.methods if each.is_rolling), default=99)

    def rows(self, table: str) -> deliveries.Rows:
        """Those in force of an analyst's table."""
        wholes = (deliveries.rows_of(archive, f) for f, archive in self.files if f.dataset == table)
        changes = (each for file, _ in self.files for each in changes_of(file))
        return deliveries.overlaid(table, next(wholes, {}), changes)

    @cached_property
    def revisions(self) -> list[dict[str, Any]]:
        """The rows of the table `rules` that count."""
        rows = self.rows("rules").values()
        return [row for row in rows if row["first_application_year"] <= self.scenario.rules_until]

    @property
    def restated_in(self) -> list[int]:
        """The application years whose rates calculate their settled years again, in order."""
        return sorted({row["first_application_year"] for row in self.revisions if row["restates"]})

    def before_rules_of(self, year: int) -> "Inputs":
        return replace(self, scenario=replace(self.scenario, rules_until=year - 1))

    def with_changes(self, changes: Sequence[Change]) -> "Inputs":
        delivery = File(deliveries.of_changes(changes), Archive(Path(), is_tentative=True))
        return replace(self, files=[*self.files, delivery])
