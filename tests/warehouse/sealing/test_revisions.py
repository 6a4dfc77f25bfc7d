"""A revised rule is data: it is studied, adopted and sealed, and no rate in force moves."""

import json
from itertools import product

import openpyxl
import pytest
from pytest import approx

from tests.support.harness import BP, DISTRIBUTION, METHOD, contents, sampled
from tests.support.revisions import ANCHOR, HEADER, RECIPES, RULE_VALUES, revision
from tests.support.synthetic import lines
from tests.support.worksheet import Worksheet
from transforms import rules

pytestmark = pytest.mark.slow


def seal(project, year):
    codes = {code for method in (METHOD, DISTRIBUTION) for code in project.blocking(year, method)}
    project.ok("dispatch", year, *(f"--accept={code}=x" for code in codes))
    query = f"FROM publications WHERE application_year = {year} AND is_current"
    return {row["method"]: row["wacc_after_tax"] for row in project.sql(query)}, codes


def adopted(year_after, tmp_path, table):
    """The folder with 2028 sealed under the revision, after checking it against its study."""
    project = year_after.copy(tmp_path / "data")
    (path := tmp_path / "proposta.csv").write_bytes(lines(*table))
    study = project.json("whatif", "2027-2029", "--proposal", path)
    studied = {(row["application_year"], row["method"]): row for row in study}
    earlier = "FROM rates WHERE application_year < 2028"
    before = project.sql(earlier), contents(project.root / "publications")
    project.append("rules", *table)
    sealed, blocking = seal(project, 2028)
    assert sealed == approx({name: studied[2028, name]["rate"] for name in sealed}, abs=1e-14)
    coming = {
        row["method"]: row["wacc_after_tax"]
        for row in project.sql("FROM outlook WHERE years_ahead = 1")
    }
    assert coming == approx({name: studied[2029, name]["rate"] for name in sealed}, abs=1e-14)
    assert project.sql(earlier) == before[0] and not project.blocking(2027)
    assert before[1].items() <= contents(project.root / "publications").items()
    assert [studied[2027, name]["difference"] for name in sealed] == [0, 0]
    project.ok("verify", "2028@r1")
    project.ok("verify", project.root / "reports/dispatch/2028/publicar")
    return project, {name: studied[2028, name]["difference"] for name in sealed}, blocking


def test_every_rule_has_a_case():
    assert set(RULE_VALUES) == set(rules.rules())


@pytest.mark.parametrize(("name", "restates"), sampled(product(RULE_VALUES, ("no", "yes")), 2))
def test_a_rule_is_sealed_as_it_was_studied(year_after, tmp_path, name, restates):
    settings = ANCHOR if name in ANCHOR else {name: RULE_VALUES[name]}
    _, _, blocking = adopted(year_after, tmp_path, revision(settings, restates=restates))
    assert blocking <= set(year_after.blocking(2028) + year_after.blocking(2028, DISTRIBUTION))


def test_libreoffice_gives_the_sealed_rate_under_every_new_recipe(
    year_after, tmp_path, recalculate
):
    project, moved, _ = adopted(year_after, tmp_path, revision(RECIPES, restates="yes"))
    assert min(map(abs, moved.values())) > 10 * BP
    assert project.rate(2028)["settled_years"] is None
    books = sorted((project.root / "publications/dispatch/2028/r1").glob("memoria*.xlsx"))
    assert len(books) == 4
    for path in sampled(books, 1):
        book = recalculate(openpyxl.load_workbook(path))
        rate = project.rate(2028, DISTRIBUTION if "distribuicao" in path.name else METHOD)
        figures = {row[0]: row[1] for row in book["Resultado"].iter_rows(values_only=True)}
        assert figures["Real, depois de impostos"] == approx(rate["rate"], abs=1e-12), path.name
    explained = project.ok("explain", 2028).said
    assert "beta_weekday = all" in explained and "+ covariance + extra_premium" in explained
    # Next year starts from the restated figures, and 2027 is still explained by its own.
    assert {
        row["settled_by"]
        for row in project.sql("FROM settled_parameters WHERE reference_year > 2022")
    } == {"seal"}
    assert project.json("explain", "2027@today") == year_after.json("explain", "2027@today")


def test_restating_one_segment_leaves_the_other_as_it_was(year_after, tmp_path):
    table = revision({"beta_floor": 0.7}, restates="yes", segment="D")
    project, moved, _ = adopted(year_after, tmp_path, table)
    assert moved[METHOD] == 0 and abs(moved[DISTRIBUTION]) > BP / 100
    query = f"FROM settled_parameters WHERE method = '{METHOD}' AND reference_year < 2027"
    assert project.sql(query) == year_after.sql(query)


