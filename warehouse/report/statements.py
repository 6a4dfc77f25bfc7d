"""What the annex and the technical note say of both segments together."""

from collections.abc import Callable
from typing import NamedTuple

from transforms.wording import PORTUGUESE
from warehouse.database import Row
from warehouse.report import portuguese as pt
from warehouse.report.content import SegmentReport, with_effect


class Caveat(NamedTuple):
    text: str
    justification: str | None


def once(segments: list[SegmentReport], texts: Callable[[SegmentReport], list[str]]) -> list[str]:
    """What every segment says stands once, and the rest under its segment's name."""
    said = [texts(each) for each in segments]
    return list(
        dict.fromkeys(
            text if all(text in other for other in said) else f"{each.segment}. {text}"
            for each, own in zip(segments, said, strict=True)
            for text in own
        )
    )


def caveats(segments: list[SegmentReport]) -> list[Caveat]:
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


def justifications(listed: list[Caveat], labels: list[str]) -> list[str]:
    """Each justification once, with the labels of the caveats that it covers."""
    covered: dict[str, list[str]] = {}
    for caveat, label in zip(listed, labels, strict=True):
        if caveat.justification:
            covered.setdefault(caveat.justification, []).append(label)
    return [
        PORTUGUESE.format(
            "{count:Ressalva|Ressalvas} {labels:all}, {count:aceita|aceitas} com a seguinte "
            "justificativa: {reason}",
            count=len(own),
            labels=own,
            reason=pt.sentence(reason),
        )
        for reason, own in covered.items()
    ]
