"""A study as the paper for the board: its tables and charts. The text is textos/estudo.md."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import fmean

from matplotlib.axes import Axes

from ingest.translation import PORTUGUESE, told_in
from transforms import catalog, rules
from transforms.catalog import RATES, Method
from warehouse import output
from warehouse.database import Row
from warehouse.output import Block, Entry, Table
from warehouse.questions.comparison import Moved
from warehouse.report import drawing, palette, prose
from warehouse.report import terms as pt
from warehouse.trials import study as studying
from warehouse.trials.proposal import Proposal
from warehouse.trials.study import OUTLOOK, Study

_AFTER, _BEFORE = RATES


def _compared(results: Sequence[Moved], method: Method, first_year: int | None) -> list[Moved]:
    """The years from that one on in which both sides have a rate."""
    own = (each for each in results if each.method == method and each.change() is not None)
    return [each for each in own if each.year >= (first_year or 0)]


def _mean(values: Sequence[float | None]) -> float | None:
    known = [each for each in values if each is not None]
    return fmean(known) if known and len(known) == len(values) else None


def _in_reais(study: Study, moved: Moved) -> float | None:
    change = moved.change(_BEFORE, as_printed=True)
    return None if change is None else change * (study.asset_base or 0)


def _swings(years: Sequence[Moved], side: str) -> list[Entry]:
    """The mean and the largest change from one year to the next."""
    rates = {each.year: getattr(each, side)[_AFTER] for each in years}
    steps = [abs(rates[new] - rates[old]) for old, new in pairwise(rates) if new == old + 1]
    return [pt.points_entry(each, sign=False) for each in (_mean(steps), max(steps, default=None))]


def _summary(study: Study) -> Table:
    rows: list[Sequence[str | Entry]] = []
    for method in study.methods:
        rows.append([pt.segment(method)])
        for each in study.proposals:
            years = _compared(study.results[each.name], method, each.first_year)
            # The step into the first year is part of the transition.
            steps = _compared(
                study.results[each.name], method, each.first_year and each.first_year - 1
            )
            difference = pt.points_entry(_mean([moved.change() for moved in years]))
            reais = [pt.reais_entry(_mean([_in_reais(study, moved) for moved in years]))]
            swings = [*_swings(steps, "after"), *_swings(steps, "before")]
            span = output.ranges([moved.year for moved in years]).replace(",", ", ")
            rows.append([each.name, span, difference, *swings, *reais * bool(study.asset_base)])
    header = ["Proposta", "Anos", "Diferença média", "Oscilação média", "Maior oscilação"]
    header += ["Oscilação média, regra atual", "Maior oscilação, regra atual"]
    header += ["R$ por ano, em média"] * bool(study.asset_base)
    return Table(header, rows, range(2, len(header)))


def _rates(study: Study, results: Sequence[Moved]) -> Table:
    rows: list[Sequence[str | Entry]] = []
    for method in study.methods:
        rows.append([pt.segment(method)])
        for moved in (
            e for e in results if e.method == method and e.year in method.application_years()
        ):
            fixed = study.today.official(method, moved.year) or {}
            rates = (pt.rate_entry(side.get(_AFTER)) for side in (fixed, moved.before, moved.after))
            year = f"{moved.year}{'*' * (moved.before.get('status') == OUTLOOK)}"
            gross = pt.points_entry(moved.change(_BEFORE, as_printed=True), 0)
            reais = [gross, pt.reais_entry(_in_reais(study, moved))] * bool(study.asset_base)
            rows.append([year, *rates, pt.points_entry(moved.change()), *reais])
    header = ["Ano de aplicação", "Taxa fixada", "Regra atual", "Proposta", "Diferença"]
    header += ["Diferença antes de impostos", "R$ no ano"] * bool(study.asset_base)
    return Table(header, rows, range(1, len(header)))


def _effects(study: Study, tried: Proposal) -> Table | None:
    """Each over the years of the whole proposal, so that they can be compared."""
    whole = study.results[tried.name]
    if not tried.parts[1:]:
        return None

    def means(results: Sequence[Moved], first_year: int | None = None) -> Iterator[Entry]:
        for method in study.methods:
            years = {each.year for each in _compared(whole, method, tried.first_year)}
            own = [
                each.change() for each in results if each.method == method and each.year in years
            ]
            has_begun = max(years, default=0) >= (first_year or 0)
            yield pt.points_entry(_mean(own) if has_begun else None)

    def label(row: Row) -> str:
        setting = pt.rule_setting(row["rule"], rules.value_of(row))
        return f"{prose.letter(tried.provisions.index(row))}) {setting}"

    rows: list[Sequence[str | Entry]] = [
        [
            "; ".join(map(label, part.provisions)),
            *means(study.priced(part, tried.first_year), part.first_year),
        ]
        for part in tried.parts
    ]
    rows.append([each._replace(strong=True) for each in (Entry("Em conjunto"), *means(whole))])
    header = ["Dispositivo", *map(pt.segment, study.methods)]
    return Table(header, rows, range(1, len(header)))


def _chart(study: Study, results: Sequence[Moved]) -> drawing.Chart | None:
    def draw(axes: Axes) -> None:
        for method, colour in zip(study.methods, (palette.OURS, palette.PUBLISHED), strict=False):
            own = [each for each in results if each.method == method]
            for side, line, name in (("after", "o-", "proposta"), ("before", "--", "regra atual")):
                rates = [getattr(each, side).get(_AFTER, float("nan")) for each in own]
                label = f"{pt.segment(method)}, {name}"
                axes.plot(study.years, rates, line, color=colour, ms=4, label=label)
        drawing.shade_outlook(axes, [e.year for e in results if e.before.get("status") == OUTLOOK])
        drawing.by_year(axes, study.years)

    has_a_line = study.years[1:] and any(each.change() is not None for each in results)
    return drawing.Chart("study", 3, draw) if has_a_line else None


def _provision(study: Study, row: Row) -> Row:
    year, is_for_both = row["first_application_year"], row["segment"] == rules.BOTH
    methods = catalog.rolling_methods() if is_for_both else [catalog.method_called(row["segment"])]
    rule = rules.rules()[row["rule"]]
    names = [each.name for each in methods]
    in_force = [r for r in study.in_force if r["method"] in names and r["parameter"] == rule.name]
    values = {*map(rules.setting_of, in_force)}
    return {
        "sentence": pt.rule_sentence(rule.name, rules.value_of(row)),
        "segment": not is_for_both and pt.segment(methods[0]).lower(),
        "year": year,
        "restates": row["restates"],
        "today": pt.rule_in_each(rule.name, in_force),
        "today_sentence": len(values) == 1 and pt.rule_sentence(rule.name, values.pop()),
        "citation": row["citation"],
        "revised_in": sorted(
            {
                dated["first_application_year"]
                for each in methods
                for dated in study.today.dated_rules(each)
                if dated["parameter"] == rule.name
                and dated["first_application_year"] in study.years[1:]
            }
        ),
    }


def _proposal(study: Study, tried: Proposal) -> Row:
    results = study.results[tried.name]
    return {
        "name": tried.name,
        "first_year": tried.first_year,
        "rectifies": study.rectifies(tried),
        "displaced": [*map(pt.label, study.displaced(tried))],
        "provisions": [_provision(study, row) for row in tried.provisions],
        "chart": _chart(study, results),
        "rates": _rates(study, results),
        "effects": _effects(study, tried),
        "lacking": [
            (pt.segment(method).lower(), output.ranges(years), told_in(PORTUGUESE, why))
            for name, method, years, why in studying.without_rate(study)
            if name == tried.name and years[0] in method.application_years()
        ],
    }


def blocks(study: Study) -> list[Block]:
    return prose.compose(
        "estudo",
        first=study.years[0],
        last=study.years[-1],
        outlook_from=min(study.years_that_are(OUTLOOK), default=None),
        borrows=bool(study.years_that_are("from_published")),
        doubts=study.doubts,
        set_by_hand=[*map(pt.label, study.set_by_hand)],
        asset_base=study.asset_base,
        summary=_summary(study),
        proposals=[_proposal(study, each) for each in study.proposals],
    )
