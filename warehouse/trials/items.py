"""The things that a what-if is asked to try, each as what the analyst would really enter."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from ingest.analyst import deliveries
from ingest.errors import UsageError, unknown
from ingest.store.state import Change, key_of
from ingest.store.transaction import Transaction
from ingest.translation import tr
from transforms import catalog, rules
from transforms.scenario import STATISTICS, FieldError, Override
from warehouse.database import Database, Row
from warehouse.questions.settings import checked_value, split
from warehouse.report import entered
from warehouse.report import terms as pt
from warehouse.trials.request import Request

_ASKED = "pedido na simulação"
_FROM_SERIES = ("risk_free", "market_premium", "unlevered_beta", "debenture_yield")


@dataclass(frozen=True)
class Item:
    label: str  # in Portuguese
    parameter: str | None = None  # the figure or the rule that it bears on
    apply: Callable[[Transaction], object] = lambda transaction: None
    scenario: Mapping[str, Any] = field(default_factory=dict)  # fields of a Scenario
    measures: Sequence[str] = ()  # what it has calculated afresh, from the series
    remark: str = ""


def _deliver(changes: list[Change], transaction: Transaction) -> None:
    deliveries.deliver(transaction, "whatif", b"", changes)


def _of_rows(table: str, rows: list[Row]) -> Callable[[Transaction], None]:
    return lambda trial: _deliver(deliveries.setting(trial, table, rows), trial)


def revise(rows: Sequence[Row], transaction: Transaction, ends_later: bool = False) -> None:
    """Enters rows of the table rules in the place of those that they cover for the same year. With
    `ends_later`, those for later years go too."""
    before = deliveries.current(transaction, "rules")
    kept = [*before.values()]
    for row in rows:
        year, segment = row["first_application_year"], row["segment"]
        for old in [*kept]:
            later = old["first_application_year"] - year
            is_covered = rules.BOTH in (segment, old["segment"]) or segment == old["segment"]
            if (
                old["rule"] == row["rule"]
                and is_covered
                and (later == 0 or (ends_later and later > 0))
            ):
                kept.remove(old)
                others = {"transmission", "distribution"} - {segment}
                if segment != rules.BOTH == old["segment"]:
                    kept += [old | {"segment": other} for other in others]
    after = {key_of("rules", row): deliveries.whole_row("rules", row) for row in (*kept, *rows)}
    _deliver(deliveries.differences("rules", before, after), transaction)


def displaced_overrides(revisions: Sequence[Row], transaction: Transaction) -> list[Row]:
    """Those of the constants that the revisions set, which would keep the old value."""

    def is_revised(override: Row) -> bool:
        year = override["year"] + (override["basis"] == "reference")
        segments = (rules.BOTH, catalog.method_named(override["method"]).segment_name)
        return any(
            row["rule"] == override["parameter"]
            and row["segment"] in segments
            and (row["restates"] or year >= row["first_application_year"])
            for row in revisions
        )

    return [*filter(is_revised, deliveries.current(transaction, "overrides").values())]


def drop_overrides(revisions: Sequence[Row], transaction: Transaction) -> None:
    if rows := displaced_overrides(revisions, transaction):
        _deliver([Change("overrides", row, None) for row in rows], transaction)


def of_file(transaction: Transaction, database: Database, kind: str, path: Path) -> list[Item]:
    """What `wacc add` would do, appending to a table."""
    from warehouse.trials import adding  # slow to import

    adding.check_kind(kind)
    if kind == adding.WORKSHEET:
        changes = adding.read_worksheet(transaction, database, path).changes
    elif adding.is_table(kind):
        changes = [c for c in adding.read_table(transaction, database, kind, path)[1] if c.after]
    else:
        trial = transaction.trial()
        adding.land_file(trial, kind, path)
        steps = trial.steps[len(transaction.steps) :]
        label = f"Arquivo {path.name} ({pt.SOURCES.get(kind, kind)})"
        return [Item(label, entered.parameter_of(kind), lambda other: other.do(*steps))]
    return [
        Item(g.label, g.parameter, partial(_deliver, g.changes)) for g in entered.grouped(changes)
    ]


def _members(database: Database, request: Request, of_its_years: bool) -> dict[str, str]:
    """Each firm and debenture, with the figure that it belongs to."""
    method, year = request.method, request.year
    study = database.rows("FROM study_firms WHERE method = ?", method.name)
    others = [] if of_its_years else database.column("SELECT code FROM debentures")
    firms, series = (
        database.of_reference_years(t, method, year) for t in ("beta_sample", "debenture_sample")
    )
    return (
        {row["firm"].upper(): row["parameter"] for row in study}
        | dict.fromkeys([*others, *(row["code"] for row in series)], "debenture_yield")
        | dict.fromkeys((row["ticker"] for row in firms), "unlevered_beta")
    )


def _decision(
    database: Database, request: Request, known: dict[str, str], code: str, counts: bool
) -> Item:
    method, verb = request.method, "Incluir" if counts else "Excluir"
    if code not in known:
        raise unknown(tr("firm or debenture"), code, known)
    item = partial(Item, parameter=known[code], measures=[known[code]])
    if not method.is_rolling:
        return item(f"{verb} {code}", scenario={"excluded": (code,)})
    if known[code] == "unlevered_beta":
        years = database.reference_years(method, request.year)
        rows = [{"ticker": code, "year": y, "counts": counts, "reason": _ASKED} for y in years]
        return item(f"{verb} {code}" + " no beta" * counts, apply=_of_rows("firm_decisions", rows))
    segment = ("D" if method.base else "T") if counts else "none"
    where = f" na amostra de {pt.segment(method).lower()}" * counts
    rows = [{"code": code, "segment": segment, "reason": _ASKED}]
    return item(f"{verb} {code}{where}", apply=_of_rows("sample_decisions", rows))


def of_decisions(database: Database, request: Request) -> Iterator[Item]:
    for names, counts in ((request.exclude, False), (request.include, True)):
        known = _members(database, request, not counts) if names else {}
        yield from (_decision(database, request, known, code, counts) for code in names)


def _years_set(database: Database, request: Request, target: str) -> tuple[str, list[int]]:
    """A rule holds for every year that is recomputed. A figure is one year's."""
    name, at, named_year = target.partition("@")
    years = database.reference_years(request.method, request.year)
    if at and named_year not in map(str, years):
        raise unknown(tr("reference year"), named_year, years)
    if at:
        return name, [int(named_year)]
    is_for_all = request.recompute and name in {*rules.rules(), *request.method.definition["rules"]}
    return name, [*years] if is_for_all else [years[-1]]


