"""The Portuguese catalogue. `make messages` adds the source's new messages, and compiles it."""

import io
import re

from babel.messages import mofile, pofile
from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file

from ingest.translation import CATALOGUE
from transforms import catalog

SOURCE, ROOT = CATALOGUE.with_suffix(".po"), CATALOGUE.parents[4]
PACKAGES = ("flows", "warehouse", "transforms", "ingest")
MARKERS = {"tr": None}
WORDY_SQL = (
    *("helpers.sql", "combine/*.sql", "decisions/*.sql", "premises/*.sql"),
    *("checks/workbook/**/*.sql", "review/reconciliation.sql", "staging/workbook_quotes.sql"),
)
LABELS = re.compile("^(Sealed pub|ANEEL's workbook of|Carried|anchored|Override:)|second-hand")
SQL_STRING = re.compile(r"--[^\n]*|/\*.*?\*/|'((?:[^']|'')*)'", re.DOTALL)


class _Catalogue(Catalog):
    """Babel's own header has a date, and a stand-in for the translator's name."""

    mime_headers = (("Content-Type", "text/plain; charset=utf-8"), ("Language", "pt_BR"))


def _of_python():
    for name in PACKAGES:
        for path in (ROOT / name).rglob("*.py"):
            yield from (each[1] for each in extract_from_file("python", path, MARKERS))


def _of_sql():
    """Each string of several words, where a command prints what the SQL wrote."""
    for pattern in WORDY_SQL:
        for path in (ROOT / "transforms/sql").glob(pattern):
            for quoted in SQL_STRING.findall(path.read_text(encoding="utf-8")):
                text = quoted.replace("''", "'")
                if " " in text and re.search("[a-z]{2}", text) and not LABELS.search(text):
                    yield text


def _of_methods():
    """Their notes, and the citations that the file does not translate. A reference such as
    "PRORET 12.3 v2.1 C, §14" has no word to translate."""
    for method in catalog.methods().values():
        yield from method.definition.get("notes", {}).values()
        cited = (rule["citation"] for rule in method.rules() if "citation_pt" not in rule)
        yield from (text for text in cited if re.search("[a-z]{3}", text))


def messages():
    """Those of the source. A template with no word of its own needs no translation."""
    found = {*_of_python(), *_of_sql(), *_of_methods()}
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
