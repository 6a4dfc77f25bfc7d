"""A citation that the warehouse or a seal stores in English, as a person reads it."""

import re
from functools import cache

from ingest.speech import either, joined, tr
from transforms import catalog

# As the macros workbook_label and seal_label word them. Earlier seals hold only these texts.
_WORKBOOK = re.compile(r"ANEEL's workbook of (\d+)")
_SEAL = re.compile(r"Sealed publication \S+ (\d+)@r(\d+)")


@cache
def _documents() -> dict[str, str]:
    found = {}
    for method in catalog.rolling_methods():
        for block in (*method.definition["published"], *method.definition.get("dispatches", ())):
            name = found[block["source"]] = either(block["source"], block.get("source_pt"))
            found[f"{block['source']} (second-hand)"] = tr("{source} (second-hand)", source=name)
    return found


def readable(citation: str) -> str:
    if workbook := _WORKBOOK.fullmatch(citation):
        return tr("ANEEL's workbook of {year}", year=workbook[1])
    if seal := _SEAL.fullmatch(citation):
        return tr("the sealed publication {year}@r{number}", year=seal[1], number=seal[2])
    return str(_documents().get(citation, citation))


def several(citations: str) -> str:
    return joined("; ", map(readable, citations.split("; ")))
