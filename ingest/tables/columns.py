"""What a column may hold, and how each of its cells becomes a typed value."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

from ingest.errors import BadInput
from ingest.tables import dates, edition, numbers
from ingest.tables.sheets import Cell
from ingest.tables.text import fold, quoted, tidy, without_folders
from ingest.translation import tr


@dataclass(frozen=True)
class Style:
    """What the rest of the file proves about how it writes numbers and dates."""

    column_mark: str | None = None
    file_mark: str | None = None
    date_order: str = dates.DAY_FIRST


@dataclass(frozen=True)
class Text:
    convert: Callable[[str], object] = str

    def read(self, cell: Cell, style: Style) -> object:
        whole_number = isinstance(cell, float) and cell.is_integer()
        return self.convert(f"{cell:.0f}" if whole_number else tidy(str(cell)))


@dataclass(frozen=True)
class Choice:
    spellings: Mapping[Any, str]  # value -> its accepted spellings, separated by |

    def read(self, cell: Cell, style: Style) -> object:
        word = fold(str(Text().read(cell, style)))
        for value, spellings in self.spellings.items():
            if word in map(fold, spellings.split("|")):
                return value
        valid = ", ".join(spellings.split("|")[0] for spellings in self.spellings.values())
        raise BadInput(
            tr("{cell} is not one of: {valid}", cell=quoted(cell), valid=valid),
        )


@dataclass(frozen=True)
class Number:
    """`low` and `high` bound the number as the column writes it."""

    low: float
    high: float
    unit: str = "plain"  # plain; whole; percent (6.07 is 0.0607); fraction (6.07% is 0.0607)
    prefers_smaller: bool = False  # where nothing else says whether 1.234 is a thousand

    def read(self, cell: Cell, style: Style) -> float | int:
        found = numbers.readings(cell)
        if not found.by_mark:
            raise BadInput(tr("{cell} is not a number", cell=quoted(cell)))
        if found.has_percent_sign and self.unit not in ("percent", "fraction"):
            raise BadInput(
                tr("{cell} is a percentage, which this column does not take", cell=quoted(cell)),
            )
        shift = -2 if found.has_percent_sign and self.unit == "fraction" else 0
        value = self._choose({m: v.scaleb(shift) for m, v in found.by_mark.items()}, cell, style)
        if not self._plausible(value):
            unit = {"percent": tr(" (in percent)"), "fraction": tr(" (a fraction, or with %)")}
            raise BadInput(
                tr(
                    "{cell} is implausible: expected from {low:g} to {high:g}",
                    cell=quoted(cell),
                    low=self.low,
                    high=self.high,
                )
                + unit.get(self.unit, ""),
            )
        if self.unit == "whole":
            return int(value)
        return float(value.scaleb(-2) if self.unit == "percent" else value) + 0.0

    def _plausible(self, value: Decimal) -> bool:
        return self.low <= float(value) <= self.high and (self.unit != "whole" or value % 1 == 0)

    def _choose(self, options: dict[str, Decimal], cell: Cell, style: Style) -> Decimal:
        if len(set(options.values())) == 1:
            return next(iter(options.values()))
        if style.column_mark:
            return options[style.column_mark]
        plausible = [value for value in options.values() if self._plausible(value)]
        if len(plausible) < 2:
            return (plausible or [options["."]])[0]
        if style.file_mark:
            return options[style.file_mark]
        small, large = sorted(options.values(), key=abs)
        if self.prefers_smaller:
            return small
        raise BadInput(
            tr(
                "{cell} is ambiguous: it could be {small} or {large}. Write it without the "
                "thousands mark, or with another number of decimals",
                cell=quoted(cell),
                small=small,
                large=large,
            ),
        )


@dataclass(frozen=True)
class Day:
    last_year: int = 2200

    def read(self, cell: Cell, style: Style) -> date:
        day = dates.readings(cell).get(style.date_order)
        if day is None:
            raise BadInput(
                tr("{cell} is not a date: write dd/mm/yyyy or yyyy-mm-dd", cell=quoted(cell))
            )
        if not 1900 <= day.year <= self.last_year:
            raise BadInput(tr("{cell} is implausible as a date", cell=quoted(cell)))
        return day


@dataclass(frozen=True)
class Column:
    name: str
    kind: Text | Choice | Number | Day
    headers: tuple[str, ...]  # the first is the one to show
    optional: bool = False  # the column may be absent
    may_be_blank: bool = False
    blanks: frozenset[str] = field(default=frozenset({"", "-"}))  # lower-case
    default: object = None  # what a blank means


def _code(text: str) -> str:
    code = unicodedata.normalize("NFKC", text).upper()
    if not re.fullmatch(r"\^?[A-Z0-9]+([.\-_/ ][A-Z0-9]+)*", code) or len(code) > 24:
        raise BadInput(tr("{text} is not a ticker or code", text=quoted(text)))
    return code


def _has_check_digits(cnpj: str) -> bool:
    def digit(body: str) -> str:
        total = sum((ord(char) - 48) * (2 + n % 8) for n, char in enumerate(reversed(body)))
        return str(0 if total % 11 < 2 else 11 - total % 11)

    return cnpj[12:] == digit(cnpj[:12]) + digit(cnpj[:13])


def _cnpj(text: str) -> str:
    """Fourteen characters. Since July 2026 the first twelve may be letters."""
    text = unicodedata.normalize("NFKC", text).upper().lstrip("'").replace("–", "-")
    if re.fullmatch(r"\d[.,]\d+E\+?\d+", text):
        raise BadInput(
            tr(
                "{text} is a CNPJ that the spreadsheet rounded: format it as text",
                text=quoted(text),
            )
        )
    bare = re.sub(r"[ ./-]", "", re.sub(r"[.,]0+$", "", text))
    cnpj = bare.zfill(14) if bare.isdigit() else bare
    # Eight digits or fewer may be the root alone, which padding would turn into another company.
    if not re.fullmatch(r"[0-9A-Z]{12}[0-9]{2}", cnpj) or (
        len(bare) <= 8 and not _has_check_digits(cnpj)
    ):
        raise BadInput(tr("{text} is not a whole CNPJ", text=quoted(text)))
    return cnpj


CODE = Text(_code)
CNPJ = Text(_cnpj)
YES_NO = Choice({True: "yes|sim|y|s|true|verdadeiro|1", False: "no|não|n|false|falso|0"})


# A reason is printed in the annex, and must fit in a cell of the next worksheet.
LONGEST_PROSE = 2000


def _prose(text: str) -> str:
    if len(text) > LONGEST_PROSE and edition.at_least(5):
        raise BadInput(
            tr(
                "it has {count:,} characters, and the limit is {longest_prose:,}. Cite the "
                "document instead of copying it",
                count=len(text),
                longest_prose=LONGEST_PROSE,
            ),
        )
    return without_folders(text)


PROSE = Text(_prose)
