"""Every method on the real series, against the regulator and an independent calculation."""

import numpy as np
import pandas as pd
import pytest

from tests.support import reference
from tests.support.harness import BP, DISTRIBUTION, METHOD, Project


def test_sql_agrees_with_plain_pandas(without_sec, real_without_workbook, shared):
    def parameters(project):
        rows = pd.DataFrame(project.sql(f"FROM parameters WHERE method = '{METHOD}'"))
        return rows.pivot(index="reference_year", columns="parameter", values="value")

    def rates(table, method):
        rows = without_sec.sql(f"FROM {table} WHERE method = '{method}'")
        return pd.DataFrame(rows).set_index("application_year")

    plain = reference.everything(shared / "sources")
    assert list(plain["rates"].index) == list(range(2018, 2027))
    from_register = plain["inputs"]["register_yield"].to_frame("debenture_yield")
    for ours, expected in (
        (parameters(without_sec), plain["history"]),
        (parameters(Project(real_without_workbook.root).calculate(settled_until=0)), from_register),
        (rates("rates", METHOD), plain["rates"]),
        (rates("recomputed_rates", METHOD), plain["recomputed"]),
        (rates("recomputed_rates", DISTRIBUTION), plain["distribution"]),
    ):
        np.testing.assert_allclose(ours.loc[expected.index, expected.columns], expected, atol=1e-10)


def test_nine_years_are_computed_and_the_next_is_provisional(real):
    statuses = {row["application_year"]: row["status"] for row in real.json("show")}
    assert statuses == dict.fromkeys(range(2018, 2027), "computed") | {2027: "provisional"}


def test_risk_free_and_premium_are_within_half_a_point_of_every_published_figure(real):
    rows = real.json("reconcile", "--method", METHOD)
    gaps = [r["difference"] for r in rows if r["parameter"] in ("risk_free", "market_premium")]
    assert len(gaps) == 2 * (13 + 9)
    assert max(map(abs, gaps)) < 0.5 * BP


def test_nine_rates_are_within_a_point_and_a_half_and_none_is_blocked(real):
    gaps = real.sql(
        f"""
        SELECT rate - value AS gap FROM rates JOIN workbook_figures ON year = application_year
        WHERE method = '{METHOD}' AND basis = 'application' AND parameter = 'wacc_after_tax'
        """
    )
    assert len(gaps) == 9 and max(abs(row["gap"]) for row in gaps) < 1.5 * BP
    assert not real.sql(
        f"FROM findings WHERE blocking AND coalesce(method = '{METHOD}' AND year < 2027, true)"
    )


def test_thirteen_debenture_yields_follow_from_the_rows_terms(real):
    rows = real.json("reconcile", "--method", METHOD)
    gaps = [
        r["difference"]
        for r in rows
        if (r["basis"], r["parameter"]) == ("reference", "debenture_yield")
    ]
    assert len(gaps) == 13 and max(map(abs, gaps)) < 0.01 * BP


@pytest.mark.parametrize(("year", "published"), [(2020, 0.0732), (2026, 0.0810)])
def test_distribution_is_within_two_points_and_a_half(real, year, published):
    assert real.rate(year, DISTRIBUTION)["rate"] == pytest.approx(published, abs=2.5 * BP)


def test_the_gap_of_2026_is_shown_and_the_audit_finds_its_cause(real):
    assert "Real, after tax 8.01% 8.00% +1.1 bp" in real.ok("show", 2026).said
    found = {(row["check"], row["subject"]): row for row in real.json("audit")}
    assert found["window_mean", "issuance_cost"]["effect_bp"] == pytest.approx(1.08, abs=0.01)
    assert {("row_yield", "EBENB0"), ("listed_twice", "ELSP13"), ("row_year", "ABEN11")} < set(
        found
    )


@pytest.mark.parametrize(
    "code",
    [
        "equal_weights",
        "thin_leverage",
        "proxy_curves",
        "no_workbook",
        "anchored_premium",
        "live_only",
    ],
)
def test_the_weak_spots_of_public_data_are_findings(real_without_workbook, code):
    assert Project(real_without_workbook.root).calculate(settled_until=0).findings(code)


def test_aneels_own_inputs_give_its_debt_share(real):
    changes = ["--set", "issuance_cost=0.5181%", "--set", "unlevered_beta=0.293106"]
    assert real.json("whatif", 2026, *changes)[1]["debt_share"] == pytest.approx(0.39774, abs=2e-5)


def test_recomputing_2018_needs_2004_from_tesouro_or_the_workbook(real, tmp_path):
    query = (
        f"SELECT status FROM recomputed_rates WHERE method = '{METHOD}' AND application_year < 2020"
    )
    project = real.copy(tmp_path / "data").forget("tesouro", "workbook 2004").calculate()
    assert [row["status"] for row in project.sql(query)] == ["computed", "computed"]
    project.forget("workbook").build()
    said = project.call("whatif", 2018, "--recompute").said
    assert "NTN-B has no data for 2004-01-01 to 2004-12-30" in said


