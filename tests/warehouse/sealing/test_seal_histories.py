"""Seals in any order, through the real commands."""

import pytest

from ingest.errors import WaccError
from tests.support.faults import override
from tests.support.harness import DISTRIBUTION, METHOD
from tests.support.histories import steps
from warehouse.build import builds

pytestmark = pytest.mark.slow


def rates(project):
    rows = project.sql("FROM rates WHERE application_year >= 2018")
    return {(row["method"], row["application_year"]): row["rate"] for row in rows}


def seal(project, year, *flags):
    codes = {code for method in (METHOD, DISTRIBUTION) for code in project.blocking(year, method)}
    return project.ok("dispatch", year, *flags, *(f"--accept={code}=seen" for code in codes))


def test_a_practice_seal_after_a_dispatch_changes_no_rate_and_hides_no_override(
    dispatched, tmp_path
):
    project = override(dispatched.copy(tmp_path / "data"), "reference,2024,risk_free,5.5%").build()
    before = rates(project)
    for year in (2026, 2025):
        seal(project, year)
        assert rates(project) == before
    entries = project.sql("FROM hand_entries WHERE application_year = 2027 AND subject = '2024'")
    assert len(entries) == 2 and all(row["effect"] for row in entries)


def test_a_rectified_constant_reaches_the_year_after_a_later_seal(year_after, tmp_path):
    project = year_after.copy(tmp_path / "data")
    seal(project, 2028)
    override(project, "reference,2026,depreciation_rate,4.10%", DISTRIBUTION).build()
    seal(project, 2027, "--rectify", "a corrected depreciation rate")
    where = "application_year = 2029 AND is_last AND parameter = 'depreciation_rate'"
    (used,) = project.sql(f"FROM yearly_figures WHERE {where} AND method = '{DISTRIBUTION}'")
    assert used["value"] == pytest.approx(0.041)


def test_a_seeded_history_always_builds_and_discloses_its_overrides(year_after, tmp_path):
    project = year_after.copy(tmp_path / "data")
    for step in steps(seed=3, count=6, years=(2027, 2028)):
        before = rates(project)
        of_year = project.sql(f"FROM publications WHERE application_year = {step.year}")
        if step.action == "override":
            override(project, f"reference,{step.year},{step.parameter},{step.value or 0.05}")
            moved = {key for key, rate in rates(project.build()).items() if rate != before[key]}
            entries = project.sql(f"FROM hand_entries WHERE parameter = '{step.parameter}'")
            assert moved <= {(row["method"], row["application_year"]) for row in entries}
        elif step.action in ("seal", "practise"):
            seal(project, step.year, *(["--rectify", "again"] if of_year else []))
            assert step.action == "seal" or rates(project) == before
        elif step.action == "withdraw" and any(row["is_current"] for row in of_year):
            project.ok("withdraw", f"{step.year}@latest", "--reason", "x")
    assert project.json("verify", 2027)


def test_nothing_is_sealed_if_the_build_after_it_would_fail(confirmed, tmp_path, monkeypatch):
    project = confirmed.copy(tmp_path / "data")

    def failing(*_):
        raise WaccError("The warehouse could not be built.")

    monkeypatch.setattr(builds, "write", failing)
    refused = project.call("dispatch", 2027)
    assert refused.code == 1 and "Nothing was changed" in refused.err
    assert not [*project.folder.publications.glob("*/*/*")]
    monkeypatch.undo()
    assert not project.build().sql("FROM publications")


def test_a_seal_weighs_a_debenture_that_was_taken_out_as_its_annex_did(confirmed, tmp_path):
    """No other debenture needs the curve of their day."""
    project = confirmed.copy(tmp_path / "data")
    decisions = b"code,segment,reason\nNOVA05,none,bridge loan\nNOVA11,none,bridge loan"
    project.put("sample_decisions", "sample_decisions.csv", decisions)
    seal(project, 2027)
    sealed, todays = (
        [
            row["value"]
            for row in project.json("explain", year, "debenture_yield")
            if row["name"] == "NOVA05"
        ]
        for year in ("2027", "2027@today")
    )
    assert sealed == todays and sealed[0] > 0.05
