"""The cited data: methods, figures and messages, read from their TOML files."""

import re
import tomllib
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from ingest.code_names import word
from ingest.errors import UsageError, WaccError, unknown
from ingest.translation import either, tr

HERE = Path(__file__).parent
METHODS_FOLDER = HERE / "methods"
DEFAULT_METHOD = "generation-2020"
LAST_YEAR = 2100
SEE_HOW = tr("See docs/changing-the-rule.md.")
# A rate has these only under a revised rule.
OPTIONAL_COMPONENTS = ("extra_premium", "covariance")
RATES = ("wacc_after_tax", "wacc_before_tax")
NAME = re.compile(r"[a-z_]+")  # a figure in a formula


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(path.read_text(encoding="utf-8"))
    except tomllib.TOMLDecodeError as error:
        raise WaccError(tr("{path}: {error}", path=path, error=error)) from error


@dataclass(frozen=True)
class Figure:
    en: str
    pt: str
    unit: str = "fraction"
    range: list[float] | None = None
    smallest: float = 0.002
    short: str = ""
    symbol: str = ""
    counts: str = ""
    formulas: Sequence[str] = ()
    branches: Sequence[str] | None = None

    def formula(self, known: Container[str]) -> str | None:
        """For a method that has the `known` figures."""
        for text in self.formulas:
            for premium in ("country_risk", "activity_premium", *OPTIONAL_COMPONENTS):
                text = text if premium in known else text.replace(f" + {premium}", "")
            if all(name in known for name in NAME.findall(text)):
                return text
        return None

    def inputs(self, known: Container[str]) -> list[str]:
        named = NAME.findall(self.formula(known) or "") if self.branches is None else self.branches
        return [name for name in dict.fromkeys(named) if name in known]


class Section(NamedTuple):
    en: str
    pt: str
    figures: list[str]


@cache
def _declared() -> dict[str, Any]:
    return read_toml(HERE / "figures.toml")


@cache
def figures() -> dict[str, Figure]:
    return {name: Figure(**entry) for name, entry in _declared()["figures"].items()}


def label(parameter: str) -> str:
    """English texts name a figure as the tables do."""
    return either(parameter, figures()[parameter].pt) if parameter in figures() else parameter


def sections(rate: Mapping[str, Any]) -> Iterator[Section]:
    """The sections and figures that this rate has."""
    for section in _declared()["sections"]:
        if names := [name for name in section["figures"] if rate[name] is not None]:
            yield Section(section["en"], section["pt"], names)


def headline(rate: Mapping[str, Any]) -> str:
    """The name of the figure that the method sets."""
    return "cost_of_equity" if rate["wacc_after_tax"] is None else "wacc_after_tax"


@cache
def messages() -> dict[str, dict[str, Any]]:
    return read_toml(HERE / "messages.toml")


def message(code: str) -> str:
    """One that takes no details, with its remedy."""
    texts = messages()[code]
    return either(f"{texts['en']} {texts['remedy']}", f"{texts['pt']} {texts.get('remedy_pt', '')}")


