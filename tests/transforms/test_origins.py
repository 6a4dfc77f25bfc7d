"""Which figure or row is used: each model alone, on a few given rows."""

import pytest
from pytest import approx

from tests.support.given import rows
from tests.support.harness import DISTRIBUTION, METHOD

YEAR = {"method": METHOD, "reference_year": 2025}
RATE = {"method": METHOD, "application_year": 2026}
TERMS = {"issuer": "X", "cnpj": "1" * 14, "index": "DI", "maturity_date": "2030-03-10"}


def picked(found, columns):
    return sorted(tuple(row[name] for name in columns.split()) for row in found)


@pytest.mark.parametrize(
    ("set_values", "gaps", "expected"),
    [
        ([], [], (0.05, "computed", False)),
        (
            rows("basis year value reason", ("reference", 2025, 0.07, "x")),
            [],
            (0.07, "override", False),
        ),
        ([], rows("not_yet", [False]), (0.06, "published", False)),
        ([], rows("not_yet", [True]), (0.06, "published", False)),
    ],
)
def test_an_override_beats_the_series_and_a_gap_gives_way_to_aneel(
    given, set_values, gaps, expected
):
    risk_free = YEAR | {"parameter": "risk_free"}
    found = given(
        "offered_inputs",
        measures=[risk_free | {"value": 0.05}],
        published_by_reference_year=[risk_free | {"value": 0.06}],
        application_years=[YEAR],
        set_values=[row | {"method": METHOD, "parameter": "risk_free"} for row in set_values],
        gaps=[row | risk_free for row in gaps],
    )
    assert picked([row for row in found if row["rank"] == 1], "value origin provisional") == [
        expected
    ]


def test_a_window_that_has_not_ended_is_provisional_and_one_with_a_hole_is_nothing(given):
    names = ("risk_free", "market_premium")
    found = given(
        "offered_inputs",
        measures=rows("parameter", *zip(names), value=0.05, **YEAR),
        gaps=rows("parameter not_yet", *zip(names, (True, False), strict=True), **YEAR),
    )
    assert picked(found, "parameter provisional") == [("risk_free", True)]


def test_only_the_earlier_years_are_settled_and_none_when_recomputed(given):
    years = rows("reference_year is_last", (2024, False), (2025, True), **RATE)
    both = rows("reference_year", [2024], [2025], method=METHOD, parameter="beta")
    found = given(
        "figures_of_rates",
        application_years=years,
        parameters=[row | {"value": 1, "origin": "computed"} for row in both],
        settled_and_solved=[row | RATE | {"value": 2} for row in both],
    )
    assert picked(found, "scenario reference_year value") == [
        *(("actual", 2024, 2), ("actual", 2025, 1)),
        *(("recomputed", 2024, 1), ("recomputed", 2025, 1)),
    ]


def test_a_mean_that_lacks_a_year_is_no_component(given):
    actual = RATE | {"scenario": "actual", "origin": "computed", "provisional": False}
    found = given(
        "components",
        application_years=rows("reference_year is_last", (2024, False), (2025, True), **RATE),
        figures_of_rates=rows(
            "parameter reference_year is_last",
            *(("beta", 2024, False), ("beta", 2025, True), ("risk_free", 2025, True)),
            value=1,
            **actual,
        ),
        application_rules=[RATE | {"averaged_years": 2, "debt_averaged_years": 1}],
        application=rows("parameter", ["beta"], ["risk_free"], scenario="actual", value=1, **RATE),
    )
    assert picked(found, "parameter first_reference_year") == [("beta", 2024)]


