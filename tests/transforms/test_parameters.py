"""Each parameter of the rule in force, on invented series whose answers are known."""

from datetime import date
from statistics import fmean

import pytest
from pytest import approx

from tests.support import synthetic
from tests.support.harness import METHOD
from tests.support.synthetic import (
    BETAS,
    DEBENTURES_HEADER,
    HOLDER,
    OTHER,
    OVERRIDES_HEADER,
    UNLEVERED,
    lines,
)


def sample(project, table="debenture_sample", key="code"):
    rows = project.sql(f"FROM {table} WHERE method = '{METHOD}' AND reference_year = 2025")
    return {row[key]: row for row in rows}


def test_risk_free_is_the_mean_mid_of_the_coupon_bonds(built):
    row = built.parameter("risk_free")
    assert row["value"] == approx(synthetic.RISK_FREE)
    assert (row["window_start"], row["window_end"]) == ("2016-01-01", "2025-12-31")
    assert row["observations"] == len(synthetic.weekdays(date(2016, 1, 1), date(2025, 12, 31)))


def test_the_premium_moves_the_anchor_by_the_months_added(built):
    ends = {(day.year, day.month): level for day, level in synthetic.levels(1).items()}
    added = [ends[2022, m] / ends[2021, m] - 1 - synthetic.BOND_YIELD for m in range(1, 13)]
    expected = (0.068831 * 1117 + sum(added)) / 1129
    assert built.parameter("market_premium", 2022)["value"] == approx(expected)
    assert "anchored on" in built.parameter("market_premium", 2022)["citation"]


def test_without_asset_shares_the_betas_weigh_the_same(built):
    assert built.parameter("unlevered_beta")["value"] == approx(fmean(UNLEVERED.values()))
    assert sample(built, "beta_sample", "ticker")["CHG"]["reason_code"] == "no_prices"
    assert built.findings("equal_weights")


def test_asset_shares_screen_and_weigh(project):
    shares = dict.fromkeys(BETAS, 100) | {"AEE": 50, "FE": 49.9}
    project.table(
        "utilities", "ticker,year,td_share_pct", *(f"{t},2020,{s}" for t, s in shares.items())
    )
    expected = (sum(UNLEVERED.values()) - UNLEVERED["FE"] - UNLEVERED["AEE"] / 2) / 11.5
    assert project.calculate().parameter("unlevered_beta")["value"] == approx(expected)
    assert sample(project, "beta_sample", "ticker")["FE"]["reason_code"] == "low_td_share"
    assert not project.findings("equal_weights")


def test_the_us_tax_changes_after_2017(built):
    assert [built.parameter("us_tax_rate", y)["value"] for y in (2017, 2018)] == [0.393, 0.256]


def test_debentures_are_screened_and_converted(built):
    issues = sample(built)
    assert {code: row["reason_code"] for code, row in issues.items()} == {
        "AAAA11": "included",
        "AAAA12": "incentivised",
        "BBBB11": "included",
        "BBBB12": "included",
        "BBBB13": "other_index",
    }
    between_vertices = (1 + 0.085 + 0.01) / (1.085 / 1.035) - 1
    past_the_end = (1 + 0.12 * 1.1) / (1.12 / 1.05) - 1
    expected = fmean([0.06, between_vertices, past_the_end])
    assert built.parameter("debenture_yield")["value"] == approx(expected)
    assert [issues[code]["proxy_curve"] for code in ("BBBB11", "BBBB12")] == [False, True]
    assert [issues[code]["issuer_reason_code"] for code in ("AAAA11", "BBBB11")] == [
        "by_siget",
        "by_name",
    ]


def test_the_issuers_table_decides(project):
    project.table("issuers", "cnpj,transmission", f"{OTHER},no", "33333333000191,yes").calculate()
    assert project.parameter("debenture_yield")["value"] == approx(fmean([0.06, 0.095]))


def test_the_oldest_register_wins_and_the_analyst_beats_it(project):
    repriced = [issue.replace("6,0000", "8,0000") for issue in synthetic.ISSUES]
    project.put(
        "snd", "0-first-by-name.tsv", synthetic.register(repriced, "20/06/2026")
    ).calculate()
    assert sample(project)["AAAA11"]["real_yield"] == 0.06
    assert "1 past value" in project.findings("revised")
    row = f"AAAA11,ALFA,{HOLDER},2016-06-15,2021-06-15,IPCA,,7,no"
    assert (
        sample(project.table("debentures", DEBENTURES_HEADER, row).calculate())["AAAA11"]["spread"]
        == 0.07
    )


