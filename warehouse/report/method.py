"""The rules that a rate followed, as sentences and formulas, each with what it rests on."""

from collections.abc import Iterator
from typing import NamedTuple

from transforms import catalog, rules
from warehouse.database import Database
from warehouse.output import Entry, Table
from warehouse.questions import comparison
from warehouse.report import terms as pt
from warehouse.report.content import SegmentReport, Segments

_OF_THE_RATE = ("cost_of_equity", "cost_of_debt", "wacc_after_tax", "wacc_before_tax")
# These say nothing of a premium that is the mean of its last years.
_OF_THE_WHOLE_SERIES = ("premium_first_year", "premium_anchor_year", "premium_anchor")


class Stated(NamedTuple):
    text: str
    basis: str


def _sentence(report: SegmentReport, name: str) -> str:
    *earlier, newest = (report.applied(name, year).value for year in report.years)
    text = pt.rule_sentence(name, newest)
    others = [year for year, value in zip(report.years, earlier, strict=False) if value != newest]
    if others and not rules.rules()[name].of_rate:
        text += f" Isso vale desde o ano de referência de {others[-1] + 1}."
    return text


def _own(report: SegmentReport, name: str) -> Stated:
    text, basis = _sentence(report, name), report.applied(name).basis
    whole = report.components.get(name)
    if whole and whole["first_reference_year"] is None and whole["origin"] == "override":
        text += f" Na taxa final, porém, adota-se {pt.rule_value(name, whole['value'])}."
        basis += f"; {pt.citation(whole['citation'])}"
    return Stated(text, basis)


def _bears_on(report: SegmentReport, name: str) -> bool:
    """False for a rule that had nothing to act on, as where its parameter was set by hand."""
    measure = rules.rules()[name].measure
    if name in _OF_THE_WHOLE_SERIES and report.setting("premium_years") != "all":
        return False
    if name == "extra_premium":
        return name in report.components
    if name == "min_td_share" and all(firm["td_share"] is None for firm in report.firms):
        return False  # a caveat says that nobody was screened
    return not measure or report.is_from_series(report.years[-1], measure)


def stated(segments: Segments, name: str) -> list[Stated]:
    """Once, or for each segment if they differ."""
    found = {each.segment: _own(each, name) for each in segments if _bears_on(each, name)}
    if len(found) == len(segments) and len({*found.values()}) == 1:
        return [*found.values()][:1]
    return [
        Stated(f"{segment}: {pt.uncapitalised(t)}", basis) for segment, (t, basis) in found.items()
    ]


def sentences(segments: Segments, *names: str) -> str:
    return " ".join(each.text for name in names for each in stated(segments, name))


def rules_table(segments: Segments) -> Table:
    rows = (each for name in rules.rules() for each in stated(segments, name))
    return Table(["Regra", "Fundamento"], rows, [2])


def formula(report: SegmentReport, name: str) -> str:
    """As figures.toml declares it, in symbols."""
    known = {*report.components, *_OF_THE_RATE, *(each for _, each in report.parameters)}
    text = catalog.figures()[name].formula(known | {"transmission_yield"}) or ""
    text = catalog.NAME.sub(lambda each: pt.symbol(each[0]), f"{name} = {text}")
    return text.replace("*", "×").replace(" - ", " − ")


def _component_formulas(report: SegmentReport) -> Iterator[str]:
    for name, row in report.components.items():
        first, last, own = row["first_reference_year"], row["last_reference_year"], pt.symbol(name)
        if first is None:
            yield f"{own} = {pt.in_full(name, row['value'])}"
        elif name == "covariance":
            both = f"{pt.symbol('beta')} e {pt.symbol('market_premium')}"
            yield f"{own} = covariância populacional de {both}, de {first} a {last}"
        elif first == last:
            yield f"{own} = valor de {last}"
        else:
            yield f"{own} = média de {first} a {last}"


def formulas_of_the_rate(report: SegmentReport) -> list[str]:
    return [*_component_formulas(report), *(formula(report, name) for name in _OF_THE_RATE)]


def figures_table(report: SegmentReport) -> Table:
    """All that those formulas need, with enough places to give the rates as they are printed."""

    def entry(year: int, name: str) -> Entry:
        value = report.parameters.get((year, name), {}).get("value")
        is_nil = value is None and name == "extra_premium"
        return Entry(pt.in_full(name, 0 if is_nil else value) or "-")

    names = (name for name in report.components if name != "covariance")
    rows = (
        [*map(Entry, (pt.symbol(n), pt.label(n))), *(entry(year, n) for year in report.years)]
        for n in names
    )
    header = ["Símbolo", "Parâmetro", *map(str, report.years)]
    return Table(header, rows, range(2, len(header)))


def _moves(segments: Segments, other: Database) -> list[tuple[str, float]]:
    """From each segment's rate to the other calculation's, where that has one."""
    moves = ((e.segment, comparison.move(e.database, other, e.method, e.year)) for e in segments)
    return [(segment, move) for segment, move in moves if move is not None]


def departures(segments: Segments) -> dict[str, list[tuple[str, float]]]:
    """Where the practice is not the text: what the text would add to each segment's rate."""
    found = {}
    for name in rules.READINGS:
        if own := [e for e in segments if _bears_on(e, name) and e.setting(name) == "practice"]:
            found[name] = _moves(own, own[0].database.with_rules(own[0].year, {name: "literal"}))
    return found


def effects_of_new_rules(segments: Segments) -> list[tuple[str, float]]:
    database, year = segments[0].database, segments[0].year
    if not database.column("FROM rules WHERE first_application_year = ?", year):
        return []
    return [(name, -move) for name, move in _moves(segments, database.under(rules_until=year - 1))]
