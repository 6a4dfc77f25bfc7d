"""A what-if's answer, for the terminal and for a program."""

from collections.abc import Iterator

from ingest.errors import WaccError
from ingest.translation import tr
from warehouse import output
from warehouse.database import Row
from warehouse.output import Answer
from warehouse.questions import comparison, findings, standing
from warehouse.questions.comparison import Moved
from warehouse.trials.trial import Trial

_SAID = ("override_idle", "anchored_premium", "reconstructed")
_IN_SAMPLE = (
    "SELECT included, reason FROM (SELECT method, reference_year, code, included, reason "
    "FROM debenture_sample UNION ALL SELECT method, reference_year, ticker, included, reason "
    "FROM beta_sample) WHERE method = ? AND reference_year = ? AND code = ? ORDER BY included DESC"
)


def _require_included(trial: Trial) -> None:
    method, year = trial.request.method, trial.request.year
    for code in trial.request.include:
        row = trial.changed.of_year(year).row(_IN_SAMPLE, method.name, year - 1, code)
        if not row or not row["included"]:
            why = row["reason"] if row else tr("it was not issued in the window")
            raise WaccError(
                tr("{code} cannot count in {year}'s rate: {why}.", code=code, year=year, why=why)
            )


def _reach(trial: Trial, base: Row) -> Iterator[str]:
    """What the scenario starts from, where that is not simply the base."""
    request = trial.request
    method, year = request.method, request.year
    start = trial.start.get((year, method.name))
    moved = start["rate"] - base["rate"] if start else 0
    if request.recompute and base["settled_years"]:
        yield tr(
            "The base has settled years ({settled_years}); the scenario has none. That alone "
            "moves the rate by {points}.",
            settled_years=base["settled_years"],
            points=output.basis_points(moved),
        )
    elif base["settled_years"]:
        besides = tr(" and the years that it sets") if "@" in "".join(request.settings) else ""
        yield tr(
            "The scenario reaches only the newest reference year, {year}{besides}. {settled} "
            "--recompute reopens them.",
            year=year - 1,
            besides=besides,
            settled=findings.settled_text(trial.today, method, year),
        )
    today = trial.today.rate(method, year) or base
    if abs(drift := today["rate"] - base["rate"]) > comparison.SAME and not request.as_of:
        yield tr(
            "Of the change, {drift} comes from data that changed after the seal.",
            drift=output.basis_points(drift, 2),
        )
    if trial.is_worked_out:
        yield tr(
            "That day is before this folder had a log, so what was in force is worked out from "
            "the days on which the files were added."
        )


def _caveats(trial: Trial, own: Moved) -> Iterator[str]:
    today, changed, method, year = trial.today, trial.changed, own.method, own.year
    justified = {row["code"] for row in changed.blocking(method, year) if row["justified"]}
    yield from (findings.line(r) for r in today.pending(method, year) if r["code"] not in justified)
    yield from (
        findings.message(row) for row in changed.findings(method, year) if row["code"] in _SAID
    )
    yield from (item.remark for item in trial.items)
    yield from _reach(trial, own.before)
    if abs(own.after["rate"] - own.before["rate"]) < comparison.SAME:
        yield tr("The scenario changes nothing in this year's rate.")
    yield own.surprise(changed)
    codes = {row["code"] for row in changed.pending(method, year)}
    if new := sorted(codes - {row["code"] for row in today.blocking(method, year)}):
        yield tr("With the scenario, these would block a dispatch: {new}.", new=", ".join(new))


def _in_reais(own: Moved, asset_base: float) -> tuple[Row, str]:
    """A tariff takes the rate as it is printed."""
    paid, exact = (
        asset_base * (own.change("wacc_before_tax", each) or 0) for each in (True, False)
    )
    text = tr(
        "On an asset base of R$ {asset_base:,.0f}, the effect is R$ {paid:+,.0f} a year at the "
        "rates as printed, and R$ {exact:+,.0f} unrounded. That is the asset base times the "
        "change in the rate before tax (PRORET 9.1, §146). It leaves out the levelling over the "
        "tariff period and the base's depreciation, and it takes distribution's formula to be "
        "transmission's.",
        asset_base=asset_base,
        paid=paid,
        exact=exact,
    )
    return {"effect_in_reais": paid, "effect_in_reais_unrounded": exact}, text


def of(trial: Trial) -> Answer:
    request = trial.request
    _require_included(trial)
    trial.rate(trial.changed, trial.items, request.method)
    (own,) = (each for each in trial.together if each.method == request.method)
    labels = [tr("Sealed") if trial.is_sealed else tr("Base"), tr("Scenario")]
    as_scenario = standing.fields(standing.SCENARIO, trial.today.official(own.method, own.year))
    rows = [own.before | {"label": labels[0]}, own.after | as_scenario | {"label": labels[1]}]
    caveats = [*filter(None, _caveats(trial, own))]
    if request.asset_base:
        reais, text = _in_reais(own, request.asset_base)
        rows, caveats = [rows[0] | dict.fromkeys(reais, 0.0), rows[1] | reais], [*caveats, text]
    facts = {output.word("status"): [output.word(row["status"]) for row in rows]}
    figures = tr(
        "{heading}, application year {year}\n{table}",
        heading=own.method.heading,
        year=own.year,
        table=comparison.table(labels, own.figures(), facts, 2),
    )
    both = [comparison.rates_table(trial.together, labels)] if own.method.is_rolling else []
    return Answer(
        rows,
        "\n\n".join([figures, *both, output.bullets(caveats)]).rstrip(),
        caveats=caveats + both,
    )