def test_aneels_list_decides_its_years_and_the_register_the_later_ones(given):
    codes = rows("code issue_date", ("A", "2025-03-10"), ("B", "2025-03-10"), ("C", "2026-01-05"))
    found = given(
        "issues",
        workbook_debentures=rows(
            "code segment issue_year spread has_usable_terms", ("A", "T", 2025, 0.02, True)
        ),
        listed_years=rows("first_listed_year last_listed_year", (2016, 2025), method=METHOD),
        debentures=[row | TERMS | {"spread": 0.01} for row in codes],
        issuer_segments=rows(
            "code", *"ABC", method=METHOD, issuer="X", cnpj="1" * 14, in_segment=True
        ),
        sample_decisions=rows("code segment", ("C", "none")),
    )
    expected = [("A", 0.02, False, None), ("B", 0.01, True, None), ("C", 0.01, False, False)]
    assert picked(found, "code spread left_off_list decided_in") == expected


def test_costs_come_from_the_seal_the_list_and_the_analyst_who_may_correct_either(given):
    found = given(
        "known_costs",
        workbook_costs=rows("code", ["L1"], ["L2"], real_yield=0.05, amount=100, cost_share=0.2),
        ledger_costs=rows("code cost_share since until", ("S", 0.3, 2025, 9999), method=METHOD),
        priced_issues=rows(
            "code is_costed lacks_terms reason_code index",
            ("A", True, False, "incentivised", "DI"),
            method=METHOD,
        ),
        issuance_costs=rows("code amount cost", ("A", 100, 50), ("L2", 100, 10)),
    )
    assert picked(found, "code cost_share") == [("A", 0.5), ("L1", 0.2), ("L2", 0.1), ("S", 0.3)]


def test_a_sealed_series_keeps_its_terms_in_the_years_after_its_seal(given):
    series = {"method": METHOD, "code": "A", "reason_code": "included"}
    found = given(
        "sample_series",
        ledger_series=[series | {"real_yield": 0.05, "since": 2027, "until": 9999}],
        sealed_codes=rows("first_seen first_priced", (2027, 2027), method=METHOD, code="A"),
        priced_issues=[series | {"real_yield": 0.09}],
    )
    assert picked(found, "since until real_yield") == [(0, 2026, 0.09), (2027, 9999, 0.05)]


def test_a_scenario_sets_measures_or_keeps_each_figure_and_carries_it_to_distribution(given):
    figures = rows(
        "method parameter value origin",
        (METHOD, "debenture_yield", 0.06, "computed"),
        (METHOD, "risk_free", 0.05, "override"),
        (METHOD, "debt_share", 0.4, "computed"),
        (DISTRIBUTION, "debenture_yield", 0.065, "computed"),
        (DISTRIBUTION, "activity_premium", 0.005, "computed"),
        (DISTRIBUTION, "debt_share", 0.4, "override"),
        application_year=2026,
        reference_year=2025,
    )
    both = rows("method", [METHOD], [DISTRIBUTION])
    found = given(
        "scenario_inputs",
        scenario_changes=rows("kind", ["series"], scenario=1, application_year=2026),
        scenario_keys=[{"scenario": 1, "application_year": 2026}],
        scenario_years=rows(
            "parameter", ["debenture_yield"], ["risk_free"], scenario=1, is_shared=True, **YEAR
        ),
        figures_of_rates=[
            row
            | {
                "scenario": "actual",
                "is_solved": row["parameter"] == "debt_share" and row["origin"] == "computed",
            }
            for row in figures
        ],
        rates=[row | {"application_year": 2026} for row in both],
        reference_years=[row | {"reference_year": 2025} for row in both],
        scenario_debt_means=[
            YEAR | {"scenario": 1, "parameter": "debenture_yield", "value": 0.062}
        ],
        scenario_series_means=[YEAR | {"scenario": 1, "parameter": "risk_free", "value": 0.09}],
    )
    assert {(row["method"][0], row["parameter"]): row["value"] for row in found} == {
        **{("g", "debenture_yield"): 0.062, ("g", "risk_free"): 0.05, ("g", "debt_share"): None},
        **{("d", "debenture_yield"): 0.065, ("d", "activity_premium"): approx(0.003)},
        ("d", "debt_share"): 0.4,
    }
