"""The rules of the yearly method: what each may be, and the revisions that the analyst records."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from ingest.errors import BadInput, UsageError
from ingest.tables.columns import Number, Style
from ingest.tables.text import fold
from ingest.translation import either, joined, tr
from transforms import catalog
from transforms.catalog import Method
from transforms.scenario import FieldError, check_figure

Row = Mapping[str, Any]
BOTH = "both"
_FOREVER = 9999
# Of a rule that an old seal's method did not have yet.
_NO_ROW = dict.fromkeys(("value", "choice", "first_application_year"))
READINGS = ("risk_free_reading", "issuance_cost_reading", "equity_reading")
_PART_OF_THE_ANCHOR = ("premium_first_year", "premium_anchor_year")
# The ways in which people write the premium's whole series.
_SINCE_THE_START = re.compile(r"((since|desde) )?1928")


@dataclass(frozen=True)
class Rule:
    """One entry of rules.toml."""

    name: str
    sentences: Mapping[str, str]
    pt: str = ""
    range: Sequence[float] = ()
    is_share: bool = False
    words: Mapping[str, str] = field(default_factory=dict)
    measure: str | None = None
    of_rate: bool = False
    default: str | float | None = None
    paragraph: str = ""
    basis: str = ""

    @property
    def is_figure(self) -> bool:
        return self.name in catalog.figures()

    @property
    def label_pt(self) -> str:
        return self.pt or catalog.figures()[self.name].pt

    @property
    def takes(self) -> str:
        figure = catalog.figures().get(self.name)
        low, high = self.range or (figure and figure.range) or (0, 0)
        ends = {"low": low, "high": high}
        numbers = [tr("a number from {low:g} to {high:g}", **ends)] if high else []
        if self.range and isinstance(low, int):
            numbers = [tr("a whole number from {low:g} to {high:g}", **ends)]
        return joined(", ", [*(either(*pair) for pair in self.words.items()), *numbers])

    def read(self, text: str) -> str | float:
        """A word, or a number. Raises `UsageError`."""
        typed = fold(text)
        for word, portuguese in self.words.items():
            if typed in (word, word[:3], fold(portuguese), fold(portuguese.removesuffix("-feira"))):
                return word
        if self.name == "premium_years" and _SINCE_THE_START.fullmatch(typed):
            return "all"
        try:
            if self.is_figure:
                value = Number(-100, 100, "fraction", prefers_smaller=True).read(text, Style())
                check_figure(self.name, value)
                return value
            low, high = self.range
            return Number(low, high, "whole" if isinstance(low, int) else "fraction").read(
                text, Style()
            )
        except (BadInput, ValueError) as error:
            raise UsageError(
                error
                if self.is_figure
                else tr(
                    "'{text}' is no value of {rule}. Valid: {valid}",
                    text=text,
                    rule=self.name,
                    valid=self.takes,
                )
            ) from None


@cache
def rules() -> dict[str, Rule]:
    found = {}
    for name, entry in catalog.read_toml(catalog.HERE / "rules.toml").items():
        sentences = {key: entry.pop(key) for key in [*entry] if key.startswith("says")}
        found[name] = Rule(name, sentences, **entry)
    return found


def value_of(row: Row) -> str | float:
    """Of a row of the table `rules`. Raises `FieldError`."""
    if row["rule"] not in rules():
        valid = ", ".join(rules())
        cause = tr("unknown rule '{name}'. Valid: {valid}", name=row["rule"], valid=valid)
        raise FieldError("rule", cause)
    try:
        return rules()[row["rule"]].read(str(row["value"]))
    except UsageError as error:
        raise FieldError("value", str(error)) from None


def check(row: Row) -> None:
    """Raises `FieldError`."""
    value_of(row)
    if row["rule"] == "tax_rate" and row["segment"] != BOTH:
        raise FieldError("segment", tr("both segments have the same tax rate, so leave it empty"))


def check_together(rows: Iterable[Row]) -> None:
    """Raises `UsageError`."""
    starts = {(row["rule"], row["segment"], row["first_application_year"]) for row in rows}
    for name, *start in starts:
        if name in _PART_OF_THE_ANCHOR and ("premium_anchor", *start) not in starts:
            raise UsageError(
                tr(
                    "the premium's anchor is its mean from the first year to the anchor's year, so "
                    "set premium_anchor too."
                )
            )


def tried(name: str, value: str | float, year: int, restates: bool = False) -> dict[str, Any]:
    """A row of the table `rules`, for a what-if."""
    row = {"rule": name, "value": str(value), "first_application_year": year, "restates": restates}
    return row | {"segment": BOTH, "citation": "pedido na simulação"}


def _as_columns(value: str | float) -> Row:
    return {"value": None, "choice": None} | {
        "choice" if isinstance(value, str) else "value": value
    }


def _shipped(method: Method) -> Iterator[Row]:
    yield from ({**entry, "for_year": entry["from_year"]} for entry in method.rules())
    document = (method.base or method).document
    for name, rule in rules().items() if method.is_rolling else ():
        if rule.default is not None and name not in method.definition["rules"]:
            always = {"parameter": name, "from_year": 0, "for_year": 0}
            yield {
                **always,
                **_as_columns(rule.default),
                "citation": f"{document}, {rule.paragraph}",
            }


def in_force(dated: Iterable[Row], name: str, reference_year: int) -> Row:
    """Among one method's rows of method_rules."""
    begun = (r for r in dated if r["parameter"] == name and r["from_year"] <= reference_year)
    return max(begun, key=lambda row: row["from_year"], default=_NO_ROW)


