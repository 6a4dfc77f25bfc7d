"""A rate beside what it would be under other values, samples, windows or readings."""

import re
from collections.abc import Sequence

from ingest.errors import BadInput, UsageError, WaccError, unknown
from ingest.speech import tr
from ingest.tables.columns import Number, Style
from transforms import catalog
from transforms.catalog import Method
from transforms.scenario import (
    READINGS,
    STATISTICS,
    WEEKDAYS,
    DatedRule,
    FieldError,
    Override,
    Scenario,
)
from warehouse import output
from warehouse.database import Database, Row
from warehouse.output import Answer
from warehouse.questions import availability, comparison, findings, standing

_VALUE = Number(-100, 100, "fraction")
_FROM_SERIES = ("risk_free", "market_premium", "unlevered_beta", "debenture_yield")
_MEASURED_BY = {
    "risk_free_years": "risk_free",
    "premium_anchor_year": "market_premium",
    **dict.fromkeys(
        ("debenture_years", "curve_max_age_days", "whole_di_pre_max_age_days"), "debenture_yield"
    ),
    **dict.fromkeys(("beta_years", "beta_last_month"), "unlevered_beta"),
    **dict.fromkeys(("min_td_share", "min_weeks_share", "min_firm_share"), "unlevered_beta"),
}


