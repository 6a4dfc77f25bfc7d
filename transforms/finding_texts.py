"""A finding, as the texts of messages.toml word it in each language.

Besides a finding's own details, a text may use `{items}`, which lists its rows, and `{count}`.
"""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from transforms import catalog, row_keys
from transforms.formatting import ENGLISH, MOST_LISTED, PORTUGUESE, Language

Details = Mapping[str, Any]
# A twentieth of a basis point. The annex leaves out a finding with a smaller effect.
_LEAST_FELT = 5e-6
# A hundredth of a basis point, which is the last digit of an effect.
_LAST_DIGIT = 1e-6


def has_later_effect(effect: float, this_year: float | None) -> bool:
    """Whether the effect on later years is another figure than this year's."""
    return this_year is not None and abs(effect - this_year) >= _LAST_DIGIT


def is_nil(*effects: float | None) -> bool:
    """Whether each would be printed as zero."""
    return all(abs(each or 0) < _LAST_DIGIT / 2 for each in effects)


def both_effects(language: Language, effect: float, this_year: float, later: str = "") -> str:
    """This year's effect, and in brackets that on later years, where it is another figure."""
    now = "<0,01 pb" if language is PORTUGUESE and is_nil(this_year) else language.effect(this_year)
    return (
        f"{now} ({later}{language.effect(effect)})" if has_later_effect(effect, this_year) else now
    )


class _Finding:
    """A row of the model `judged_findings`, with its texts."""

    def __init__(self, judged: Details) -> None:
        self.judged, self.texts = judged, catalog.messages()[judged["text"]]
        self.details = {**judged, **json.loads(judged["details"] or "{}")}
        distinct = {each["item"]: each for each in judged["items"] or ()}
        self.rows = [
            {**self.details, **json.loads(item), **self._weight_of(each)}
            for item, each in distinct.items()
        ]
        figure = catalog.figures().get(judged["parameter"])
        unit = figure.unit if figure else "fraction"
        self.english, self.portuguese = replace(ENGLISH, unit=unit), replace(PORTUGUESE, unit=unit)

    def _weight_of(self, item: Details) -> Details:
        has_sign = not self.judged.get("has_no_sign")
        return {
            "effect": item["effect"] if has_sign else None,
            "effect_now": item.get("now") if has_sign else None,
            "row_series": item.get("series"),
            "row_value": item.get("to"),
        }

    def row_text(self, row: Details, language: Language) -> str:
        """A finding whose rows are of several shapes words each shape in its own way."""
        name = f"item_{row['shape']}" if "shape" in row else "item"
        template = self.texts.get(f"{name}_{language.code}") or self.texts.get(name, "{name}")
        return language.vformat(template, (), row)

    def said(self, language: Language, *templates: str | None) -> str:
        listed = [*dict.fromkeys(self.row_text(row, language) for row in self.rows)]
        facts = {**self.details, "items": listed, "count": len(listed)}
        return " ".join(language.vformat(each, (), facts) for each in templates if each)

    @property
    def is_felt(self) -> bool:
        effect = self.judged["effect"]
        return effect is None or max(abs(effect), self.judged.get("size") or 0) >= _LEAST_FELT

    def assumption(self, language: Language) -> str | None:
        """What the effect assumes, where the right value cannot be known."""
        if self.judged["effect"] is None:
            return None
        own: str | None = self.texts.get("assumes_pt" if language.code == "pt" else "assumes")
        if not own and self.judged.get("is_guess"):
            return str(catalog.messages()["effect_guessed"][language.code])
        return own

    def _effect_codes(self) -> list[str]:
        judged = self.judged
        if judged["effect"] is None:
            return ["cannot_be_weighed"] if judged["is_weighed"] and judged["blocking"] else []
        if self.texts.get("effects_in_items"):
            return []
        if not self.is_felt and not judged["adds_up"]:
            return ["no_effect"]
        if judged.get("has_no_sign"):
            return ["effect_either_way", *(["effect_adds_up"] if judged["adds_up"] else [])]
        is_split = has_later_effect(judged["effect"], judged.get("effect_now"))
        codes = ["effect_later" if is_split else "effect"]
        if judged.get("pulls_both_ways") and judged["is_doubt"]:
            codes.append("effect_both_ways")
        if judged["adds_up"]:
            codes.append("effect_adds_up")
        return codes

    def effect_sentences(self, language: Language) -> list[str | None]:
        codes = self._effect_codes()
        if not self.judged["is_own"]:
            codes.insert(0, "through_base")
        sentences = [catalog.messages()[code][language.code] for code in codes]
        return [*sentences, self.assumption(language)]

    @property
    def is_in_annex(self) -> bool:
        if self.judged["blocking"] or self.texts.get("always_in_annex"):
            return True
        return bool(self.texts.get("annex")) and self.is_felt


def worded(judged: Details) -> dict[str, Any]:
    """A row of the model `judged_findings`, as a row of the table `worded`."""
    finding = _Finding(judged)
    texts, english, portuguese = finding.texts, finding.english, finding.portuguese
    listing = "Detalhes: {items}." if finding.rows and "{items" not in texts["pt"] else None
    # What an earlier format stored of a file's faults is in English.
    has_list = finding.rows and ":stored" not in texts.get("item_pt", "")
    # The annex names every firm, and every row that is in doubt, unless they are many.
    is_doubted = judged["blocking"] or judged["is_doubt"]
    named = None
    if has_list and listing and (is_doubted or judged["parameter"] == "unlevered_beta"):
        is_short = len(finding.rows) <= MOST_LISTED
        named = "Abrange: {items}." if is_short else "A memória de cálculo traz a lista."
    statement = finding.said(portuguese, texts["pt"], named, finding.assumption(portuguese))
    in_english = (texts["en"], *finding.effect_sentences(english), texts.get("remedy"))
    in_portuguese = (texts["pt"], listing, *finding.effect_sentences(portuguese))
    keyed = row_keys.keyed(judged, texts, finding.rows or [finding.details], english)
    rows = [row for _, row in keyed]
    return {
        "id": judged["id"],
        "message": finding.said(english, *in_english),
        "message_pt": finding.said(portuguese, *in_portuguese, texts.get("remedy_pt")),
        "statement_pt": statement if finding.is_in_annex else None,
        "listing_pt": finding.said(portuguese, "{items:all}") if has_list else None,
        "remedy_pt": finding.said(portuguese, texts.get("remedy_pt")) or None,
        "is_estimate": finding.assumption(english) is not None,
        "row_keys": [key for key, _ in keyed],
        "row_texts": [
            finding.row_text(row, english) if finding.rows else finding.said(english, texts["en"])
            for row in rows
        ],
        "row_effects": [row["effect"] for row in rows],
        "row_effects_now": [row.get("effect_now") for row in rows],
        "row_series": [row.get("row_series") for row in rows],
        "row_values": [row.get("row_value") for row in rows],
    }
