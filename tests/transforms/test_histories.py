"""What counts for a year depends on the decisions in force, and not on the order of making them.

Each history is one invented method, so that a single calculation serves hundreds of them.
"""

from collections import defaultdict

from ingest.store.state import Change
from tests.support.histories import VALUES, YEARS, History, Seal, steps
from transforms import catalog
from transforms.inputs import Inputs
from transforms.scenario import Scenario
from warehouse.database import scratch
from warehouse.seals import entries

HISTORIES, STEPS = 200, 7
METHOD = catalog.method_named(catalog.DEFAULT_METHOD)
RULES = [
    {"parameter": name, "value": value, "citation": "rule"}
    | {"from_year": 0, "for_year": 0, "holds_until": 9999}
    for name, value in (("tax_rate", 0.34), ("averaged_years", 3), ("debt_averaged_years", 1))
]
FIGURES = """
SELECT
    method, application_year, reference_year, parameter, sealed_in, rules.holds_since,
    coalesce(ranked.citation, 'measured') AS citation,
    coalesce(ranked.value, reference_year / 40000) AS value,
    CASE WHEN applied.method IS NULL THEN 'other' ELSE 'override' END AS origin, authority
FROM application_years
CROSS JOIN (VALUES ('risk_free'), ('tax_rate')) names (parameter)
LEFT JOIN (FROM ranked_decisions WHERE rank = 1) ranked
    USING (method, application_year, reference_year, parameter)
LEFT JOIN rules_in_force rules USING (method, reference_year, parameter)
LEFT JOIN applied_overrides applied USING (method, application_year, reference_year, parameter)
"""


def calculated(histories):
    """For each history, the figures of each application year."""
    given, overrides = defaultdict(list), []
    for n, history in enumerate(histories):
        own = {"method": str(n)}
        kind = {"family": "rolling", "first_application_year": 2025, "settles": ["risk_free"]}
        given["methods"].append(own | kind)
        given["rules"] += [own | rule for rule in RULES]
        for (year, name), value in history.overrides.items():
            row = {"basis": "reference", "year": year, "parameter": name, "value": value}
            overrides.append(Change("overrides", None, own | row | {"reason": "x"}))
        for year, seal in history.in_force().items():
            key = own | {"application_year": year, "binds": year in YEARS, "is_shared": False}
            given["sealed_figures"] += [row | key for row in seal.figures]
    inputs = Inputs([], scenario=Scenario(through_year=YEARS[-1]), asked=given)
    with scratch() as nothing:
        database = nothing.calculate(inputs.with_changes(overrides))
        found = [defaultdict(list) for _ in histories]
        for row in database.rows(FIGURES):
            found[int(row["method"])][row["application_year"]].append(row)
    return found


def sealed(year, figures):
    """A tax rate counts only in a rate's newest year."""
    rows = [row | {"is_own": row["sealed_in"] is None} for row in figures[year]]
    part = {"application_year": year, "rules": RULES, "result": {}, "yearly_figures": rows}
    decided = {
        (row["reference_year"], row["parameter"]): row["value"]
        for row in rows
        if row["origin"] == "override"
        and (row["parameter"] == "risk_free" or row["reference_year"] == year - 1)
    }
    return Seal(year, decided, entries.figures_of(part, METHOD))


def in_plain_order(histories):
    """Year by year, each seal with only what it decided. No practice, and nothing withdrawn."""
    plain = [History() for _ in histories]
    for year in YEARS:
        pairs = [(p, h) for p, h in zip(plain, histories, strict=True) if year in h.in_force()]
        for new, history in pairs:
            new.overrides = history.in_force()[year].decided
        for (new, _), figures in zip(pairs, calculated([p for p, _ in pairs]), strict=True):
            new.seals.append(sealed(year, figures))
    for new, history in zip(plain, histories, strict=True):
        new.overrides = history.overrides
    return plain


def used(figures):
    return {
        (year, row["reference_year"], row["parameter"]): row["value"]
        for year, rows in figures.items()
        for row in rows
        if row["parameter"] == "risk_free" or row["reference_year"] == year - 1
    }


def test_any_history_gives_the_figures_of_its_decisions_in_plain_order():
    histories, states = [History() for _ in range(HISTORIES)], []
    now = calculated(histories)
    for turn in zip(*(steps(seed, STEPS) for seed in range(HISTORIES)), strict=True):
        for history, step, figures in zip(histories, turn, now, strict=True):
            if step.action in ("seal", "practise"):
                history.seals.append(sealed(step.year, figures))
            else:
                history.take(step)
        before, now = now, calculated(histories)
        for history, step, old, new in zip(histories, turn, before, now, strict=True):
            states.append((history.copy(), new))
            if step.action == "practise":
                assert used(new) == used(old), history
            for row in (row for rows in new.values() for row in rows):
                assert (row["authority"] == "override") == (row["origin"] == "override"), history
    plain = calculated(in_plain_order([history for history, _ in states]))
    for (history, figures), expected in zip(states, plain, strict=True):
        assert used(figures) == used(expected), history
    seen = {value for _, figures in states for value in used(figures).values()}
    assert seen >= {value for values in VALUES.values() for value in values}


def test_a_rectified_constant_passes_a_later_seal_that_only_inherited_it():
    history = History()
    for year, tax_rate in ((2027, 0.32), (2028, None), (2027, 0.30)):
        history.overrides = {(2026, "tax_rate"): tax_rate} if tax_rate else {}
        history.seals.append(sealed(year, *calculated([history])))
    assert used(*calculated([history]))[2029, 2028, "tax_rate"] == 0.30
