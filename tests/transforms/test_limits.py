"""Limits that a wrong number could otherwise pass through, each tried on both of its sides."""

from datetime import date, timedelta

import pytest
from pytest import approx

from tests.support.given import rows
from tests.support.harness import METHOD
from warehouse.sealing import verify

DAY = date(2025, 3, 10)


@pytest.mark.parametrize(("age", "is_used"), [(7, True), (8, False)])
def test_a_curve_serves_for_a_week(given, age, is_used):
    issue = {"method": METHOD, "code": "A", "issue_date": DAY, "term_days": 500, "index": "DI"}
    issue |= {"index_share": 1, "spread": 0, "lacks_terms": False, "is_costed": True}
    years = [{"method": METHOD, "curve_max_age_days": 7, "whole_di_pre_max_age_days": 183}]
    needs = given("curve_needs", issues=[issue], reference_years=years)
    curve = {"date": DAY - timedelta(age), "curve": "DIC", "from_analyst": False, "rate": 0.05}
    found = given(
        "debenture_curves", curve_needs=needs, curves=rows("calendar_days", [400], [800], **curve)
    )
    assert bool(found) == is_used


def test_the_debt_share_holds_the_activity_premium(given):
    figures = {"risk_free": 0.05, "unlevered_beta": 0.3, "market_premium": 0.07, "tax_rate": 0.34}
    figures |= {"debenture_yield": 0.06, "issuance_cost": 0.005, "activity_premium": 0.01}
    figures |= {"depreciation_rate": 0.04, "debt_to_ebitda": 3}
    (solved,) = given("capital_structure", yearly_inputs=rows("parameter value", *figures.items()))
    share, equity = solved["debt_share"], 0.05 + solved["beta"] * 0.07 + 0.01
    before_tax = ((1 - share) * equity + share * 0.065 * 0.66) / 0.66
    assert share == approx(3 * (0.04 + before_tax))


@pytest.mark.parametrize(("error", "passes"), [(0.00009, True), (0.00011, False)])
def test_a_control_allows_one_basis_point(given, error, passes):
    year = {"method": METHOD, "reference_year": 2024}
    figure, rate = year | {"parameter": "risk_free"}, {"application_year": 2026}
    (control,) = given(
        "controls",
        measures_in_use=[figure | rate | {"is_last": True}],
        yearly_figures=[
            figure | rate | {"value": 0.05, "origin": "settled", "settled_by": "workbook"}
        ],
        parameters=[figure | {"value": 0.05 + error, "origin": "computed", "provisional": False}],
        reference_years=[year],
    )
    assert control["passed"] == passes


@pytest.mark.parametrize(("share_of_limit", "is_jump"), [(0.95, False), (1.05, True)])
def test_a_daily_rate_jumps_beyond_its_limit(given, share_of_limit, is_jump):
    def moving(column, limit):
        return [
            {"date": DAY + timedelta(n), column: 0.05 + n * share_of_limit * limit} for n in (0, 1)
        ]

    def jumps(line, **tables):
        return any(row["is_jump"] for row in given("daily_steps", **tables) if row["line"] == line)

    treasury = [row | {"series": "DGS10"} for row in moving("value", 0.01)]
    assert jumps("all", fred_series=treasury) == is_jump
    for line, limit in (("all", 0.018), ("2050-08-15", 0.04)):
        quotes = [row | {"maturity": "2050-08-15"} for row in moving("sell_rate", limit)]
        assert jumps(line, ntnb_quotes=quotes) == is_jump


def test_other_libraries_excuse_only_the_last_bits():
    def differs_by(gap):
        return verify.differences({"rate": 0.08}, {"rate": 0.08 + gap}, verify.ELSEWHERE_TOLERANCE)

    assert not differs_by(1e-12) and differs_by(1e-9)
