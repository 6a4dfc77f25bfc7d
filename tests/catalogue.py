"""The Portuguese catalogue. `make messages` adds the source's new messages, and compiles it."""

import io
import re

from babel.messages import mofile, pofile
from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file

from ingest.speech import CATALOGUE

SOURCE, ROOT = CATALOGUE.with_suffix(".po"), CATALOGUE.parents[4]
PACKAGES = ("flows", "warehouse", "transforms", "ingest")


class _Catalogue(Catalog):
    """Babel's own header has a date, and a stand-in for the translator's name."""

    mime_headers = (("Content-Type", "text/plain; charset=utf-8"), ("Language", "pt_BR"))


def messages():
    """Those of the source. A template with no word of its own needs no translation."""
    paths = (path for name in PACKAGES for path in (ROOT / name).rglob("*.py"))
    found = {each[1] for path in paths for each in extract_from_file("python", path, {"tr": None})}
    return {text for text in found if re.search("[A-Za-z]", re.sub(r"\{.*?\}", "", text))}


def translations():
    with SOURCE.open("rb") as file:
        return {message.id: message.string for message in pofile.read_po(file) if message.id}


def write(known):
    catalogue = _Catalogue("pt_BR", header_comment="", fuzzy=False)
    for text in sorted(messages()):
        catalogue.add(text, known.get(text, "")).flags.clear()
    compiled, source = io.BytesIO(), io.BytesIO()
    mofile.write_mo(compiled, catalogue)
    pofile.write_po(source, catalogue, width=100, no_location=True)
    CATALOGUE.write_bytes(compiled.getvalue())
    SOURCE.write_bytes(source.getvalue())


if __name__ == "__main__":
    write(translations())
