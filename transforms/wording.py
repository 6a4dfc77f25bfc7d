"""A finding's named details, put into its text in each language.

In a text, `{name:style}` is a detail, and a list is each of its members in that style. The styles
are those of `_STYLES`, Python's own for numbers, and `one|many` for a count with its noun.
`{items}` lists the finding's rows, each as the message's `item` words it.
"""

import json
from collections.abc import Callable, Mapping
from datetime import date
from decimal import Decimal
from string import Formatter
from typing import Any

from transforms import catalog

Details = Mapping[str, Any]
_MOST = 24


class Language(Formatter):
    def __init__(self, code: str, decimal_mark: str, day: str, to: str, points: str) -> None:
        self.code, self._mark, self._day = code, decimal_mark, day
        self.to, self.points = to, points

    def number(self, value: float | Decimal, style: str) -> str:
        return format(value, style).replace(".", self._mark)

    def day(self, value: str | int) -> str:
        """A year stays as it is."""
        return (
            format(date.fromisoformat(value), self._day) if isinstance(value, str) else f"{value}"
        )

    def label(self, parameter: str) -> str:
        """English texts name a figure as the tables do."""
        return catalog.figures()[parameter].pt if self.code == "pt" else parameter

    def format_field(self, value: Any, format_spec: str) -> str:
        if value is None:
            return "-"
        if isinstance(value, list) and format_spec != "span":
            rest = f" (+{len(value) - _MOST})" * (len(value) > _MOST)
            return ", ".join(self.format_field(each, format_spec) for each in value[:_MOST]) + rest
        if format_spec in _STYLES:
            return _STYLES[format_spec](self, value)
        if "|" in format_spec:
            return f"{value} {format_spec.split('|')[value != 1]}"
        return self.number(value, format_spec) if format_spec else str(value)


_STYLES: dict[str, Callable[[Language, Any], str]] = {
    "name": Language.label,
    "day": Language.day,
    "span": lambda language, ends: f" {language.to} ".join(map(language.day, ends)),
    "bp": lambda language, value: f"{language.number(1e4 * value, '+.1f')} {language.points}",
    "size": lambda language, value: f"{language.number(1e4 * value, '.1f')} {language.points}",
}
ENGLISH = Language("en", ".", "%Y-%m-%d", "to", "bp")
PORTUGUESE = Language("pt", ",", "%d/%m/%Y", "a", "pb")


def _message(language: Language, texts: Details, details: Details, items: list[Details]) -> str:
    worded = [language.vformat(texts.get("item", "{name}"), (), item) for item in items]
    return language.vformat(
        texts[language.code], (), {**details, "items": [*dict.fromkeys(worded)]}
    )


def worded(raised: Mapping[str, Any]) -> dict[str, Any]:
    """A row of the model `raised`, in both languages."""
    texts = catalog.messages()[raised["text"]]
    details = {**raised, **json.loads(raised["details"] or "{}")}
    items = [json.loads(item) for item in raised["items"] or ()]
    return {
        "id": raised["id"],
        "message": _message(ENGLISH, texts, details, items),
        "message_pt": _message(PORTUGUESE, texts, details, items),
    }
