"""Each kind of finding is caused, and then corrected for real, as its message says.

The correction must clear it with nothing accepted, and move both segments' rates by the stated
effect. No kind needs a justification here. That is the only way out where the data is right, as
after a real crash of a price, and test_worksheet.py shows that it works.
"""

import re

import pytest
from pytest import approx

from tests.support.faults import CASES
from tests.support.harness import BP, DISTRIBUTION, METHOD, sampled
from transforms import catalog

TOLERANCE = 0.05 * BP
AVERAGED = ("risk_free", "beta", "market_premium", "activity_premium")


def kinds_that_block():
    return {key for key, texts in catalog.messages().items() if texts.get("blocking")}


def test_every_kind_has_a_case():
    assert {each.text for each in CASES.values()} >= kinds_that_block()


def raised(project, case):
    where = f"text = '{case.text}' AND coalesce(application_year, {case.year}) = {case.year}"
    columns = (
        "method, blocking, is_weighed, effect, coalesce(effect_now, effect) AS now, parameter, "
        "details"
    )
    return project.sql(f"SELECT {columns} FROM judged_findings WHERE {where}")


def rates(project, case):
    return {method: project.rate(case.year, method) for method in (METHOD, DISTRIBUTION)}


def real_effects(before, after):
    """This year's, and what stays in later years through the components that are averaged."""

    def cost_of_equity(rate):
        risk_free, beta, market_premium, activity_premium = map(rate.get, AVERAGED)
        return risk_free + beta * market_premium + (activity_premium or 0)

    later = before["equity_share"] * (cost_of_equity(before) - cost_of_equity(after))
    return before["rate"] - after["rate"], later


@pytest.mark.slow
@pytest.mark.parametrize("name", sampled(CASES, 40))
def test_the_correction_clears_the_finding_and_has_the_stated_effect(
    confirmed, year_after, tmp_path, name, record_property
):
    case = CASES[name]
    project = (year_after if case.starts_sealed else confirmed).copy(tmp_path / "data")
    steps = case.play(project)
    next(steps)
    found, before = raised(project.calculate(), case), rates(project, case)
    assert found and (case.text not in kinds_that_block() or any(row["blocking"] for row in found))
    if case.text == "override":  # the confirmed depreciation rate is not the case's own
        found = [row for row in found if '"reason":"x"' in row["details"]]
    next(steps, None)
    project.calculate()
    if case.text in kinds_that_block():
        assert not raised(project, case)
    if any(row["effect"] is None for row in found):
        assert not any(row["is_weighed"] for row in found) or case.text in (
            "twin_prices",
            "own_sample",
        )
        return
    for method, after in rates(project, case).items():
        stated = [row for row in found if row["method"] == method]
        if not stated and case.text == "influential":
            continue  # it is told only over 3 bp
        now, later = real_effects(before[method], after)
        if case.text == "firms_unknown":  # only the size is claimed, for a firm as far out as usual
            assert abs(stated[0]["effect"]) == approx(abs(max(now, later, key=abs)), rel=0.8)
            continue
        record_property("gap_bp", abs(sum(row["now"] for row in stated) - now) / BP)
        assert sum(row["now"] for row in stated) == approx(now, abs=TOLERANCE), method
        if case.text != "differs_from_sealed":
            larger = max(now, later, key=abs)
            assert sum(row["effect"] for row in stated) == approx(larger, abs=TOLERANCE), method


@pytest.mark.slow
def test_substitute_curves_claim_the_size_of_their_effect_and_no_sign(confirmed, tmp_path):
    project = confirmed.copy(tmp_path / "data")
    next(CASES["own_curves_that_last_year_were_too_high"].play(project))
    found = project.calculate().sql("FROM findings WHERE code = 'proxy_curves' AND year = 2027")
    assert found and all(row["blocking"] and row["effect"] is None for row in found)
    assert re.search(r"Effect: about \d+\.\d bp, up or down", found[0]["message"])
