"""The things that a what-if is asked to try. Each can be tried alone."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from itertools import groupby
from pathlib import Path

from ingest.analyst import deliveries
from ingest.analyst.deliveries import Change
from ingest.analyst.in_force import TABLE_NAMES
from ingest.errors import unknown
from ingest.speech import tr
from ingest.store.folder import DataFolder
from ingest.upkeep import pending
from transforms import catalog
from transforms.catalog import Method
from transforms.language import PORTUGUESE
from transforms.scenario import Scenario
from warehouse.build import stamp
from warehouse.build.builder import build, staged
from warehouse.database import Database
from warehouse.report import portuguese as pt
from warehouse.trials import adding, copies
from warehouse.trials.request import Request
from warehouse.worksheet import words

# More rows of one table than this are tried together, since each trial takes a calculation.
_MOST_ALONE = 12
_BEARS_ON = {
    "risk_free": ("tesouro",),
    "market_premium": ("fred",),
    "unlevered_beta": ("yahoo", "tiingo", "sec", "leverage", "utilities", "firm_decisions"),
    "debenture_yield": (
        *("snd", "cvm", "aneel", "b3", "debentures", "issuers", "sample_decisions", "curves"),
        "complete_years",
    ),
    "issuance_cost": ("issuance_costs",),
}
_SERIES_OF_NUMBERS = ("leverage", "curves")
_ASKED = "pedido na simulação"


@dataclass(frozen=True)
class Item:
    label: str  # in Portuguese
    parameter: str | None = None  # the figure or the rule that it bears on
    scenario: Scenario = field(default_factory=Scenario)
    apply: Callable[[DataFolder], object] = lambda copy: None


def _parameter_of(kind: str) -> str | None:
    return next((name for name, kinds in _BEARS_ON.items() if kind in kinds), None)


def _deliver(changes: list[Change], copy: DataFolder) -> None:
    deliveries.deliver(copy, Path("whatif.csv"), b"", changes)


def _of_changes(changes: list[Change]) -> Iterator[Item]:
    for table, group in groupby(changes, key=lambda change: change.table):
        own = list(group)
        if len(own) > _MOST_ALONE or table in (*_SERIES_OF_NUMBERS, "justifications"):
            label = f"{TABLE_NAMES[table].capitalize()}: {len(own)} linha(s)"
            yield Item(label, _parameter_of(table), apply=partial(_deliver, own))
            continue
        for change in own:
            parameter = change.row.get("parameter") or _parameter_of(table)
            yield Item(words.change_text(change), parameter, apply=partial(_deliver, [change]))


def _bring_up_to_date(copy: DataFolder) -> None:
    pending.land(copy)
    if not stamp.is_current(copy):
        build(copy)


def add_file(copy: DataFolder, kind: str, path: Path) -> list[Item]:
    """Does to the copy what `wacc add` would, appending to a table."""
    if kind == adding.WORKSHEET:
        changes = adding.read_worksheet(copy, path, _bring_up_to_date).changes
    elif adding.is_table(kind):
        table = adding.land_table(copy, kind, path).snapshot
        pending.land(copy)
        changes = deliveries.appended(copy, table)
    else:
        land = partial(adding.land_file, source=kind, path=path)
        land(copy)
        return [
            Item(
                f"Arquivo {path.name} ({pt.SOURCES.get(kind, kind)})",
                _parameter_of(kind),
                apply=land,
            )
        ]
    if changes:
        adding.deliver(copy, path, changes)
    return [*_of_changes(changes)]


def members(database: Database) -> dict[str, str]:
    """Each firm and debenture, with the figure that it belongs to."""
    series = database.column("SELECT code FROM debentures UNION SELECT code FROM debenture_sample")
    firms = database.column("SELECT DISTINCT ticker FROM beta_sample")
    return dict.fromkeys(series, "debenture_yield") | dict.fromkeys(firms, "unlevered_beta")


def inclusion(known: dict[str, str], method: Method, year: int, code: str) -> Item:
    """The decision that the analyst would make."""
    if code not in known:
        raise unknown(tr("firm or debenture"), code, known)
    row: dict[str, object] = {"reason": _ASKED, "note": None}
    if known[code] == "unlevered_beta":
        change = Change(
            "firm_decisions", None, row | {"ticker": code, "year": year - 1, "counts": True}
        )
        label = f"Incluir {code} no beta"
    else:
        segment = "D" if method.base else "T"
        change = Change("sample_decisions", None, row | {"code": code, "segment": segment})
        label = f"Incluir {code} na amostra de {pt.segment(method).lower()}"
    return Item(label, known[code], apply=partial(_deliver, [change]))


def as_of(day: date) -> Item:
    return Item(f"Usar os dados de {pt.day(day)}", apply=partial(copies.turn_back, day=day))


def of_scenario(scenario: Scenario, known: dict[str, str]) -> Iterator[Item]:
    """Each is tried on all five years if the scenario reopens them."""
    alone = partial(Scenario, recompute=scenario.recompute)
    for code in scenario.excluded:
        yield Item(f"Excluir {code.upper()}", known.get(code.upper()), alone(excluded=(code,)))
    for (name, value), group in groupby(scenario.overrides, lambda o: (o.parameter, o.value)):
        own = tuple(group)
        years = pt.joined([str(each.year) for each in own])
        label = f"Fixar {pt.label(name)} em {pt.figure(name, value, 4)}, em {years}"
        yield Item(label, name, alone(overrides=own))
    for rule in scenario.rules:
        value = PORTUGUESE.number(rule.value, "g")
        label = (
            f"{catalog.rule_labels()[rule.name]}: {value}, desde o ano de referência "
            f"{rule.from_year}"
        )
        yield Item(label, rule.name, alone(rules=(rule,)))
    if scenario.reading != Scenario.reading:
        yield Item("Leitura literal dos §7c, §12a e §21a", None, alone(reading=scenario.reading))
    if scenario.weekday != Scenario.weekday:
        label = f"Terminar as semanas na {pt.WEEKDAYS[scenario.weekday]}"
        yield Item(label, "unlevered_beta", alone(weekday=scenario.weekday))
    if scenario.recompute:
        yield Item(
            "Recalcular os anos consolidados (já contido em cada item)", "application", alone()
        )


def put_into(copy: DataFolder, database: Database, request: Request) -> list[Item]:
    """Makes every change that the request asks of the inputs, and gives each as an item."""
    found = []
    if request.as_of:
        found.append(as_of(request.as_of))
        found[0].apply(copy)
    for kind, path in request.files:
        adding.check_kind(kind)
        found += add_file(copy, kind, path)
    if request.include and found:  # a file may have brought the series
        pending.land(copy)
        with staged(copy, request.methods) as changed:
            known = members(changed)
    else:
        known = members(database)
    for code in request.include:
        found.append(inclusion(known, request.method, request.year, code))
        pending.land(copy)
        found[-1].apply(copy)
    return found
