"""A citation, or a text of the SQL's, as a person reads it.

Tables and seals hold a citation in English. It is one of the methods' own, or a label with a year.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cache
from typing import Any

from ingest.translation import either, localised, number, tr, translated
from transforms import catalog

OVERRIDE = "Override: "


def _in_both_languages() -> Iterator[tuple[str, str | None]]:
    for texts in catalog.messages().values():
        yield texts["en"], texts["pt"]
    for method in catalog.rolling_methods():
        for block in (*method.definition["published"], *method.definition.get("dispatches", ())):
            yield block["source"], block.get("source_pt")
        for rule in method.rules():
            yield rule["citation"], rule.get("citation_pt")
        for figure, paragraph in method.definition.get("paragraphs_pt", {}).items():
            yield method.citation(figure), f"{method.document}, {paragraph}"


@cache
def _portuguese() -> dict[str, str]:
    return {english: portuguese for english, portuguese in _in_both_languages() if portuguese}


def _word(text: str) -> str:
    """A text of ours, or else one of somebody's, which stays as it is."""
    if text in _portuguese():
        return either(text, _portuguese()[text])
    return text if {"{", "}"} & {*text} else tr(text)


def readable(citation: str) -> str:
    ours, is_override, reason = citation.partition(OVERRIDE)
    if is_override:
        return readable(ours) + tr("Override: {reason}", reason=reason)
    if citation in _portuguese():
        return _word(citation)
    if "; " in citation:
        first, rest = citation.split("; ", 1)
        return (
            _word(citation)
            if _word(citation) != citation
            else readable(first) + "; " + readable(rest)
        )
    if label := re.fullmatch(r"Sealed publication \S+ (\d+)@r(\d+)", citation):
        return tr("the sealed publication {year}@r{number}", year=label[1], number=label[2])
    if label := re.fullmatch(r"ANEEL's workbook of (\d+)", citation):
        return tr("ANEEL's workbook of {year}", year=label[1])
    if label := re.fullmatch(r"Carried from reference year (\d+): (.*)", citation):
        return tr(
            "Carried from reference year {year}: {source}", year=label[1], source=readable(label[2])
        )
    if label := re.fullmatch(r"anchored on (.*)", citation):
        return tr("anchored on {source}", source=readable(label[1]))
    if label := re.fullmatch(r"(.*) \(second-hand\)", citation):
        return tr("{source} (second-hand)", source=readable(label[1]))
    return _word(citation)


def _fact(text: str) -> str:
    """The SQL gives a rate in percent, as text."""
    if percent := re.fullmatch(r"(-?\d+\.\d+)%", text):
        return f"{number(Decimal(percent[1]), '')}%"
    return _word(localised(text))


def told(texts: Sequence[Mapping[str, Any]]) -> str:
    """What the macro `said` gives."""
    return "".join(
        translated(each["text"]).format(*(_fact(fact or "") for fact in each["facts"]))
        for each in texts
    )
