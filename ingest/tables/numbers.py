"""Numbers as Brazilians and Americans write them."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ingest.tables.sheets import Cell, Percent

_CURRENCY = re.compile(r"R\$|US\$|\$|\b(BRL|USD)\b", re.IGNORECASE)
_PERCENT = re.compile(r"\s*%(\s*a\.?\s?a\.?)?$", re.IGNORECASE)
# Nearly all of a publisher's cells: one mark, which cannot be that of thousands.
_PLAIN = re.compile(r"-?\d{1,20}([.,])(?:\d\d?|\d{4,20})", re.ASCII)
_GROUP_SPACE = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?:\{thousands}\d{{3}})+|\d+"
    return re.compile(
        rf"[+-]?(?:(?:{whole})(?:\{decimal}\d*)?|\{decimal}\d+)(?:[eE][+-]?\d{{1,2}})?", re.ASCII
    )


_WITH_POINT, _WITH_COMMA = _pattern(".", ","), _pattern(",", ".")


class Readings(NamedTuple):
    """A cell's value under each decimal mark that makes sense of it. '1.234' has two."""

    by_mark: dict[str, Decimal]
    has_percent_sign: bool

    @property
    def proven_mark(self) -> str | None:
        return next(iter(self.by_mark)) if len(self.by_mark) == 1 else None


def readings(cell: Cell) -> Readings:
    if isinstance(cell, float):
        value = Decimal(repr(float(cell))).scaleb(2 if isinstance(cell, Percent) else 0)
        found = {".": value, ",": value} if value.is_finite() else {}
        return Readings(found, isinstance(cell, Percent))
    return _of_text(str(cell))


@lru_cache(2**16)  # each is read once to find the file's decimal mark, and once more under it
def _of_text(text: str) -> Readings:
    if plain := _PLAIN.fullmatch(text):
        return Readings({plain[1]: Decimal(text.replace(",", "."))}, False)
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-")
    text = _CURRENCY.sub("", text).strip()
    if text.startswith("(") and text.endswith(")"):  # accountants' negative
        text = "-" + text[1:-1].strip()
    text, percent_signs = _PERCENT.subn("", text)
    text = _GROUP_SPACE.sub("", re.sub(r"^([+-])\s+", r"\1", text))
    found = {}
    if len(text) < 100 and _WITH_POINT.fullmatch(text):
        found["."] = Decimal(text.replace(",", ""))
    if len(text) < 100 and _WITH_COMMA.fullmatch(text):
        found[","] = Decimal(text.replace(".", "").replace(",", "."))
    return Readings(found, percent_signs > 0)
