"""How the ingestion of one source went, as the line that a run ends with."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ingest.code_names import word
from ingest.landing.parser import plain_note
from ingest.store.archive import Snapshot
from ingest.translation import joined, tr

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
            self.remarks += [joined(": ", [snapshot.name, note]) for note in notes]
        else:
            self.unchanged += 1
        if snapshot.withdrawn:
            self.remarks.append(tr("{label} is withdrawn, so it is not used", label=snapshot.label))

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
        counts = [tr("{count} new", count=len(self.new))] if self.new else []
        counts += [tr("{unchanged} unchanged", unchanged=self.unchanged)] if self.unchanged else []
        if revised := sum(snapshot.revised_values for snapshot in self.new):
            counts.append(
                tr("{revised:,} past value(s) revised, both snapshots kept", revised=revised)
            )
        parts: list[str] = [joined(", ", counts)]
        for kind, texts in (("problem", self.failures + self.stale), ("remark", self.remarks)):
            parts += texts[:_MOST_TOLD]
            if others := texts[_MOST_TOLD:]:
                parts.append(tr("and {count} more {kind}(s)", count=len(others), kind=word(kind)))
        return joined("; ", filter(None, parts))

    def as_row(self) -> dict[str, str]:
        return {
            "source": self.source,
            "state": self.state,
            "detail": self.detail,
            "advice": self.advice,
        }