def _of_rules(request: Request, settings: Mapping[str, str], year: int, label: str = "") -> Item:
    """From that application year on. With --recompute, they restate."""
    rows = [rules.tried(name, text, year, request.recompute) for name, text in settings.items()]
    try:
        values = [rules.value_of(row) for row in rows]
    except FieldError as error:
        raise UsageError(tr("{option}: {error}", option=", ".join(settings), error=error)) from None
    name = rows[0]["rule"]
    label = label or f"{pt.rule_setting(name, values[0])}, desde o ano de aplicação {year}"
    measures = [rules.rules()[each].measure for each in settings]
    needed = [each for each in measures if each in _FROM_SERIES]
    return Item(label, name, partial(revise, rows), measures=needed)


def _of_value(request: Request, name: str, years: list[int], text: str, setting: str) -> Item:
    method = request.method
    value = checked_value(method, name, text, f"--set {setting}", years[0])
    overrides = [Override(method.name, "reference", year, name, value, _ASKED) for year in years]
    label = (
        f"Fixar {pt.label(name)} em {pt.figure(name, value, 4)}, em {pt.joined([*map(str, years)])}"
    )
    remarks = []
    is_for_both = name == "tax_rate" or (name in catalog.shared_figures() and not method.base)
    if request.methods[1:] and not is_for_both:
        label += f", só para {pt.segment(method).lower()}"
        remarks.append(
            tr(
                "{name} is set for {segment} alone.",
                name=catalog.label(name),
                segment=method.title_word,
            )
        )
    try:
        overrides[0].check()
    except FieldError as doubt:
        remarks.append(tr("{doubt}, unless you mean it.", doubt=doubt))
    return Item(
        label, name, _of_rows("overrides", [*map(asdict, overrides)]), remark=" ".join(remarks)
    )


def of_settings(database: Database, request: Request) -> Iterator[Item]:
    seen: set[tuple[str, int]] = set()
    for setting in request.settings:
        target, text = split(setting, "--set", tr("NAME=VALUE or NAME@YEAR=VALUE"))
        name, years = _years_set(database, request, target)
        # A constant is set by an override, which later years take over from the seal.
        is_rule = request.method.is_rolling and name in rules.rules().keys() - catalog.figures()
        if is_rule:
            yield _of_rules(request, {name: text}, years[-1] + 1)
        else:
            yield _of_value(request, name, years, text, setting)
        keys = {(name, 0 if is_rule else year) for year in years}
        if keys & seen:
            raise UsageError(tr("--set gives the same parameter twice for one year"))
        seen |= keys
    rules.check_together(rules.tried(name, "", request.year) for name, _ in seen)


def _one_of(kind: str, word: str, valid: Sequence[str]) -> str:
    matches = [each for each in valid if word.lower() in (each, each[:3])]
    if not matches:
        raise unknown(kind, word, valid)
    return matches[0]


def _windowed(request: Request, text: str, option: str, form: str) -> tuple[str, str]:
    name, value = split(text, option, form)
    if name not in (windows := request.method.definition["windows"]):
        raise unknown(tr("parameter with a window"), name, windows)
    return name, value


def of_options(request: Request) -> Iterator[Item]:
    for text in request.windows:
        name, years = _windowed(request, text, "--window", "NAME=FIRST-LAST")
        found = re.fullmatch(r"(\d{4})-(\d{4})", years)
        if not found or not 1901 <= int(found[1]) <= int(found[2]) <= catalog.LAST_YEAR:
            raise UsageError(
                tr(
                    "--window {text}: write the years as FIRST-LAST, as in {name}=2000-2010",
                    text=text,
                    name=name,
                )
            )
        yield Item(
            text, scenario={"windows": ((name, (int(found[1]), int(found[2]))),)}, measures=[name]
        )
    for text in request.statistics:
        name, word = _windowed(request, text, "--statistic", "NAME=STATISTIC")
        statistic = _one_of("statistic", word.replace("-", "_"), STATISTICS)
        yield Item(text, scenario={"statistics": ((name, statistic),)}, measures=[name])
    if request.reading:
        label = (
            f"Leitura {'literal' if request.reading.lower().startswith('lit') else 'prática'} dos "
            "§7c, §12a e §21a"
        )
        yield _of_rules(
            request, dict.fromkeys(rules.READINGS, request.reading), request.year, label
        )
    if request.weekday:
        yield _of_rules(request, {"beta_weekday": request.weekday}, request.year)


RECOMPUTE = Item(
    "Recalcular os anos consolidados",
    "application",
    scenario={"settled_until": 0},
    measures=_FROM_SERIES,
)