@pytest.mark.parametrize("which", ["broken download", "last tenth cut off"])
def test_a_cut_tesouro_file_never_gives_a_computed_rate(
    real_without_workbook, shared, tmp_path, which
):
    rows = (shared / "sources/tesouro/precotaxatesourodireto.csv").read_bytes().splitlines(True)
    content = b"".join(rows[: len(rows) * 9 // 10])
    if which == "broken download":
        content = (shared / "samples/tesouro_cut_short.csv").read_bytes()
    project = real_without_workbook.copy(tmp_path / "data").forget("tesouro", "history")
    assert "cut short" in project.add("tesouro", "cut.csv", content).err
    assert {
        row["status"] for row in project.calculate().sql(f"FROM rates WHERE method = '{METHOD}'")
    } == {"from_published"}


def test_leverage_from_sec_matches_the_analysts_table(real):
    (row,) = real.sql(
        """
        SELECT count(DISTINCT ticker) AS firms, count(*) AS quarters, avg(
            (abs(q.net_debt / q.market_cap / (a.net_debt / a.market_cap) - 1) <= 0.05)::INTEGER
        ) AS close
        FROM sec_quarters q JOIN leverage a USING (ticker, date)
        WHERE rejected IS NULL AND from_analyst AND note LIKE '%SEC%'
        """
    )
    assert row["firms"] == 10 and row["quarters"] > 500
    assert row["close"] >= 0.9


def test_the_beta_computes_from_sec_alone(real, tmp_path):
    project = real.copy(tmp_path / "data").forget("inputs", "leverage").calculate()
    beta = project.parameter("unlevered_beta")
    assert (beta["origin"], beta["observations"]) == ("computed", 10)
    assert project.rate()["status"] == "computed"


@pytest.mark.parametrize(
    ("method", "parameter", "expected", "note"),
    [
        ("generation-2014", "risk_free", 0.04592, "Matches"),
        ("generation-2014", "inflation", 0.02468, "Matches"),
        ("generation-2014", "market_premium", 0.05880, "1928-2011"),
        ("generation-2014", "country_risk", 0.0337, "yearly means"),
        ("distribution-2011", "risk_free", 0.04879, ""),
        ("distribution-2011", "inflation", 0.02449, "Matches"),
        ("distribution-2011", "country_risk", 0.0425, "Matches"),
        ("distribution-2011", "market_premium", 0.06034, "monthly"),
        ("gas-2012", "risk_free", 0.02221, "reproduced"),
        ("gas-2012", "country_risk", 0.0400, "yearly means"),
    ],
)
def test_earlier_methods_from_their_stated_windows(real, method, parameter, expected, note):
    (row,) = [r for r in real.json("reconcile", "--method", method) if r["parameter"] == parameter]
    assert row["computed"] == pytest.approx(expected, abs=0.05 * BP)
    assert note in row["note"]


def test_a_window_or_a_statistic_can_be_changed(real):
    changes = ["--window=market_premium=1928-2011", "--window=country_risk=2000-2011"]
    changes.append("--statistic=country_risk=median_of_yearly_means")
    scenario = real.json("whatif", 2014, "--method", "generation-2014", *changes)[1]
    assert scenario["market_premium"] == pytest.approx(0.05796, abs=0.05 * BP)
    assert scenario["country_risk"] == pytest.approx(0.03519, abs=0.05 * BP)


def test_the_parts_of_each_gap_add_up_to_it(real):
    rows = real.sql(
        """
        SELECT sum(contribution) AS parts, coalesce(
            max(difference) FILTER (parameter = 'wacc_after_tax'),
            max(difference) FILTER (parameter = 'cost_of_equity')) AS gap
        FROM reconciliation WHERE basis = 'application' AND method <> 'distribution-2020'
        GROUP BY method, year
        """
    )
    assert len(rows) == 12
    assert [row["parts"] for row in rows] == pytest.approx([row["gap"] for row in rows], abs=1e-14)


def test_the_preview_is_back_tested_from_2018_to_2026(real):
    years = real.sql(
        "SELECT application_year, error FROM preview_backtest WHERE method LIKE 'gen%'"
    )
    assert [row["application_year"] for row in years] == list(range(2018, 2027))
    assert all(0 < abs(row["error"]) < 20 * BP for row in years)
    assert "Back-test, 2018 to 2026" in real.ok("show", 2027).said


def test_without_aneels_list_a_decided_year_takes_its_yield_or_has_no_rate(real_without_workbook):
    project = real_without_workbook
    assert project.rate(2026)["status"] == "from_published"
    assert project.rate(2026)["debenture_yield"] == 0.06068508
    for row in project.sql("FROM rate_by_year WHERE segment = 'transmission' AND is_official"):
        assert abs(row["our_wacc_after_tax"] - row["wacc_after_tax"]) < 2e-4
    assert not project.sql(
        "FROM rate_by_year WHERE method = 'distribution-2020' AND our_status NOT NULL"
    )
    result = project.call("show", 2021, "--method", "distribution")
    assert result.code == 1 and "wacc add workbook" in result.said
    assert "--mirror" not in result.said


def test_a_blocked_rate_of_ours_is_not_offered(real):
    (row,) = real.sql(
        "FROM rate_by_year WHERE segment = 'distribution' AND application_year = 2026"
    )
    assert row["our_wacc_after_tax"] and row["our_blocking_findings"] and not row["is_official"]
    assert row["wacc_after_tax"] is None and row["wacc_before_tax"] is None
    said = real.ok("show", 2026, "--method", "distribution").said
    assert "BLOCKED" in said and "from complete data" not in said
