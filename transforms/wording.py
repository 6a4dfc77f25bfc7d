"""A finding's named details, put into its texts in each language.

In a text, `{name:style}` is a detail, and a list is each of its members in that style. The styles
are those of `_STYLES` and Python's own for numbers; `figure` and `gap` are in the unit of the
finding's parameter. `one|many` chooses by a count, which `#` stands for. `{items}` lists the
finding's rows, each as the message's `item` words it, and `{count}` counts them.
"""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from string import Formatter
from typing import Any

from ingest.store.archive import sha256
from transforms import catalog

Details = Mapping[str, Any]
_MOST_LISTED, _MOST_KEYS = 8, 400
# Below this, an effect rounds to nothing at a tenth of a basis point.
_LEAST_EFFECT = 5e-6


@dataclass(frozen=True)
class Language(Formatter):
    code: str
    decimal_mark: str
    day_layout: str
    to: str
    points: str
    no_and_yes: tuple[str, str]
    out_of_sample: str
    unit: str = "fraction"

    def number(self, value: float | Decimal, style: str) -> str:
        return format(value, style).replace(".", self.decimal_mark)

    def day(self, value: str | int) -> str:
        """A year stays as it is."""
        is_day = isinstance(value, str)
        return format(date.fromisoformat(str(value)), self.day_layout) if is_day else str(value)

    def label(self, parameter: str) -> str:
        """English texts name a figure as the tables do."""
        return catalog.figures()[parameter].pt if self.code == "pt" else parameter

    def basis_points(self, value: float, sign: str = "+") -> str:
        return f"{self.number(round(1e4 * value, 1) + 0.0, f'{sign}.1f')} {self.points}"

    def figure(self, value: float) -> str:
        return self.number(value, ".2%" if self.unit == "fraction" else ".4g")

    def gap(self, value: float, sign: str = "+") -> str:
        is_rate = self.unit == "fraction"
        return self.basis_points(value, sign) if is_rate else self.number(value, f"{sign}.3f")

    def format_field(self, value: Any, format_spec: str) -> str:
        if value is None:
            return self.out_of_sample if format_spec == "yield" else "-"
        if isinstance(value, bool):
            return self.no_and_yes[value]
        if isinstance(value, list) and format_spec != "span":
            shown = [self.format_field(each, format_spec) for each in value[:_MOST_LISTED]]
            return ", ".join(shown) + f" (+{len(value) - len(shown)})" * (len(value) > len(shown))
        if format_spec in _STYLES:
            return _STYLES[format_spec](self, value)
        if "|" in format_spec:
            return format_spec.split("|")[bool(value != 1)].replace("#", str(value))
        return self.number(value, format_spec) if format_spec else str(value)


_STYLES: dict[str, Callable[[Language, Any], str]] = {
    "name": Language.label,
    "day": Language.day,
    "span": lambda language, ends: f" {language.to} ".join(map(language.day, ends)),
    "bp": Language.basis_points,
    "figure": Language.figure,
    "gap": Language.gap,
    "yield": lambda language, value: language.number(value, ".2%"),
    "size": lambda language, value: language.gap(value, sign=""),
}
ENGLISH = Language("en", ".", "%Y-%m-%d", "to", "bp", ("no", "yes"), "out")
PORTUGUESE = Language("pt", ",", "%d/%m/%Y", "a", "pb", ("não", "sim"), "fora")


def _weight(raised: Details, language: Language) -> str:
    """The sentences that give the finding's effect."""
    codes = [] if raised["is_own"] else ["through_base"]
    if raised["effect"] is None:
        codes += ["cannot_be_weighed"] if raised["is_weighed"] and raised["blocking"] else []
    elif raised["adds_up"]:
        codes.append("effect_adds_up")
    else:
        codes.append("effect" if abs(raised["effect"]) >= _LEAST_EFFECT else "no_effect")
    return " ".join(catalog.messages()[code][language.code] for code in codes)


def _item_text(texts: Details, row: Details, language: Language) -> str:
    """A finding whose rows are of several shapes words each shape in its own way."""
    name = f"item_{row['shape']}" if "shape" in row else "item"
    template = texts.get(f"{name}_{language.code}") or texts.get(name, "{name}")
    return language.vformat(template, (), row)


def worded(raised: Details) -> dict[str, Any]:
    """A row of the model `raised`, as a row of the table `worded`."""
    texts, figure = catalog.messages()[raised["text"]], catalog.figures().get(raised["parameter"])
    unit = figure.unit if figure else "fraction"
    english, portuguese = (replace(each, unit=unit) for each in (ENGLISH, PORTUGUESE))
    details = {**raised, **json.loads(raised["details"] or "{}")}
    items = {each["item"]: each["effect"] for each in raised["items"] or ()}
    rows = [details | json.loads(item) | {"effect": effect} for item, effect in items.items()]
    item = texts.get("item", "{name}")

    def said(language: Language, *templates: str | None) -> str:
        listed = [*dict.fromkeys(_item_text(texts, row, language) for row in rows)]
        facts = details | {"items": listed, "count": len(listed)}
        return " ".join(language.vformat(each, (), facts) for each in templates if each)

    listing = "Detalhes: {items}." if rows and "{items}" not in texts["pt"] else None
    remedy = texts.get("remedy_pt")
    is_felt = raised["effect"] is None or abs(raised["effect"]) >= _LEAST_EFFECT
    in_annex = (
        raised["blocking"] or texts.get("always_in_annex") or (texts.get("annex") and is_felt)
    )
    # A row is known by its own facts, and a finding with no rows by what it says.
    key = texts.get("key", item if rows else texts["en"])
    subject = f"{raised['text']} {raised['parameter']}"
    known = {english.vformat(key, (), row): row for row in rows or [details]}
    # So many rows are one fault, and their keys would not fit in a worksheet's cell.
    keys = list(known) if len(known) <= _MOST_KEYS else [" ".join(sorted(known))] * len(known)
    return {
        "id": raised["id"],
        "message": said(english, texts["en"], _weight(raised, english), texts.get("remedy")),
        "message_pt": said(portuguese, texts["pt"], listing, _weight(raised, portuguese), remedy),
        "statement_pt": said(portuguese, texts["pt"]) if in_annex else None,
        "remedy_pt": said(portuguese, remedy) or None,
        "row_keys": [sha256(f"{subject} {each}".encode())[:12] for each in keys],
        "row_texts": [
            _item_text(texts, row, english) if rows else english.vformat(texts["en"], (), row)
            for row in known.values()
        ],
        "row_effects": [row["effect"] for row in known.values()],
    }
