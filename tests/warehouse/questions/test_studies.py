"""A study prices each proposal over a range of years, and stores nothing."""

from itertools import pairwise

import openpyxl
import pytest
from pytest import approx

from tests.support import reference_recipes
from tests.support.harness import BP, METHOD, ROOT, contents
from tests.support.synthetic import lines
from tests.support.word import text_of
from warehouse.api import Warehouse
from warehouse.changes import current
from warehouse.report import terms as pt

pytestmark = pytest.mark.slow
EXAMPLES = ROOT / "examples/proposals"
RECIPES = [
    {"risk_free_statistic": "median", "debenture_statistic": "trimmed"},
    {
        "risk_free_statistic": "trimmed",
        "debenture_statistic": "median",
        "equity_reading": "literal",
    },
    {"beta_weekday": "tuesday", "premium_years": 30, "issuance_cost_reading": "literal"},
    {"beta_weekday": "all", "beta_floor": 0.45, "debt_averaged_years": 4},
    {"extra_premium": 0.01, "risk_free_reading": "literal"},
]


def proposal(folder, name, *rows):
    (path := folder / f"{name}.csv").write_bytes(lines("rule,value,first_application_year", *rows))
    return path


def test_each_recipe_agrees_with_plain_pandas(without_sec, shared, tmp_path):
    files = [
        proposal(tmp_path, n, *(f"{k},{v}," for k, v in each.items()))
        for n, each in enumerate(RECIPES)
    ]
    study = Warehouse(without_sec.root).whatif(2026, proposals=files, method="transmission")
    expected = [reference_recipes.rate_of_2026(shared / "sources", each) for each in RECIPES]
    assert list(study["rate"]) == approx(expected, abs=1e-10)
    base = reference_recipes.rate_of_2026(shared / "sources", {})
    assert list(study["rate"] - study["difference"]) == approx([base] * len(RECIPES), abs=1e-10)


def test_incentivised_debentures_count_only_as_far_as_a_whole_register_reaches(without_sec, shared):
    """The real series have one of January 2017, and a later one of the live issues alone."""
    rule, known = {"counts_incentivised": "yes"}, reference_recipes.series(shared / "sources")
    with current.opened(without_sec.folder, print) as today:
        query = (
            f"FROM parameters WHERE method = '{METHOD}' AND parameter = 'debenture_yield' AND "
            "reference_year > 2013"
        )
        rows = today.with_rules(2015, rule).rows(query)
    expected = {
        y: reference_recipes.reference_year(known, rule, y)["debenture_yield"]
        for y in (2014, 2015, 2016)
    }
    assert {row["reference_year"]: row["value"] for row in rows} == approx(expected, abs=1e-10)
    assert len(known["incentivised"].loc[:2016]) > 3
    study = without_sec.json("whatif", "2025-2026", "--set", "counts_incentivised=yes")
    assert all(row["rate"] is None and "no register with the" in row["reason"] for row in study)


def test_a_year_that_lacks_data_is_empty_and_says_why(real, tmp_path):
    files = [
        proposal(tmp_path, "longa", "premium_years,30,"),
        proposal(tmp_path, "futura", "premium_years,45,2028"),
    ]
    study = Warehouse(real.root).whatif("2022-2028", proposals=files, method="transmission")
    empty = study[study["rate"].isna()]
    assert [*zip(empty["proposal"], empty["application_year"], strict=True)] == [
        ("longa", 2022),
        ("futura", 2028),
    ]
    assert set(empty["reason"]) == {"market_premium: S&P 500 has no data up to 1987-12-31."}
    assert study.dropna(subset="rate")["reason"].isna().all()


def test_todays_rule_as_a_proposal_changes_nothing(dispatched, tmp_path):
    same = ("beta_weekday,friday,{}", "tax_rate,34%,{}", "debenture_years,10,{}")
    files = [
        proposal(tmp_path, f"p{year}", *(row.format(year) for row in same))
        for year in ("", 2026, 2029)
    ]
    before = contents(dispatched.root)
    study = Warehouse(dispatched.root).whatif(range(2026, 2031), proposals=files)
    assert len(study) == 30 and list(study["difference"]) == approx([0] * 30, abs=1e-14)
    assert contents(dispatched.root) == before


