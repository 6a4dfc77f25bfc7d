"""The key by which a justification names a row of a finding.

A key is a hash of the row's own facts, so it changes when the row does. Keys are stored in the
analyst's justifications, and must therefore stay the same from one release to the next.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from ingest.store.archive import sha256
from transforms.formatting import Language

Details = Mapping[str, Any]
_KEY_LENGTH = 12
# More rows than this are one fault, and their keys would not fit in a cell of the worksheet.
_MOST_KEYS = 400


def keyed(
    judged: Details, texts: Details, rows: Sequence[Details], english: Language
) -> list[tuple[str, Details]]:
    """Each distinct row with its key. A finding with no rows is known by what it says."""
    usual = texts.get("item", "{name}") if judged["items"] else texts["en"]
    by_facts = {english.vformat(texts.get("key", usual), (), row): row for row in rows}
    all_facts = " ".join(sorted(by_facts))

    def key(facts: str) -> str:
        named = facts if len(by_facts) <= _MOST_KEYS else all_facts
        text = texts.get("keyed_as", judged["text"])
        return sha256(f"{text} {judged['parameter']} {named}".encode())[:_KEY_LENGTH]

    return [(key(facts), row) for facts, row in by_facts.items()]