def test_issuance_cost_is_an_annuity_and_counts_incentivised_issues(project):
    project.table(
        "issuance_costs", "code,amount,cost", "AAAA11,1000,20", "AAAA12,1000,30"
    ).calculate()

    def yearly(share, rate, days):
        return share / (1 - share) * rate / (1 - (1 + rate) ** (-days / 365))

    row = project.parameter("issuance_cost")
    assert row["value"] == approx(fmean([yearly(0.02, 0.06, 1826), yearly(0.03, 0.04, 3653)]))
    assert row["origin"] == "computed"


@pytest.mark.parametrize(
    ("year", "origin", "value"),
    [
        (2014, "published", 0.00234488),
        (2024, "published", 0.00561104),
        (2026, "carried", 0.00518102),
    ],
)
def test_issuance_cost_without_a_table(built, year, origin, value):
    row = built.parameter("issuance_cost", year)
    assert (row["origin"], row["value"]) == (origin, value)


def test_the_application_year_averages_equity_and_takes_the_last_debt(built):
    rate = built.json("whatif", 2026, "--recompute")[1]
    for name in ("risk_free", "beta", "market_premium"):
        assert rate[name] == approx(
            fmean(built.parameter(name, y)["value"] for y in range(2021, 2026))
        )
    for name in ("debenture_yield", "issuance_cost", "debt_share"):
        assert rate[name] == built.parameter(name)["value"]
    equity = rate["risk_free"] + rate["beta"] * rate["market_premium"]
    debt = (rate["debenture_yield"] + rate["issuance_cost"]) * 0.66
    assert rate["wacc_after_tax"] == approx(equity + rate["debt_share"] * (debt - equity))
    assert rate["wacc_before_tax"] == approx(rate["wacc_after_tax"] / 0.66)


def test_an_override_beats_the_series_and_says_why(project, built):
    project.override("reference,2025,debenture_yield,7%,ofício 12", "application,2026,beta,0.9,x")
    row = project.build().parameter("debenture_yield")
    assert (row["value"], row["origin"], row["citation"]) == (
        0.07,
        "override",
        "Override: ofício 12",
    )
    assert project.rate()["debt_share"] > built.rate()["debt_share"]
    assert (project.rate()["beta"], project.rate()["status"]) == (0.9, "computed")
    assert "computed (override)" in project.ok("show").out


def test_a_debt_share_out_of_range_is_an_error_and_the_warehouse_stays(
    project, built, telling_changes
):
    row = f"{METHOD},reference,2025,debt_to_ebitda,10,x"
    result = project.add("overrides", "t.csv", lines(OVERRIDES_HEADER, row))
    assert result.code == 1 and "outside 0-100%" in result.err
    assert project.rate() == built.rate()


@pytest.mark.parametrize(
    ("method", "year", "printed"),
    [
        ("generation-2020", 2018, 0.077152),
        ("generation-2020", 2019, 0.073981),
        ("generation-2020", 2020, 0.069643),
        ("generation-2020", 2021, 0.067612),
        ("generation-2020", 2022, 0.069302),
        ("generation-2020", 2023, 0.072607),
        ("generation-2020", 2024, 0.075552),
        ("generation-2020", 2025, 0.078858),
        ("generation-2020", 2026, 0.079959),
        ("generation-2014", 2014, 0.0716),
        ("distribution-2011", 2011, 0.0750),
        ("gas-2012", 2012, 0.1117),
    ],
)
def test_with_no_data_the_published_components_give_the_printed_rate(
    offline, method, year, printed
):
    rate = offline.rate(year, method)
    assert rate["status"] == "from_published"
    assert rate["rate"] == approx(printed, abs=1.000001e-4 if year < 2018 else 1e-6)


def test_the_2011_study_is_calculated_from_its_firm_tables(offline):
    counts = offline.sql("SELECT parameter, count(*) AS firms FROM study_firms GROUP BY ALL")
    assert {row["parameter"]: row["firms"] for row in counts} == {
        "debt_share": 55,
        "unlevered_beta": 29,
        "credit_spread": 13,
    }
    rate = offline.rate(2011, "distribution-2011")
    assert (rate["debt_share"], rate["credit_spread"]) == (0.55, 0.0214)
    firms = offline.sql("FROM reconciliation WHERE parameter LIKE '%[%' AND abs(difference) > 0.02")
    assert ["Empire" in row["parameter"] for row in firms] == [True]
