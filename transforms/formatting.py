"""Named details put into a text, with the numbers and dates of English or of Portuguese.

In a text, `{name:style}` is a detail, and a list is each of its members in that style. The styles
are those of `_STYLES`, and Python's own for numbers. `figure`, `gap` and `size` are in the unit of
the finding's parameter. The style `one|many` chooses by a count, for which `#` stands. The style
`all` gives every member of a long list, and `stored` words a message that a reader stored.
"""

import json
import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from string import Formatter
from typing import Any

from ingest import translation
from transforms import catalog

MOST_LISTED = 8
_BLOCKING_LIMIT_BP = 0.5  # as the macro blocking_limit() has it


def effect_in_basis_points(effect: float) -> float:
    """To two places, but an effect under the limit is never rounded up to it."""
    exact = 1e4 * effect
    shown = float(translation.rounded(exact, 2))
    if abs(exact) < _BLOCKING_LIMIT_BP <= abs(shown):
        shown = math.copysign(_BLOCKING_LIMIT_BP - 0.01, exact)
    return shown + 0.0  # never minus zero


@dataclass(frozen=True)
class Language(Formatter):
    code: str
    day_layout: str
    to: str
    points: str
    no_and_yes: tuple[str, str]
    out_of_sample: str
    unit: str = "fraction"

    def number(self, value: float | Decimal, style: str) -> str:
        return translation.number(value, style, self.code)

    def day(self, value: str | int) -> str:
        """A year stays as it is."""
        is_day = isinstance(value, str)
        return format(date.fromisoformat(str(value)), self.day_layout) if is_day else str(value)

    def joined(self, texts: list[str]) -> str:
        """An English list has no "and", since stored justifications hold a hash of some."""
        if self.code == "pt" and texts[1:]:
            return f"{', '.join(texts[:-1])} e {texts[-1]}"
        return ", ".join(texts)

    def label(self, parameter: str) -> str:
        """English texts name a figure as the tables do."""
        return catalog.figures()[parameter].pt if self.code == "pt" else parameter

    def stored(self, text: str) -> str:
        return translation.told_in(self.code, translation.from_stored(json.loads(text)))

    def basis_points(self, value: float, places: int = 1, sign: str = "+") -> str:
        return f"{self.number(1e4 * value, f'{sign}.{places}f')} {self.points}"

    def effect(self, value: float) -> str:
        return f"{self.number(effect_in_basis_points(value), '+.2f')} {self.points}"

    def figure(self, value: float) -> str:
        return self.number(value, ".2%" if self.unit == "fraction" else ".4g")

    def gap(self, value: float, sign: str = "+") -> str:
        is_rate = self.unit == "fraction"
        return self.basis_points(value, sign=sign) if is_rate else self.number(value, f"{sign}.3f")

    def format_field(self, value: Any, format_spec: str) -> str:
        if value is None:
            return self.out_of_sample if format_spec == "yield" else "-"
        if isinstance(value, bool):
            no, yes = self.no_and_yes
            return yes if value else no
        if format_spec == "all":
            return self.joined(value)
        if isinstance(value, list) and format_spec != "span":
            shown = [self.format_field(each, format_spec) for each in value[:MOST_LISTED]]
            others = len(value) - len(shown)
            if others and self.code == "pt":
                return self.joined([*shown, f"mais {others}"])
            return self.joined(shown) + (f" (+{others})" if others else "")
        if format_spec in _STYLES:
            return _STYLES[format_spec](self, value)
        if "|" in format_spec:
            one, many = format_spec.split("|")
            return (one if value == 1 else many).replace("#", str(value))
        return self.number(value, format_spec) if format_spec else str(value)


_STYLES: dict[str, Callable[[Language, Any], str]] = {
    "name": Language.label,
    "stored": Language.stored,
    "day": Language.day,
    "span": lambda language, ends: f" {language.to} ".join(map(language.day, ends)),
    "bp": Language.basis_points,
    "points": lambda language, value: language.basis_points(value, sign=""),
    "effect": Language.effect,
    "figure": Language.figure,
    "gap": Language.gap,
    "yield": lambda language, value: language.number(value, ".2%"),
    "size": lambda language, value: language.gap(value, sign=""),
}
ENGLISH = Language("en", "%Y-%m-%d", "to", "bp", ("no", "yes"), "out")
PORTUGUESE = Language("pt", "%d/%m/%Y", "a", "pb", ("não", "sim"), "fora")


def spoken() -> Language:
    return PORTUGUESE if translation.language() == translation.PORTUGUESE else ENGLISH
