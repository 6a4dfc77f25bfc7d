"""Which years are settled and by what; ANEEL's list and the decisions; distribution."""

from statistics import fmean

from pytest import approx

from tests.support import invented_workbook
from tests.support.harness import DISTRIBUTION, METHOD, without_standing
from tests.support.invented_workbook import ISSUERS, figures, listed, window_mean


def used(project, parameter, year=2027):
    where = f"method = '{METHOD}' AND application_year = {year} AND parameter = '{parameter}'"
    return {row["reference_year"]: row for row in project.sql(f"FROM yearly_figures WHERE {where}")}


def test_four_years_are_settled_and_the_newest_is_always_computed(february):
    rate = february.rate(2027)
    assert (rate["settled_years"], rate["settled_by"]) == (
        "2022, 2023, 2024, 2025",
        "ANEEL's workbook of 2026",
    )
    betas = [figures(year)["beta"] for year in range(2022, 2026)]
    assert rate["beta"] == approx(fmean([*betas, february.parameter("beta", 2026)["value"]]))
    assert used(february, "risk_free", 2026)[2025]["origin"] == "computed"


def test_an_override_then_the_newest_workbook_then_the_published_figures(new_february):
    project = new_february.forget("workbook").put(
        "workbook", "old.xlsx", invented_workbook.content(2024)
    )
    project.override("reference,2023,risk_free,4%,x").calculate()
    years = used(project, "risk_free")
    assert [(row["origin"], row["settled_by"]) for row in years.values()] == [
        ("settled", "workbook"),
        ("override", None),
        ("settled", "workbook"),
        ("settled", "published"),
        ("computed", None),
    ]
    assert (years[2023]["value"], years[2025]["value"]) == (0.04, 0.05362915)


def test_the_newest_edition_wins_whatever_is_added_last(new_february, february_rate):
    added = new_february.add("workbook", "old.xlsx", invented_workbook.content(2024))
    assert added.code == 0 and new_february.calculate().rate(2027) == february_rate


def test_recomputing_settles_nothing_and_reconcile_compares_only_that(built):
    (recomputed,) = built.sql(
        f"FROM recomputed_rates WHERE method = '{METHOD}' AND application_year = 2026"
    )
    assert without_standing(built.json("whatif", 2026, "--recompute"))[1] == approx(recomputed)
    assert recomputed["settled_years"] is None and recomputed["risk_free"] == approx(0.0555)
    assert (
        "only the newest reference year, 2025" in built.ok("whatif", 2026, "--exclude", "FE").said
    )
    rows = {
        (r["basis"], r["year"]): r for r in built.json("reconcile") if r["parameter"] == "risk_free"
    }
    assert rows["application", 2026]["computed"] == approx(0.0555)
    assert rows["reference", 2015]["computed"] is None


def test_with_no_data_nothing_counts_as_a_match(offline):
    rows = offline.json("reconcile", "--method", METHOD)
    assert {row["parameter"] for row in rows if row["computed"] is not None} == {
        "tax_rate",
        "printed_rounding",
    }


def test_the_list_decides_its_years_and_only_a_decision_changes_them(new_february):
    project = new_february.table("issuers", "cnpj,transmission", f"{ISSUERS['T'][1]},no")
    project.table(
        "sample_decisions", "code,segment,reason", "L20250,none,x", "L20259,T,y", "NOVA00,T,z"
    )
    rows = [row for row in listed(2025) if row["segment"] == "T" and row["code"] != "L20250"]
    expected = window_mean([*rows, listed(2025)[-1]], 2025)
    assert project.calculate().parameter("debenture_yield", 2025)["value"] == approx(expected)
    new = project.sql(
        f"FROM debenture_sample WHERE method = '{METHOD}' AND issue_year = 2026 AND included"
    )
    assert {row["code"] for row in new} == {"NOVA00"}


def test_explain_starts_with_the_new_series(february):
    said = february.ok("explain", 2027, "debenture_yield").said
    assert said.startswith("New debentures of 2026: 8 in, 0 out")
    assert "in; segment by the issuer's segment in ANEEL's list" in said


def test_distribution_shares_the_rule_and_adds_its_premium(february):
    ours, base = february.rate(2026, DISTRIBUTION), february.rate(2026)
    own = {
        y: window_mean([r for r in listed(2025) if r["segment"] == "D"], y)
        for y in range(2021, 2026)
    }
    premium = fmean(value - figures(year)["debenture_yield"] for year, value in own.items())
    assert (ours["debenture_yield"], ours["activity_premium"]) == approx((own[2025], premium))
    for name in ("risk_free", "market_premium", "issuance_cost"):
        assert ours[name] == approx(base[name])
    assert ours["cost_of_equity"] == approx(
        ours["risk_free"] + ours["beta"] * ours["market_premium"] + premium
    )
    where = f"method = '{DISTRIBUTION}' AND reference_year = 2025"
    v = {row["parameter"]: row["value"] for row in february.sql(f"FROM parameters WHERE {where}")}
    year = invented_workbook.with_rates(v | {"risk_free": v["risk_free"] + v["activity_premium"]})
    assert v["debt_share"] == approx(3 * (0.0384 + year["before_tax"]))


def test_distribution_says_what_it_is_and_blocks_until_its_depreciation_is_confirmed(
    new_february, february
):
    for question in (
        ["show", 2027],
        ["show"],
        ["explain", 2027],
        ["whatif", 2027],
        ["reconcile"],
        ["status"],
    ):
        assert "reconstructed" in february.ok(*question, "--method", DISTRIBUTION).said.lower()
    assert "For distribution we get" in february.ok("show", 2027).said
    assert "For transmission we get" in february.ok("show", 2027, "--method", DISTRIBUTION).said
    assert february.blocking(2027, DISTRIBUTION) == ["assumed_rule"]
    new_february.override("reference,2026,depreciation_rate,4%,NT 1", method=DISTRIBUTION)
    assert not new_february.calculate().blocking(2027, DISTRIBUTION)
    (finding,) = new_february.sql("FROM findings WHERE code = 'assumed_earlier'")
    assert "2022, 2023, 2024, 2025" in finding["message"]


def test_the_issuers_table_can_name_a_segment(new_february):
    new_february.table("issuers", "cnpj,segment", f"{ISSUERS['T'][1]},D").calculate()
    query = (
        "SELECT method, count(*) AS n FROM debenture_sample WHERE issue_year = 2026 AND included"
    )
    assert new_february.sql(f"{query} AND reference_year = 2026 GROUP BY 1") == [
        {"method": DISTRIBUTION, "n": 12}
    ]
