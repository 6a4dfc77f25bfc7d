"""A citation, a reason or a remark that the warehouse or a seal stores, as a person reads it."""

from collections.abc import Iterator
from functools import cache

from ingest import speech
from ingest.speech import joined, tr
from ingest.stored_text import Reteller, facts_of
from transforms import catalog

# As the macro seal_label words it. A person is not told the method's name.
_SEAL = "Sealed publication {method} {year}@r{number}"
OVERRIDE = "Override: "


def _in_both_languages() -> Iterator[tuple[str, str | None]]:
    """What the TOML files translate themselves."""
    for texts in catalog.messages().values():
        if "{" not in texts["en"] + texts["pt"]:
            yield texts["en"], texts["pt"]
    for method in catalog.rolling_methods():
        for block in (*method.definition["published"], *method.definition.get("dispatches", ())):
            yield block["source"], block.get("source_pt")
        for rule in method.rules():
            yield rule["citation"], rule.get("citation_pt")
        for figure, paragraph in method.definition.get("paragraphs_pt", {}).items():
            yield method.citation(figure), f"{method.document}, {paragraph}"


@cache
def _reteller() -> Reteller:
    own = {english: portuguese for english, portuguese in _in_both_languages() if portuguese}
    return Reteller(speech.translations() | own)


def readable(citation: str) -> str:
    ours, is_override, analysts_words = citation.partition(OVERRIDE)
    if is_override:
        return _reteller()(ours) + tr("Override: {reason}", reason=analysts_words)
    if seal := facts_of(_SEAL, citation):
        return tr("the sealed publication {year}@r{number}", **seal)
    return _reteller()(citation)


def several(citations: str) -> str:
    return joined("; ", map(readable, citations.split("; ")))
