"""What the annex and the technical note say of both segments together."""

from collections.abc import Sequence
from typing import NamedTuple

from warehouse.database import Row
from warehouse.report import prose
from warehouse.report.content import SegmentReport, with_effect


class Caveat(NamedTuple):
    text: str
    justification: str | None


def once(segments: Sequence[SegmentReport], texts: str) -> list[str]:
    """What every segment says stands once, and the rest under its segment's name."""
    said = [getattr(each, texts) for each in segments]
    return list(
        dict.fromkeys(
            text if all(text in other for other in said) else f"{each.segment}. {text}"
            for each, own in zip(segments, said, strict=True)
            for text in own
        )
    )


def caveats(segments: Sequence[SegmentReport]) -> list[Caveat]:
    """What bears on the rate or was accepted: each cause once, with its effect on each segment."""
    causes: dict[str, list[tuple[SegmentReport, Row]]] = {}
    for each in segments:
        for finding in each.stated_findings:
            causes.setdefault(finding["statement_pt"], []).append((each, finding))
    listed = []
    for text, found in causes.items():
        if len(found) < len(segments):
            text = f"{found[0][0].segment}. {text}"
        each, gravest = max(found, key=lambda pair: pair[1]["blocking"])
        by_segment = [(report.segment, finding) for report, finding in found]
        listed.append(Caveat(with_effect(text, by_segment), each.justification(gravest)))
    return listed


def justifications(listed: list[Caveat]) -> list[tuple[str, list[str]]]:
    """Each justification once, with the letters of the caveats that it covers."""
    covered: dict[str, list[str]] = {}
    for n, caveat in enumerate(listed):
        if caveat.justification:
            covered.setdefault(caveat.justification, []).append(f"({prose.letter(n)})")
    return [*covered.items()]