def test_a_constant_that_always_applied_outranks_what_was_settled_since(dispatched):
    study = dispatched.json(
        "whatif", "2026-2029", "--set", "tax_rate=25%", "--set", "depreciation_rate=5%"
    )
    assert {row["tax_rate"] for row in study} == {0.25}
    both = ("--set", "tax_rate=25%", "--set", "depreciation_rate=5%", "--recompute")
    assert (
        study[5]["rate"]
        == dispatched.json("whatif", 2027, *both, "--method", "distribution")[1]["rate"]
    )
    assert [row["status"] for row in study[:4]] == ["computed", "computed", "outlook", "outlook"]


def test_once_a_recipe_covers_all_five_years_the_outlook_is_as_if_it_had_always_applied(
    real, tmp_path
):
    rows = ("beta_weekday,quarta,{}", "beta_years,3,{}", "risk_free_statistic,median,{}")
    files = [
        proposal(tmp_path, f"p{year}", *(row.format(year) for row in rows)) for year in ("", 2028)
    ]
    always, dated = Warehouse(real.root).whatif(2032, proposals=files, method="transmission")[
        "difference"
    ]
    assert always == approx(dated, abs=1e-12) and abs(dated) > BP


def test_the_paper_states_each_proposal_with_its_figures(dispatched, tmp_path):
    flags = ["2026-2030", "--proposal", EXAMPLES, "--asset-base", "1e9"]
    rows = [
        r
        for r in dispatched.json("whatif", *flags)
        if (r["proposal"], r["method"]) == ("beta-estavel", METHOD)
    ]
    dispatched.ok("whatif", *flags, "--out", tmp_path / "estudo.docx")
    text = text_of(tmp_path / "estudo.docx")
    steps = [abs(new["rate"] - old["rate"]) for old, new in pairwise(rows)]
    mean = sum(row["difference"] for row in rows) / 5
    summary = [pt.basis_points(each) for each in (mean, sum(steps) / 4, max(steps))]
    assert f"beta-estavel\n2026-2030\n{summary[0]}\n{summary[1][1:]}\n{summary[2][1:]}" in text
    assert "tem piso de 0,35. Na regra atual: “O beta desalavancado não tem piso.”" in text
    assert "b) Piso do beta desalavancado: 0,35" in text and f"Em conjunto\n{summary[0]}" in text
    assert pt.number(rows[0]["effect_in_reais"]) in text and "Vale desde 2028" in text
    one = proposal(tmp_path, "=1+1", "beta_floor,0.35,")
    dispatched.ok("whatif", "2026-2027", "--proposal", one, "--out", tmp_path / "estudo.xlsx")
    book = openpyxl.load_workbook(tmp_path / "estudo.xlsx")
    cells = [cell for row in book["Estudo"] for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n"} and book["rows"].max_row == 5
    assert approx(rows[0]["base_wacc_after_tax"]) in [cell.value for cell in cells]


def test_what_a_study_cannot_take_is_refused(dispatched, tmp_path):
    good = proposal(tmp_path, "a", "beta_floor,0.3,")
    for flags, said in (
        ([], "--proposal FILE"),
        (["--proposal", good, "--proposal", good], "two proposals are called a"),
        (["--proposal", good, "--exclude", "ED"], "for one YEAR"),
        (["--proposal", proposal(tmp_path, "b", "beta_floor,x,")], "b.csv: row 2, column value"),
        (["--proposal", proposal(tmp_path, "c", "beta_floor,1,", "beta_floor,2,")], "twice"),
        (["--set", "risk_free=5%"], "unknown rule 'risk_free'"),
    ):
        assert said in dispatched.call("whatif", "2026-2027", *flags).err