def test_a_rule_that_a_sealed_rate_rests_on_stays(year_after, tmp_path, telling_changes):
    project = year_after.copy(tmp_path / "data").append("rules", *revision({"beta_floor": 0.9}))
    seal(project, 2028)
    delivery = project.state.deliveries[-1].id
    refused = [
        project.call("withdraw", delivery, "--reason", "x"),
        project.add("rules", "rules.csv", lines(*revision({"beta_years": 3}, 2027)), "--append"),
        project.add("rules", "rules.csv", lines(*revision({"beta_years": 3}, 2029)), "--replace"),
    ]
    assert all(each.code == 1 and "new row from 2029 on" in each.said for each in refused)
    in_force = project.sql("FROM rates_in_force")
    project.append("rules", *revision({"beta_floor": 0.8}))  # for a rectification
    assert project.sql("FROM rates_in_force") == in_force
    assert "--rectify" in project.call("dispatch", 2028).said


@pytest.mark.parametrize(
    ("row", "said"),
    [
        (
            "beta_flor,0.3,2028,x,,",
            "row 2, column rule: unknown rule 'beta_flor'. Valid: risk_free_y",
        ),
        (
            "beta_weekday,sunday,2028,x,,",
            "Valid: friday, monday, tuesday, wednesday, thursday, all",
        ),
        ("beta_floor,35,2028,x,,", "Valid: none, a number from 0.01 to 3"),
        ("extra_premium,1,2028,x,,", "For a percentage write 1%"),
        ("tax_rate,30%,2028,x,D,", "both segments have the same tax rate"),
        ("premium_first_year,1950,2028,x,,", "set premium_anchor too"),
        ("beta_years,3,2025,x,,", "that rate is fixed"),
        ("beta_years,3,,x,,", "column first_application_year: it is empty"),
    ],
)
def test_a_rule_that_cannot_be_is_refused(new_february, telling_changes, row, said):
    refusal = new_february.add("rules", "rules.csv", lines(HEADER, row))
    assert refusal.code and said in refusal.said and not new_february.sql("FROM rules")


def test_the_worksheet_adopts_a_rule(confirmed, tmp_path):
    project = confirmed.copy(tmp_path / "data")
    project.ok("worksheet", 2027, "--out", tmp_path)
    sheet, label = Worksheet(tmp_path / "revisao-2027.xlsx"), "Estatística das debêntures"
    assert sheet.row("Regras", label)["Vale em 2027"].value == "média"
    sheet.fill("Regras", label, {"Novo valor": "moda", "Ato": "REN 1"})
    assert "média, mediana, média aparada" in project.add("worksheet", "r.xlsx", sheet.content).said
    sheet.fill("Regras", label, {"Novo valor": "Mediana"})
    sheet.fill("Regras", "Prêmio adicional", {"Novo valor": 0.005, "Ato": "REN 1"})
    project.put("worksheet", "r.xlsx", sheet.content)
    tried = confirmed.json(
        "whatif", 2027, "--set", "debenture_statistic=median", "--set", "extra_premium=0.5%"
    )
    assert project.rate(2027)["rate"] == tried[1]["rate"] != tried[0]["rate"]
    assert project.rate(2027)["extra_premium"] == approx(0.001)
    project.ok("worksheet", 2027, "--out", tmp_path / "again.xlsx")
    again = Worksheet(tmp_path / "again.xlsx")
    assert again.row("Regras", label)["Vale em 2027"].value == "mediana"
    seal(project, 2027)
    stated = json.loads(
        (project.root / "reports/dispatch/2027/publicar/parametros.json").read_text()
    )
    assert {row["rule"] for row in stated["rules"]} == {"debenture_statistic", "extra_premium"}


def test_an_extra_premium_is_not_carried_as_its_mean(confirmed, tmp_path):
    project = confirmed.copy(tmp_path / "data")
    seal(project.append("rules", *revision({"extra_premium": "1%"}, 2027)), 2027)
    assert project.next_february().calculate().rate(2028)["extra_premium"] == approx(0.004)


def test_a_window_with_no_known_cost_says_so(year_after, tmp_path):
    project = year_after.copy(tmp_path / "data").table("issuance_costs", "code,cost,amount")
    project.append("rules", *revision({"debenture_years": 1}))
    assert "no issue with a known cost" in project.call("show", 2028).said