@dataclass(frozen=True)
class Method:
    """`rolling` methods give a rate every year; `fixed` ones are a single determination."""

    name: str
    family: str
    first_application_year: int
    document: str
    definition: dict[str, Any]  # the whole TOML file, over that of the method that it is based on
    base: "Method | None" = None

    @property
    def is_rolling(self) -> bool:
        return self.family == "rolling"

    @property
    def segment_name(self) -> str | None:
        """What people call it. The earlier methods have no such word."""
        if not self.is_rolling:
            return None
        return "distribution" if self.base else "transmission"

    @property
    def title_word(self) -> str:
        """What a person reads: the segment, or else the method's name."""
        return word(self.segment_name or self.name)

    @property
    def heading(self) -> str:
        return self.title_word.capitalize() if self.segment_name else self.name

    @property
    def caveat(self) -> str:
        return either(self.definition.get("caveat", ""), self.definition.get("caveat_pt"))

    @property
    def edition(self) -> int:
        """Seals of formats 1 and 2 state none, and only the later has `di_conversion`."""
        return int(self.definition.get("edition", 1 + ("di_conversion" in self.definition)))

    @property
    def components(self) -> list[str]:
        return list(self.definition["components"])

    @property
    def steps(self) -> dict[str, dict[str, Any]]:
        """What we inferred, for want of the text in force. ANEEL's staff can confirm each."""
        return dict(self.definition.get("inferred", {}))

    @property
    def with_base(self) -> list["Method"]:
        """The methods that must be computed to compute this one."""
        return [self.base, self] if self.base else [self]

    @property
    def sources(self) -> set[str]:
        return {each.partition("/")[0] for each in self.definition["reads"]}

    @property
    def last_decided_year(self) -> int:
        """The last reference year that ANEEL decided before this program, so that its figures ship
        with it. 0 if there is none."""
        blocks = (self.base or self).definition["published"]
        return max((max(b["years"]) for b in blocks if b["basis"] == "reference"), default=0)

    def was_decided(self, application_year: int) -> bool:
        return application_year - 1 <= self.last_decided_year

    def rules(self) -> Iterator[dict[str, Any]]:
        for name, entries in self.definition["rules"].items():
            for entry in entries if isinstance(entries, list) else [entries]:
                yield {"parameter": name, "from_year": entry.get("from", 0), **entry}

    def assumes(self, name: str) -> bool:
        return any(rule.get("assumed") for rule in self.rules() if rule["parameter"] == name)

    def application_years(self) -> range:
        first = self.first_application_year
        return range(first, (LAST_YEAR if self.is_rolling else first) + 1)

    def require_yearly(self, year: int | None = None) -> None:
        """For what only the rule in force has: a worksheet, a report, a dispatch or an outlook."""
        if not self.is_rolling:
            raise UsageError(
                tr(
                    "{name} is one past determination, and this is only for the yearly rates of "
                    "transmission and distribution. See `wacc show` and `wacc explain`.",
                    name=self.name,
                )
            )
        if year is not None and year not in self.application_years():
            raise unknown(
                "year", year, [tr("{first} and later", first=self.first_application_year)]
            )

    def settable(self, basis: str = "reference") -> list[str]:
        """The parameters that an override or a what-if may set."""
        names = set(self.components)
        if basis == "reference" or not self.is_rolling:
            names |= {"unlevered_beta", *self.definition["rules"]}
            names |= {"extra_premium"} if self.is_rolling else set()
        return [name for name, figure in figures().items() if name in names and figure.range]

    def citation(self, figure: str) -> str:
        paragraph = self.definition["paragraphs"].get(figure)
        return f"{self.document}, {paragraph}" if paragraph else self.document


def _method(definition: dict[str, Any], base: Method | None) -> Method:
    if base:
        rules = base.definition["rules"] | definition["rules"]
        definition = (
            base.definition | {"dispatches": [], "inferred": {}} | definition | {"rules": rules}
        )
    name, family, document = (definition[key] for key in ("name", "family", "document"))
    return Method(name, family, definition["first_application_year"], document, definition, base)


def load_methods(folder: Path = METHODS_FOLDER) -> dict[str, Method]:
    found: dict[str, Method] = {}
    files = {path: read_toml(path) for path in sorted(folder.glob("*.toml"))}
    # A method comes after the one that it is based on.
    independent = [path for path in files if "based_on" not in files[path]]
    for path in dict.fromkeys([*independent, *files]):
        name, based_on = files[path]["name"], files[path].get("based_on")
        if name in found:
            raise WaccError(
                tr(
                    "{path}: another file already has the name '{name}'. {see_how}",
                    path=path,
                    name=name,
                    see_how=SEE_HOW,
                )
            )
        if based_on and based_on not in found:
            raise WaccError(
                tr(
                    "{path}: it is based on '{based_on}', which no file is. {see_how}",
                    path=path,
                    based_on=based_on,
                    see_how=SEE_HOW,
                )
            )
        found[name] = _method(files[path], found[based_on] if based_on else None)
    return found


@cache
def methods() -> dict[str, Method]:
    return load_methods()


def method_named(name: str) -> Method:
    if name not in methods():
        raise unknown("method", name, methods())
    return methods()[name]


def method_called(word: str) -> Method:
    """By its name or by its segment's, as a person types it. Stored tables hold only its name."""
    known = {each.segment_name: each for each in methods().values() if each.segment_name}
    known |= methods()
    if word not in known:
        raise unknown("method", word, known)
    return known[word]


def rolling_methods() -> list[Method]:
    return [method for method in methods().values() if method.is_rolling]


def rolling_sources() -> set[str]:
    return {source for method in rolling_methods() for source in method.sources}


def dispatch_methods(year: int) -> list[Method]:
    """Those whose rates that year's dispatch fixes."""
    return [m for m in rolling_methods() if not m.base or year in m.application_years()]


def shared_figures() -> set[str]:
    """Those that the segments have in common."""
    return {name for each in rolling_methods() for name in each.definition.get("shares", ())}
