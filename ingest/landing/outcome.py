"""How the ingestion of one source went, as the line that a run ends with."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ingest.landing.parser import plain_note
from ingest.store.archive import Snapshot

_MOST_TOLD = 5


@dataclass
class Outcome:
    source: str
    new: list[Snapshot] = field(default_factory=list)
    unchanged: int = 0
    failures: list[str] = field(default_factory=list)  # with nothing to fall back on
    stale: list[str] = field(default_factory=list)  # an earlier snapshot stays in use
    remarks: list[str] = field(default_factory=list)
    advice: str = ""
    explain_note: Callable[[str, str], str] = plain_note

    def count(self, snapshot: Snapshot, is_new: bool) -> None:
        if is_new:
            self.new.append(snapshot)
            notes = (self.explain_note(kind, detail) for kind, detail in snapshot.notes)
            self.remarks += [f"{snapshot.name}: {note}" for note in notes]
        else:
            self.unchanged += 1
        if snapshot.withdrawn:
            self.remarks.append(f"{snapshot.label} is withdrawn, so it is not used")

    @property
    def state(self) -> str:
        if self.failures:
            return "failed"
        if self.stale:
            return "stale"
        if self.new:
            return "fresh"
        return "unchanged" if self.unchanged else "skipped"

    @property
    def detail(self) -> str:
        counts = [f"{len(self.new)} new"] if self.new else []
        counts += [f"{self.unchanged} unchanged"] if self.unchanged else []
        if revised := sum(snapshot.revised_values for snapshot in self.new):
            counts.append(f"{revised:,} past value(s) revised, both snapshots kept")
        parts = [", ".join(counts)]
        for kind, texts in (("problem", self.failures + self.stale), ("remark", self.remarks)):
            parts += texts[:_MOST_TOLD]
            if others := texts[_MOST_TOLD:]:
                parts.append(f"and {len(others)} more {kind}(s)")
        return "; ".join(part for part in parts if part)

    def as_row(self) -> dict[str, str]:
        return {
            "source": self.source,
            "state": self.state,
            "detail": self.detail,
            "advice": self.advice,
        }
