"""Each check alone, on a few given rows. test_checks.py has them together, on spoilt files."""

import pytest

from tests.support.given import rows
from tests.support.harness import METHOD

RATE = {"method": METHOD, "application_year": 2027}
YEAR = {"method": METHOD, "reference_year": 2026}


def used(parameter, **facts):
    return [RATE | YEAR | {"is_last": True, "parameter": parameter} | facts]


def test_gaps_that_touch_are_one_stretch_and_a_settled_years_are_not_named(given):
    gaps = rows(
        "reference_year gap_start gap_end",
        (2026, "2026-03-01", "2026-03-10"),
        (2026, "2026-03-11", "2026-03-20"),
        (2025, "2025-01-01", "2025-02-01"),
        **{"method": METHOD, "parameter": "risk_free", "series": "NTN-B", "kind": "no_data"},
    )
    said = given.said(
        "named_gaps",
        gaps=gaps,
        application_years=rows("reference_year", [2025], [2026], **RATE),
        yearly_figures=rows(
            "reference_year origin", (2025, "settled"), parameter="risk_free", **RATE
        ),
    )
    assert "NTN-B has no data for 2026-03-01 to 2026-03-20. Run" in said["no_data"]


@pytest.mark.parametrize(("firms", "is_thin"), [(12, True), (13, False)])
def test_a_beta_is_thin_under_two_thirds_of_its_firms(given, firms, is_thin):
    coverage = [YEAR | {"firms": firms, "traded": 19, "missing": ["HE"], "without_share": 0}]
    said = given.said("thin_beta", measures_in_use=used("unlevered_beta"), beta_coverage=coverage)
    assert ("thin_beta" in said) == is_thin


@pytest.mark.parametrize(("whole_until", "is_named"), [("2025-12-31", True), ("2026-12-31", False)])
def test_a_register_of_live_issues_is_named_for_the_days_that_no_whole_one_covers(
    given, whole_until, is_named
):
    said = given.said(
        "thin_register",
        checked_figures=used("debenture_yield", window_start="2017-01-01", window_end="2026-12-31"),
        debenture_coverage=[YEAR | {"inside_list": False, "whole_until": whole_until}],
    )
    assert ("From 2026-01-01 to 2026-12-31" in said.get("live_only", "")) == is_named


def test_a_damaged_seal_is_named_for_its_own_year_and_for_those_that_rest_on_it(given):
    seal = {"method": METHOD, "path": "p/2026/r1", "fault": "a is missing"}
    said = given.said(
        "about_seals",
        publications=[seal | {"application_year": 2026}],
        needed_seals=[seal | {"application_year": 2027, "sealed_year": 2026}],
    )
    assert "p/2026/r1" in said["damaged_publication"] and "dispatch 2026" in said["broken_chain"]


def test_a_rejected_file_is_named_until_a_later_one_takes_its_place(given):
    file = {"source": "fred", "subject": "DGS10", "name": "f.csv"}
    bad = file | {"id": "a", "rejected": "it is empty", "fetched_at": "2027-01-02"}
    assert "it is empty" in given.said("about_files", in_snapshots=[bad])["rejected_file"]
    later = file | {"id": "b", "fetched_at": "2027-01-03", "in_force": True}
    assert not given.said("about_files", in_snapshots=[bad, later])
