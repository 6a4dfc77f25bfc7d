"""A challenge's answer: its tables. The text is textos/pedidos.md."""

from itertools import groupby

from ingest.translation import PORTUGUESE, told_in
from transforms import rules
from transforms.catalog import RATES, Method
from warehouse.output import Block, Entry, Table
from warehouse.questions import comparison
from warehouse.questions.comparison import Moved
from warehouse.report import prose
from warehouse.report import terms as pt
from warehouse.trials.trial import Trial

_AFTER, _BEFORE = RATES
_NO_RATE = "sem taxa"


class Challenge:
    """A trial with its items priced, once for both kinds of file."""

    def __init__(self, trial: Trial) -> None:
        trial.request.method.require_yearly()
        self.trial, self.request = trial, trial.request
        self.alone = [(item, trial.alone(item)) for item in trial.items]
        self.later = trial.later()
        self.official = trial.today.official(trial.request.method, trial.request.year)


def _points(moved: list[Moved], methods: list[Method]) -> list[Entry]:
    changes = {each.method.name: each.change() for each in moved}
    found = (changes.get(method.name) for method in methods)
    return [Entry(_NO_RATE) if each is None else pt.points_entry(each, 2) for each in found]


def _reais(moved: list[Moved], challenge: Challenge, as_printed: bool = False) -> Entry:
    own = (each for each in moved if each.method == challenge.request.method)
    if (change := next((each.change(_BEFORE, as_printed) for each in own), None)) is None:
        return Entry(_NO_RATE)
    return pt.reais_entry(change * (challenge.request.asset_base or 0))


def _effects(challenge: Challenge, moved: list[Moved]) -> list[Entry]:
    """On each segment after tax, and then in reais on the segment that was asked about."""
    texts = _points(moved, challenge.request.methods)
    if challenge.request.asset_base:
        texts += [_reais(moved, challenge, as_printed) for as_printed in (True, False)]
    return texts


def _start_label(challenge: Challenge) -> str:
    """What the items are tried on, where that is not the base."""
    request = challenge.request
    causes = [f"usar os dados de {pt.day(request.as_of)}"] if request.as_of else []
    causes += ["recalcular os anos consolidados"] * request.recompute
    today = comparison.rates_of(challenge.trial.today)
    drift = comparison.compare(
        challenge.trial.base, {k: today.get(k, {}) for k in challenge.trial.base}
    )
    if not request.as_of and any(abs(each.change() or 0) >= comparison.NOTHING for each in drift):
        causes.append("dados alterados depois do selo")
    return pt.joined(causes).capitalize() if causes else ""


def _surprises(challenge: Challenge) -> list[tuple[int, str]]:
    found = (
        (number, each.surprise(challenge.trial.today))
        for number, (_, moved) in enumerate(challenge.alone, 1)
        for each in moved
        if each.method == challenge.request.method
    )
    return [(number, told_in(PORTUGUESE, why)) for number, why in found if why]


def _paragraph(challenge: Challenge, parameter: str | None) -> str:
    method, year = challenge.request.method, challenge.request.year
    if parameter and parameter in rules.rules():
        rule = challenge.trial.today.rule(method, parameter, year - 1)
        cited = rule["citation"]
        is_in_the_text = cited.startswith("PRORET") or rule["first_application_year"]
        return pt.citation(cited) if is_in_the_text else "A norma não fixa o valor"
    paragraph = pt.paragraph(method, parameter or "")
    return f"{method.document}, {paragraph}" if paragraph else "-"


def items_table(challenge: Challenge) -> Table:
    request, trial = challenge.request, challenge.trial
    rows: list[list[str | Entry]] = [
        [
            f"{number}. {item.label}",
            _paragraph(challenge, item.parameter),
            *_effects(challenge, moved),
        ]
        for number, (item, moved) in enumerate(challenge.alone, 1)
    ]
    if label := _start_label(challenge):
        rows.append([label, "-", *_effects(challenge, comparison.compare(trial.base, trial.start))])
    total = [Entry("Todos os itens, em conjunto"), Entry(""), *_effects(challenge, trial.together)]
    rows.append([entry._replace(strong=True) for entry in total])
    header = ["Item", "Dispositivo", *map(pt.segment, request.methods)]
    header += ["R$ por ano", "Sem arredondar"] if request.asset_base else []
    return Table(header, rows, range(2, len(header)))


def rates_table(challenge: Challenge) -> Table:
    rows: list[list[str]] = []
    for _, method, *both in challenge.trial.together:
        rows.append([pt.segment(method)])
        for name in (_AFTER, _BEFORE):
            texts = (
                f"{pt.figure(name, rate[name])} ({pt.figure(name, rate[name], 4)})"
                if rate
                else _NO_RATE
                for rate in both
            )
            rows.append([pt.label(name), *texts])
    base = "Taxa fixada" if challenge.trial.is_sealed else "Taxa calculada"
    return Table(["Taxa", base, "Com todos os itens"], rows, [1, 2])


def later_table(challenge: Challenge) -> Table:
    methods = challenge.request.methods
    by_year = groupby(challenge.later, lambda each: each.year)
    rows = ([Entry(str(year)), *_points([*moved], methods)] for year, moved in by_year)
    return Table(["Ano de aplicação", *map(pt.segment, methods)], rows, range(1, len(methods) + 1))


def blocks(challenge: Challenge) -> list[Block]:
    request, trial = challenge.request, challenge.trial
    statuses = {rate["status"] for rate in trial.base.values()} - {"computed"}
    return prose.compose(
        "pedidos",
        year=request.year,
        seal=trial.is_sealed and (challenge.official or {}).get("seal"),
        official=challenge.official,
        statuses=sorted(pt.STATUS[each] for each in statuses),
        items=items_table(challenge),
        surprises=_surprises(challenge),
        asset_base=request.asset_base,
        segment=pt.segment(request.method).lower(),
        is_distribution=bool(request.method.base),
        rates=rates_table(challenge),
        later=later_table(challenge),
    )
