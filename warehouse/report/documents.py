"""The annex, the despacho and the technical note. Their texts are in the folder textos."""

from collections.abc import Sequence
from datetime import timedelta
from functools import partial
from typing import NamedTuple

from warehouse.database import Row
from warehouse.output import Table
from warehouse.report import (
    charts,
    content,
    disclosure,
    method,
    note_tables,
    prose,
    statements,
    tables,
    word,
)
from warehouse.report import terms as pt
from warehouse.report.content import SegmentReport
from warehouse.report.letterhead import Letterhead


class Rectification(NamedTuple):
    reason: str
    earlier: dict[str, Row]  # each method's row of publications, for the revision that it replaces
    granted: Table


class Decision(NamedTuple):
    """What the despacho and the note state."""

    segments: list[SegmentReport]
    period: Row
    seal: str | None = None  # None for a draft of what is not sealed
    rectifies: Rectification | None = None

    @property
    def alerts(self) -> list[str]:
        own = (alert for each in self.segments for alert in each.alerts)
        notes = (each.recomputation_notes[0] for each in self.segments if each.recomputation_notes)
        return [*dict.fromkeys([*own, *notes])]


def _facts(segments: Sequence[SegmentReport]) -> Row:
    caveats = statements.caveats(segments)
    return {
        "segments": segments,
        "first": segments[0],
        "distribution": next((each for each in segments if each.method.base), None),
        "year": segments[0].year,
        "last": segments[0].years[-1],
        "once": partial(statements.once, segments),
        "rules": method.rules_table(segments),
        "acts_of_revision": [*dict.fromkeys(act for each in segments for act in each.revised_by)],
        "caveats": caveats,
        "justifications": statements.justifications(caveats),
        "tables": tables,
    }


def _facts_of(decision: Decision) -> Row:
    period = decision.period
    starts = period.get("starts") or period["valid_from"]
    days = {"starts": starts, "eve": starts - timedelta(days=1)}
    return _facts(decision.segments) | decision._asdict() | days


def annex(segments: Sequence[SegmentReport], letterhead: Letterhead | None = None) -> bytes:
    title = content.title(segments[0].year) if segments[1:] else segments[0].title
    alerts = statements.once(segments, "alerts")
    entries = disclosure.table(segments)
    blocks = prose.compose("anexo", **_facts(segments), title=title, alerts=alerts, entries=entries)
    return word.render(blocks, title, letterhead, alerts)


def despacho(decision: Decision, letterhead: Letterhead | None) -> bytes:
    blocks = prose.compose("despacho", **_facts_of(decision))
    title = f"Despacho da taxa de {decision.segments[0].year}"
    return word.render(blocks, title, letterhead, decision.alerts)


def note(decision: Decision, letterhead: Letterhead | None) -> bytes:
    segments = decision.segments
    blocks = prose.compose(
        "nota-tecnica",
        **_facts_of(decision),
        entries=disclosure.table(segments, no_reason="⟦motivo⟧"),
        regras=partial(method.sentences, segments),
        departures=method.departures(segments),
        method=method,
        note=note_tables,
        charts=charts,
        paragraph=partial(pt.paragraph, segments[0].method),
    )
    title = f"Nota Técnica da taxa de {segments[0].year}"
    return word.render(blocks, title, letterhead, decision.alerts)