def split(text: str, option: str, form: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise UsageError(
            tr("{option} {text}: write it as {form}", option=option, text=text, form=form)
        )
    return name.strip(), value.strip()


def checked_value(method: Method, name: str, text: str, option: str, year: int = 0) -> float:
    try:
        value = _VALUE.read(text, Style())
        Override(method.name, "reference", year or catalog.LAST_YEAR, name, value, "").check(
            strictly=False
        )
    except (BadInput, FieldError) as error:
        raise UsageError(tr("{option}: {error}", option=option, error=error)) from None
    return value


def _years_set(method: Method, year: int, target: str, recompute: bool) -> tuple[str, list[int]]:
    """A rule holds for every year that is recomputed. A figure is one year's."""
    name, at, named_year = target.partition("@")
    years = method.reference_years(year)
    if at and named_year not in map(str, years):
        raise unknown(tr("reference year"), named_year, years)
    if at:
        return name, [int(named_year)]
    return name, [*years] if recompute and name in method.definition["rules"] else [years[-1]]


def _dated_rule(name: str, from_year: int, text: str) -> DatedRule:
    low, high = catalog.rule_ranges()[name]
    try:
        value = Number(low, high, "whole" if isinstance(low, int) else "fraction").read(
            text, Style()
        )
    except BadInput as error:
        raise UsageError(f"--set {name}={text}: {error}") from None
    return DatedRule(name, from_year, value)


def _settings(
    method: Method, year: int, settings: Sequence[str], recompute: bool
) -> tuple[tuple[Override, ...], tuple[DatedRule, ...]]:
    overrides, rules = [], []
    for setting in settings:
        target, text = split(setting, "--set", tr("NAME=VALUE or NAME@YEAR=VALUE"))
        name, years = _years_set(method, year, target, recompute)
        if method.is_rolling and name in catalog.rule_ranges():
            rules.append(_dated_rule(name, years[0], text))
            continue
        value = checked_value(method, name, text, f"--set {setting}", years[0])
        overrides += [
            Override(method.name, "reference", each, name, value, "set by the what-if")
            for each in years
        ]
    keys = [*((each.parameter, each.year) for each in overrides), *((r.name, 0) for r in rules)]
    if len(set(keys)) < len(keys):
        raise UsageError(tr("--set gives the same parameter twice for one year"))
    names = {name for name, _ in keys}
    if names & {"premium_first_year", "premium_anchor_year"} and "premium_anchor" not in names:
        raise UsageError(
            tr(
                "the premium's anchor is its mean from the first year to the anchor's year, so "
                "set premium_anchor too"
            )
        )
    return tuple(overrides), tuple(rules)


def _windowed(method: Method, text: str, option: str, form: str) -> tuple[str, str]:
    name, value = split(text, option, form)
    if name not in method.definition["windows"]:
        raise unknown(tr("parameter with a window"), name, method.definition["windows"])
    return name, value


def _window(method: Method, text: str) -> tuple[str, tuple[int, int]]:
    name, years = _windowed(method, text, "--window", "NAME=FIRST-LAST")
    found = re.fullmatch(r"(\d{4})-(\d{4})", years)
    if not found or not 1901 <= int(found[1]) <= int(found[2]) <= catalog.LAST_YEAR:
        raise UsageError(
            tr(
                "--window {text}: write the years as FIRST-LAST, as in {name}=2000-2010",
                text=text,
                name=name,
            )
        )
    return name, (int(found[1]), int(found[2]))


def _statistic(method: Method, text: str) -> tuple[str, str]:
    name, statistic = _windowed(method, text, "--statistic", "NAME=STATISTIC")
    return name, _one_of("statistic", statistic.replace("-", "_"), STATISTICS)


def _one_of(kind: str, word: str, valid: Sequence[str]) -> str:
    matches = [each for each in valid if word.lower() in (each, each[:3])]
    if not matches:
        raise unknown(kind, word, valid)
    return matches[0]


def scenario_from(
    method: Method,
    year: int,
    settings: Sequence[str] = (),
    exclude: Sequence[str] = (),
    reading: str | None = None,
    weekday: str | None = None,
    windows: Sequence[str] = (),
    statistics: Sequence[str] = (),
    recompute: bool = False,
) -> Scenario:
    """From the command line's own notation."""
    if method.is_rolling and (windows or statistics):
        fixed = [each.name for each in catalog.methods().values() if not each.is_rolling]
        raise UsageError(tr("--window and --statistic are for {fixed}", fixed=", ".join(fixed)))
    if not method.is_rolling and (reading or weekday or recompute):
        raise UsageError(
            tr("--reading, --weekday and --recompute do not apply to {name}", name=method.name)
        )
    overrides, rules = _settings(method, year, settings, recompute)
    return Scenario(
        overrides=overrides,
        rules=rules,
        excluded=tuple(name.strip() for names in exclude for name in names.split(",")),
        reading=_one_of("reading", reading or "practice", READINGS),
        weekday=_one_of("weekday", weekday or "friday", WEEKDAYS),
        windows=dict(_window(method, text) for text in windows),
        statistics=dict(_statistic(method, text) for text in statistics),
        recompute=recompute,
    )


def _needs_raw_data(database: Database, method: Method, year: int, scenario: Scenario) -> set[str]:
    """The parameters that the scenario computes afresh: no published figure may stand in."""
    members = {
        row[key].upper(): parameter
        for table, key, parameter in (
            ("beta_sample", "ticker", "unlevered_beta"),
            ("debenture_sample", "code", "debenture_yield"),
        )
        for row in database.of_reference_years(table, method, year)
    }
    for row in database.of_reference_years("issuance_cost_sample", method, year):
        members.setdefault(row["code"].upper(), "issuance_cost")
    for row in database.rows("FROM study_firms WHERE method = ?", method.name):
        members[row["firm"].upper()] = row["parameter"]
    needed = {*scenario.windows, *scenario.statistics}
    for name in scenario.excluded:
        if name.upper() not in members:
            raise unknown(tr("firm or debenture"), name, members)
        needed.add(members[name.upper()])
    needed |= set(_FROM_SERIES) if scenario.recompute else set()
    needed |= {_MEASURED_BY[rule.name] for rule in scenario.rules if rule.name in _MEASURED_BY}
    needed |= {"risk_free"} if scenario.reading != "practice" else set()
    return needed | ({"unlevered_beta"} if scenario.weekday != "friday" else set())


def _rate_under(changed: Database, method: Method, year: int, needed: set[str]) -> Row:
    query = "FROM yearly_figures WHERE method = ? AND application_year = ?"
    figures = {
        (r["reference_year"], r["parameter"]): r for r in changed.rows(query, method.name, year)
    }
    rate = changed.rate(method, year)
    years = {each for each, _ in figures} if method.is_rolling else method.reference_years(year)
    lacking = {
        name
        for name in needed
        for each in years
        if figures.get((each, name), {}).get("origin") not in ("computed", "override", "settled")
    }
    if rate is None or lacking:
        gaps = output.bullets(availability.gap_messages(changed, method, year))
        what = ", ".join(sorted(lacking)) or tr("the rate")
        why = "\n".join(filter(None, (gaps, availability.HOW_TO_GET_DATA)))
        raise WaccError(
            tr("The data cannot give {what} under this scenario.\n{why}", what=what, why=why)
        )
    return rate


def rate_under(
    database: Database, changed: Database, method: Method, year: int, scenario: Scenario
) -> Row:
    """`changed` is the recalculation of `database` under the scenario."""
    return _rate_under(changed, method, year, _needs_raw_data(database, method, year, scenario))


def _reach(database: Database, method: Method, base: Row, scenario: Scenario) -> list[str]:
    year = base["application_year"]
    if not base["settled_years"]:
        return []
    if not scenario.recompute:
        sets_earlier_years = any(each.year < year - 1 for each in scenario.overrides)
        besides = tr(" and the years that it sets") if sets_earlier_years else ""
        return [
            tr(
                "The scenario reaches only the newest reference year, {year}{besides}. {settled} "
                "--recompute reopens them.",
                year=year - 1,
                besides=besides,
                settled=findings.settled_text(database, method, year),
            )
        ]
    query = "SELECT rate FROM recomputed_rates WHERE method = ? AND application_year = ?"
    return [
        tr(
            "The base has settled years ({settled_years}); the scenario has none. That alone "
            "moves the rate by {points}.",
            settled_years=base["settled_years"],
            points=output.basis_points(rate - base["rate"]),
        )
        for rate in database.column(query, method.name, year)
    ]


def compared(
    database: Database, other: Database, changed: Row, scenario: Scenario, sealed: Row | None = None
) -> Answer:
    """`changed` is the rate that `other` gives. It is set against the sealed rate, if there is
    one."""
    method, year = catalog.method_named(changed["method"]), changed["application_year"]
    base = standing.added_to(database, availability.require_rate(database, method, year))
    found = other.findings(method, year)
    caveats = [findings.line(row) for row in database.blocking(method, year)]
    said = ("override_idle", "anchored_premium", "reconstructed")
    caveats += [findings.message(row) for row in found if row["code"] in said]
    for override in scenario.overrides:
        try:
            override.check()
        except FieldError as doubt:
            caveats.append(tr("{doubt}, unless you mean it.", doubt=doubt))
    caveats += _reach(database, method, base, scenario)
    if abs(changed["rate"] - base["rate"]) < 1e-14:
        caveats.append(tr("The scenario changes nothing in this year's rate."))
    codes = {row["code"] for row in other.pending(method, year)}
    if new := sorted(codes - {row["code"] for row in database.blocking(method, year)}):
        caveats.append(
            tr("With the scenario, these would block a dispatch: {new}.", new=", ".join(new))
        )
    official = database.official(method, year)
    if sealed and base["standing"] != standing.IN_FORCE:
        drift = output.basis_points(base["rate"] - sealed["rate"], 2)
        caveats.append(
            tr("Of the change, {drift} comes from data that changed after the seal.", drift=drift)
        )
        base = base | sealed | standing.fields(standing.IN_FORCE, official)
    changed = changed | standing.fields(standing.SCENARIO, official)
    facts = {output.word("status"): [output.word(each["status"]) for each in (base, changed)]}
    labels = [tr("Sealed") if sealed else tr("Base"), tr("Scenario")]
    table = comparison.table(labels, comparison.of_figures(base, changed), facts, 2)
    table = tr(
        "{heading}, application year {year}\n{table}",
        heading=method.heading,
        year=year,
        table=table,
    )
    rows = [base | {"label": labels[0]}, changed | {"label": labels[1]}]
    return Answer(rows, f"{table}\n\n{output.bullets(caveats)}".rstrip(), caveats=caveats)
