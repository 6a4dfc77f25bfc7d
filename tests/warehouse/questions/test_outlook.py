"""The outlook, its back-test, and answers written to a file."""

from datetime import date

import openpyxl
import pandas as pd
import pytest
from pytest import approx

from tests.support import synthetic
from tests.support.harness import DISTRIBUTION, METHOD


def test_five_years_of_both_segments_and_none_in_rates(february):
    rows = february.json("outlook")
    assert sorted(rows, key=str) == [
        approx(row) for row in sorted(february.sql("FROM outlook"), key=str)
    ]
    years = [(method, year) for method in (METHOD, DISTRIBUTION) for year in range(2028, 2033)]
    assert sorted((row["method"], row["application_year"]) for row in rows) == sorted(years)
    assert [row["debenture_yield_known"] for row in rows[:5]] == approx(
        [0.905, 0.805, 0.705, 0.605, 0.505], abs=0.001
    )
    assert all(row["risk_free"] == approx(synthetic.RISK_FREE) for row in rows)
    assert february.rate(2029) is None and february.call("publish", 2029).code == 1


def test_an_assumption_fills_only_the_unknown_part_of_each_window(february):
    values = ["--set=risk_free=8%", "--set=unlevered_beta=0.5", "--set=debenture_yield=7%"]
    rows = february.json("outlook", "--years", 30, "--method", METHOD, *values)
    unknown = (date(2027, 12, 31) - date(2027, 1, 29)).days / 3652
    assert rows[0]["risk_free"] == approx(0.0555 + (0.08 - 0.0555) * unknown / 5, abs=1e-6)
    last = rows[-1]
    assert len(rows) == 30 and (last["risk_free"], last["debenture_yield"]) == approx((0.08, 0.07))
    assert last["beta"] == approx(0.5 * (1 + 0.66 * last["debt_share"] / (1 - last["debt_share"])))
    assert last["debt_share"] == approx(3 * (0.0307 + last["wacc_before_tax"]))


@pytest.mark.parametrize(
    "flags",
    [["--years", 31], ["--set", "beta=1"], ["--set", "risk_free=7"], ["--method", "gas-2012"]],
)
def test_a_wrong_outlook_is_a_mistyped_call(february, flags):
    assert february.call("outlook", *flags).code == 2


def test_with_no_data_nothing_is_known_and_there_is_no_back_test(offline):
    assert {row["risk_free_known"] for row in offline.json("outlook")} == {0}
    assert "No back-test" in offline.ok("outlook").said


def test_a_past_february_knows_nothing_of_what_came_after(new_february, february):
    query = f"FROM outlook_backtest WHERE method = '{METHOD}' AND made_in = 2026"
    new_february.spoil(
        "tesouro/precotaxatesourodireto.csv",
        lambda row: row | {"buy": 6.5, "sell": 6.6} if row["date"].year > 2025 else row,
    )
    (before,), (after,) = february.sql(query), new_february.calculate().sql(query)
    assert after["outlook"] == before["outlook"] and after["final"] != before["final"]


def test_the_real_back_test_is_set_beside_its_baseline(real):
    said = real.ok("outlook", "--method", METHOD).said
    assert "1 year(s) ahead, 8 Februaries" in said and said.count("That beats") == 3


@pytest.mark.parametrize("suffix", ["xlsx", "parquet", "csv"])
def test_an_answer_goes_to_a_file_and_text_stays_text(built, tmp_path, suffix):
    out = tmp_path / f"rows.{suffix}"
    query = "SELECT '=1+1' AS text, '007' AS code, 0.0607::DOUBLE AS rate, DATE '2026-02-03' AS day"
    assert built.ok("sql", query, "--out", out).out == f"{out}\n"
    if suffix == "xlsx":
        cells = openpyxl.load_workbook(out).active[2]
        assert [cell.data_type for cell in cells] == ["s", "s", "n", "d"]
        assert [cell.value for cell in cells[:3]] == ["=1+1", "007", 0.0607]
    elif suffix == "parquet":
        assert list(pd.read_parquet(out).iloc[0]) == ["=1+1", "007", 0.0607, date(2026, 2, 3)]
    else:
        assert out.read_text() == built.ok("sql", query, "--format", "csv").out


def test_a_file_carries_the_caveats_and_has_a_known_kind(built, tmp_path):
    built.ok("show", 2026, "--out", tmp_path / "a.xlsx")
    assert openpyxl.load_workbook(tmp_path / "a.xlsx")["caveats"]["A1"].value.startswith("BLOCKING")
    assert built.call("show", "--out", tmp_path / "a.doc").code == 2
