"""The four methods on the real series, against the regulator and an independent calculation."""

import numpy as np
import pandas as pd
import pytest

from tests.support import reference
from tests.support.harness import BP, METHOD


@pytest.fixture(scope="module")
def without_sec(real, tmp_path_factory):
    return real.copy(tmp_path_factory.mktemp("no-sec") / "data").forget("sec").build()


def test_sql_agrees_with_plain_pandas(without_sec, shared):
    history = reference.reference_years(shared / "sources")
    rows = pd.DataFrame(without_sec.sql(f"FROM parameters WHERE method = '{METHOD}'"))
    ours = rows.pivot(index="reference_year", columns="parameter", values="value")
    np.testing.assert_allclose(ours.loc[history.index, history.columns], history, atol=1e-10)
    expected = reference.application_years(history)
    rates = pd.DataFrame(without_sec.json("show")).set_index("application_year")
    assert list(expected.index) == list(range(2018, 2027))
    np.testing.assert_allclose(rates.loc[expected.index, expected.columns], expected, atol=1e-10)


def test_another_weekday_agrees_with_plain_pandas(without_sec, shared):
    weekly = reference.adjusted_closes(shared / "sources").resample("W-WED").last().pct_change()
    leverage = pd.read_csv(shared / "sources/inputs/leverage.csv", parse_dates=["date"])
    betas = {year: reference.unlevered_beta(weekly, leverage, year) for year in range(2021, 2026)}
    settings = [f"--set=unlevered_beta@{year}={beta}" for year, beta in betas.items()]
    by_hand = without_sec.json("whatif", 2026, *settings)[1]
    base, wednesday = without_sec.json("whatif", 2026, "--weekday", "wednesday")
    assert wednesday["rate"] == pytest.approx(by_hand["rate"], abs=1e-10)
    assert abs(wednesday["rate"] - base["rate"]) > BP


def test_nine_years_are_computed_and_the_next_is_provisional(real):
    statuses = {row["application_year"]: row["status"] for row in real.json("show")}
    assert statuses == dict.fromkeys(range(2018, 2027), "computed") | {2027: "provisional"}


def test_risk_free_and_premium_are_within_half_a_point_of_every_published_figure(real):
    rows = real.json("reconcile", "--method", METHOD)
    gaps = [r["difference"] for r in rows if r["parameter"] in ("risk_free", "market_premium")]
    assert len(gaps) == 14
    assert max(map(abs, gaps)) < 0.5 * BP


@pytest.mark.parametrize(("year", "published"), [(2018, 0.0771), (2019, 0.0740), (2020, 0.0696)])
def test_rates_of_the_regulation_are_met_within_five_points(real, year, published):
    assert real.rate(year)["wacc_after_tax"] == pytest.approx(published, abs=5 * BP)


def test_the_gap_of_2026_is_shown(real):
    assert real.rate()["wacc_after_tax"] == pytest.approx(0.0828, abs=2 * BP)
    assert "Real, after tax 8.29% 8.00% +29.3 bp" in real.ok("show", 2026).said


@pytest.mark.parametrize(
    "code",
    [
        "equal_weights",
        "thin_leverage",
        "proxy_curves",
        "issuance_carried",
        "anchored_premium",
        "live_only",
    ],
)
def test_the_weak_spots_of_public_data_are_findings(real, code):
    assert real.findings(code)


def test_aneels_own_inputs_give_its_debt_share(real):
    changes = ["--set", "debenture_yield=6.0685%", "--set", "unlevered_beta=0.293106"]
    assert round(real.json("whatif", 2026, *changes)[1]["debt_share"], 4) == 0.3977


def test_2018_needs_the_workbook_of_2004(real, tmp_path):
    project = real.copy(tmp_path / "data").forget("tesouro", "workbook 2004").build()
    assert project.rate(2018)["status"] == "from_published"
    assert project.rate(2019)["status"] == "computed"
    assert "NTN-B has no data for 2004-01-01 to 2004-12-30" in project.ok("show", 2018).said


@pytest.mark.parametrize("which", ["broken download", "last tenth cut off"])
def test_a_cut_tesouro_file_never_gives_a_computed_rate(real, shared, tmp_path, which):
    rows = (shared / "sources/tesouro/precotaxatesourodireto.csv").read_bytes().splitlines(True)
    content = b"".join(rows[: len(rows) * 9 // 10])
    if which == "broken download":
        content = (shared / "samples/tesouro_cut_short.csv").read_bytes()
    project = real.copy(tmp_path / "data").forget("tesouro", "history")
    assert "cut short" in project.add("tesouro", "cut.csv", content).err
    assert {row["status"] for row in project.build().json("show")} == {"from_published"}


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
    project = real.copy(tmp_path / "data").forget("inputs", "leverage").build()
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
        FROM reconciliation WHERE basis = 'application' GROUP BY method, year
        """
    )
    assert len(rows) == 7
    assert [row["parts"] for row in rows] == pytest.approx([row["gap"] for row in rows], abs=1e-14)


def test_the_preview_is_back_tested_from_2019_to_2026(real):
    years = real.sql("SELECT application_year, error FROM preview_backtest")
    assert [row["application_year"] for row in years] == list(range(2019, 2027))
    assert all(0 < abs(row["error"]) < 20 * BP for row in years)
    assert "Back-test, 2019 to 2026" in real.ok("show", 2027).said