def setting_of(dated: Row) -> str | float:
    """The word or the number in a row of method_rules."""
    value: str | float = dated.get("choice") or dated["value"]
    return value


def told(name: str, value: str | float) -> str:
    rule = rules()[name]
    if isinstance(value, str):
        return either(f"{name} = {value}", f"{rule.label_pt}: {rule.words[value]}")
    return tr("{rule} = {value:g}", rule=either(name, rule.label_pt), value=value)


def years_drawn_on(dated: Sequence[Row], application_year: int) -> range:
    counts = (
        in_force(dated, name, application_year - 1)["value"]
        for name in ("averaged_years", "debt_averaged_years")
    )
    return range(application_year - int(max(counts)), application_year)


def _own(method: Method, revisions: Iterable[Row]) -> Iterator[Row]:
    segments = (BOTH, method.segment_name) if method.is_rolling else ()
    return (row for row in revisions if row["segment"] in segments)


def _revise(dated: list[Row], row: Row) -> list[Row]:
    rule, year = rules()[row["rule"]], row["first_application_year"]
    reaches_back = row["restates"] and not rule.of_rate
    first = years_drawn_on(dated, year)[0] if reaches_back else year - 1
    kept = [each for each in dated if each["parameter"] != rule.name or each["from_year"] < first]
    revised = {
        **_as_columns(value_of(row)),
        **{name: row[name] for name in ("citation", "first_application_year", "restates")},
        "parameter": rule.name,
        "from_year": first,
        "for_year": year - 1,
        "unit": in_force(dated, rule.name, 0).get("unit"),
        "measure": rule.measure,
        "is_for_one_segment": row["segment"] != BOTH,
    }
    return [*kept, revised]


def _last_year(dated: list[Row], row: Row) -> int:
    starts = (each["from_year"] for each in dated if each["parameter"] == row["parameter"])
    return min((year - 1 for year in starts if year > row["from_year"]), default=_FOREVER)


def dated_rules(method: Method, revisions: Iterable[Row]) -> list[Row]:
    """The method's own values, and then each revision in the place of those that it replaces."""

    def order(row: Row) -> tuple[int, bool, bool]:
        # A year's own number of years says how far its other revisions reach back.
        is_of_years = not rules()[row["rule"]].of_rate
        return row["first_application_year"], is_of_years, row["segment"] != BOTH

    dated = [*_shipped(method)]
    for row in sorted(_own(method, revisions), key=order):
        dated = _revise(dated, row)
    return [{**row, "holds_until": _last_year(dated, row)} for row in dated]


def restatements(method: Method, revisions: Sequence[Row]) -> Iterator[Row]:
    dated = dated_rules(method, revisions)
    for year in {
        row["first_application_year"] for row in _own(method, revisions) if row["restates"]
    }:
        yield {"restated_in": year, "first_restated": years_drawn_on(dated, year)[0]}
