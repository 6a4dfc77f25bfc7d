"""Refuses a method's file that asks for something which the SQL would ignore or get wrong."""

from collections import Counter
from collections.abc import Iterable, Iterator

from ingest.errors import WaccError
from transforms import catalog
from transforms.catalog import Method
from transforms.rules import rules

# The seals, the worksheet and the views all take these two for the whole rule in force.
_SEGMENTS = ("generation-2020", "distribution-2020")
_KEYS = {
    *("name", "family", "title", "document", "published_by", "inferred", "edition", "reads"),
    *("first_application_year", "components", "settles", "shares", "based_on", "caveat"),
    *("caveat_pt", "beta_firms", "listed_until", "ntnb_bonds", "segment", "segment_names"),
    *("sector_names", "transmission_names", "holding_names", "paragraphs", "paragraphs_pt"),
    *("rules", "published", "dispatches", "notes"),
}
_COMPONENTS = {
    *("risk_free", "beta", "market_premium", "debenture_yield", "issuance_cost", "debt_share"),
    "tax_rate",
}
_RULE_KEYS = {"value", "unit", "citation", "citation_pt", "from", "assumed"}
_ADDED_ON_READING = {"parameter", "from_year"}


def _faults_in_lists(method: Method) -> Iterator[str]:
    needed = _COMPONENTS | ({"activity_premium"} if method.base else set())
    for name in sorted(needed - set(method.components)):
        yield f"the rule needs the component `{name}`, which `components` lacks"
    readable = {
        "components": needed,
        "settles": needed | {"unlevered_beta"},
        "shares": needed | {"unlevered_beta"} | set(rules()),
    }
    for key, names in readable.items():
        for name in sorted(set(method.definition.get(key, ())) - names):
            yield f"the rule does not read `{name}`, which is in `{key}`"


def _faults(method: Method) -> Iterator[str]:
    if method.name not in _SEGMENTS:
        yield (
            "a third yearly method is not supported, because a successor cannot take over the "
            "seals and the settled years of the method before it. Record the change in the table "
            "rules instead"
        )
    for key in sorted(set(method.definition) - _KEYS):
        yield f"nothing reads the key `{key}`. A parameter's recipe is in transforms/sql/measure"
    yield from _faults_in_lists(method)
    entries = list(method.rules())
    starts = Counter((rule["parameter"], rule["from_year"]) for rule in entries)
    for rule in entries:
        name, year = rule["parameter"], rule["from_year"]
        if name not in rules():
            yield f"nothing reads the rule `{name}`"
        for key in sorted(set(rule) - _RULE_KEYS - _ADDED_ON_READING):
            yield f"nothing reads `{key}` in the rule `{name}`"
        if starts[name, year] > 1:
            yield f"two values of `{name}` start in the same year. Give the new one a later `from`"


def check(methods: Iterable[Method]) -> None:
    """For the methods that ship with the program. Those in a seal are taken as they are."""
    for method in methods:
        if method.is_rolling and (fault := next(_faults(method), None)):
            place = catalog.METHODS_FOLDER
            raise WaccError(f"The method {method.name}, in {place}: {fault}. {catalog.SEE_HOW}")
