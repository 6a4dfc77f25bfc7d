"""The thresholds, and the checks that read them, on a few given rows."""

import re
from datetime import date

import pytest

from tests.bench.thresholds import THRESHOLDS
from tests.support.given import rows
from tests.support.harness import METHOD
from tests.support.synthetic import weekdays
from transforms import models

DAYS = weekdays(date(2026, 6, 1), date(2026, 9, 30))


def test_every_threshold_is_measured():
    defined = re.findall(r"CREATE MACRO (\w+)\(\)", models.script("thresholds"))
    assert sorted(defined) == sorted(each.macro for each in THRESHOLDS)


def displaced(given, *rises):
    """The places of the days in doubt, where the NTN-B is so many points up from the second day."""
    levels = [0, *rises, *[rises[-1]] * len(DAYS)]
    quotes = [(day, 0.07 + level / 100) for day, level in zip(DAYS, levels, strict=False)]
    steps = given("daily_steps", ntnb_quotes=rows("date sell_rate", *quotes, maturity="2050-08-15"))
    return sorted(DAYS.index(row["date"]) for row in given("displaced_days", daily_steps=steps))


@pytest.mark.parametrize(
    ("rises", "doubted"),
    [
        ([1.3, 0.6, 0], []),
        ([2.5, 2.5, 0], [1, 2]),
        ([2.5, 2, 1.5, 1, 0.5, 0], [1, 2, 3, 4]),
        ([2.5, 1.5, 0.5, 0, -2.5, 0], [1, 2, 5]),
        ([2.5, 3.7, 1.2], [1, 2]),
        ([2.5], [*range(1, len(DAYS))]),
    ],
)
def test_a_jump_is_doubted_only_until_the_rate_is_back(given, rises, doubted):
    assert displaced(given, *rises) == doubted


@pytest.mark.parametrize(
    ("term_days", "curve_gap", "distance", "is_odd"),
    [(365, 0.03, 0.01, False), (365, -0.075, 0.01, True), (1825, 0.03, 0.03, True)],
)
def test_a_short_curve_point_is_not_judged_by_a_long_bond(
    given, term_days, curve_gap, distance, is_odd
):
    series = {"code": "AAAA11", "included": True, "index": "DI", "index_share": 1, "spread": 0.01}
    series |= {"term_days": term_days, "curve_gap": curve_gap, "distance": distance}
    assert bool(given("odd_debentures", own_series=[series])) == is_odd


@pytest.mark.parametrize(("exported", "is_young"), [("2027-01-07", True), ("2027-02-01", False)])
def test_a_register_of_january_is_said_to_be_young(given, exported, is_young):
    year = {"method": METHOD, "reference_year": 2026}
    said = given.said(
        "thin_register",
        checked_figures=[
            year | {"application_year": 2027, "is_last": True, "parameter": "debenture_yield"}
        ],
        debenture_coverage=[year | {"inside_list": False, "register_end": exported}],
    )
    assert ("again from 2027-02-01" in said.get("young_register", "")) == is_young
