"""What one February hands to the next, and the ways out of a seal."""

import json
import shutil

import docx
import pytest
from pytest import approx

from tests.support import faults, invented_workbook
from tests.support import february as world
from tests.support.faults import COSTS, REGISTER, SEAL, changing, override, typed
from tests.support.harness import BP, DISTRIBUTION, METHOD, Project, contents
from tests.support.synthetic import DEBENTURES_HEADER, OVERRIDES_HEADER
from tests.support.worksheet import Worksheet
from transforms import catalog

pytestmark = pytest.mark.slow
BOTH = (METHOD, DISTRIBUTION)


@pytest.fixture
def february_2027(confirmed, tmp_path):
    return confirmed.copy(tmp_path / "2027")


@pytest.fixture
def february_2028(year_after, tmp_path):
    return year_after.copy(tmp_path / "2028")


def rates(project, year=2028):
    return [project.rate(year, method)["rate"] for method in BOTH]


def blocking(project, year=2028):
    return {code for method in BOTH for code in project.blocking(year, method)}


def constant(project, name, method=METHOD, year=2028):
    where = f"(method, application_year, parameter) = ('{method}', {year}, '{name}') AND is_last"
    return project.sql(f"FROM yearly_figures WHERE {where}")[0]["value"]


def with_rule(monkeypatch, name, **rule):
    """As if a later release had a dated rule in the method's file."""
    for method in catalog.rolling_methods():
        rules = method.definition["rules"]
        dated = rules[name] if isinstance(rules[name], list) else [rules[name]]
        monkeypatch.setitem(rules, name, [*dated, dated[0] | rule])


def justify(project, code):
    keys = project.sql(
        f"SELECT DISTINCT row_key FROM finding_rows WHERE blocking AND code = '{code}'"
    )
    rows = (f"{code},{row['row_key']},seen" for row in keys)
    return project.append("justifications", "code,row_key,reason", *rows)


def is_justified(project, code, year=2028):
    found = project.sql(f"FROM findings WHERE blocking AND code = '{code}' AND year = {year}")
    assert found
    return all(row["justified"] for row in found)


# Constants.


@pytest.fixture(scope="module")
def other_constants(february, once):
    """2028, after a dispatch with other constants, whose overrides have since left the table."""

    def play(root):
        project = justify(february.copy(root).forget("sec").calculate(), "assumed_rule")
        override(project, "reference,2026,depreciation_rate,4.5%", DISTRIBUTION)
        override(project, "reference,2026,debt_to_ebitda,2.8")
        override(project, "reference,2026,us_tax_rate,24%")
        project.append("overrides", OVERRIDES_HEADER, f"{METHOD},reference,2026,tax_rate,30%,Lei 1")
        project.build().ok("dispatch", 2027)
        project.table("overrides", OVERRIDES_HEADER).next_february().build()

    return Project(once("other-constants", play))


def test_the_segments_share_the_tax_rate_and_the_next_year_keeps_every_constant(other_constants):
    project = other_constants
    sealed = json.loads((project.root / SEAL / "rates.json").read_bytes())
    assert [row["tax_rate"] for row in sealed] == [0.3, 0.3]
    assert [project.rate(2028, method)["tax_rate"] for method in BOTH] == [0.3, 0.3]
    assert constant(project, "depreciation_rate", DISTRIBUTION) == 0.045
    assert [constant(project, "debt_to_ebitda", method) for method in BOTH] == [2.8, 3]
    assert constant(project, "us_tax_rate", DISTRIBUTION) == 0.24
    assert not blocking(project)


def test_show_the_outlook_and_the_annex_say_since_when_and_why(other_constants, tmp_path):
    project = other_constants.copy(tmp_path / "data")
    for command in (["show", 2028], ["outlook"]):
        said = project.ok(*command).said
        assert "tax_rate has been 30.00% since reference year 2026" in said and "Lei 1" in said
    assert {row["tax_rate"] for row in project.json("outlook")} == {0.3}
    project.ok("dispatch", 2028)
    annex = docx.Document(project.folder.publications / "dispatch/2028/r1/anexo-2028.docx")
    prose = " ".join(paragraph.text for paragraph in annex.paragraphs)
    assert "vale 30,00% desde o ano de referência de 2026" in prose and "Lei 1" in prose
    where = f"(method, application_year, parameter) = ('{METHOD}', 2028, 'tax_rate')"
    (handed_on,) = project.sql(f"FROM sealed_figures WHERE {where} AND carries IS NOT NULL")
    assert (handed_on["holds_since"], handed_on["reason"]) == (2026, "Lei 1")


@pytest.mark.parametrize("from_year", [2026, 2027])
def test_a_dated_rule_that_the_seal_did_not_know_replaces_its_constant(
    other_constants, tmp_path, monkeypatch, from_year
):
    with_rule(monkeypatch, "tax_rate", **{"from": from_year, "value": 0.25})
    assert constant(other_constants.copy(tmp_path / "data").calculate(), "tax_rate") == 0.25


def test_an_override_replaces_a_carried_constant_for_both_segments(other_constants, tmp_path):
    project = other_constants.copy(tmp_path / "data")
    override(project, "reference,2027,tax_rate,34%", DISTRIBUTION).calculate()
    assert [project.rate(2028, method)["tax_rate"] for method in BOTH] == [0.34, 0.34]


def test_a_tax_rate_set_for_the_application_year_is_carried_too(february_2027):
    override(february_2027, "application,2027,tax_rate,30%").build().ok("dispatch", 2027)
    assert february_2027.next_february().calculate().rate(2028, DISTRIBUTION)["tax_rate"] == 0.3


def test_the_outlook_follows_each_dated_rule_from_its_own_year(confirmed, tmp_path, monkeypatch):
    def outlook():
        rows = confirmed.json("outlook", "--method", METHOD, "--set", "risk_free=8%")
        return {row["application_year"]: row for row in rows}

    def first_change(name):
        return min(year for year, row in outlook().items() if row[name] != before[year][name])

    before = outlook()
    for rule, value, moved in (
        ("tax_rate", 0.25, "tax_rate"),
        ("risk_free_years", 5, "risk_free"),
        ("averaged_years", 7, "risk_free"),
        ("us_tax_rate", 0.1, "beta"),
        ("debt_to_ebitda", 2.5, "debt_share"),
    ):
        with_rule(monkeypatch, rule, **{"from": 2029, "value": value})
        assert first_change(moved) == 2030, rule
        monkeypatch.undo()


# Rows.


def test_series_that_could_not_be_priced_count_once_they_can_be(february_2027, confirmed, tmp_path):
    project = february_2027.forget("b3", str(world.CURVE_DAYS[1]))
    for method in BOTH:
        for name in ("debenture_yield,6.5%", "issuance_cost,0.25%"):
            override(project, f"reference,2026,{name}", method)
    project.build().ok("dispatch", 2027)
    faults.add_b3_files(project.next_february())
    named = project.calculate().findings("late_addition", 2028)
    assert "had no yield" in named and "NOVA01" in named and "NOVA07" in named
    usual = confirmed.copy(tmp_path / "usual").next_february().calculate()
    assert project.rate(2028)["debenture_yield"] == approx(usual.rate(2028)["debenture_yield"])
    assert not blocking(project)


@pytest.mark.parametrize("basis", ["reference,2026", "application,2027"])
def test_an_override_does_not_silence_the_checks_on_its_rows(february_2027, basis):
    project = february_2027.append("debentures", DEBENTURES_HEADER, typed("NOVA00", spread=17.5))
    query = f"FROM findings WHERE (code, method, year) = ('odd_debentures', '{METHOD}', 2027)"
    unhidden = project.calculate().sql(query)[0]
    hidden = override(project, f"{basis},debenture_yield,6.5%").calculate().sql(query)[0]
    assert hidden["blocking"] and hidden["effect"] == approx(unhidden["effect"], abs=0.05 * BP)


def test_aneels_list_with_other_codes_is_blocked_and_its_twins_are_named(february_2028):
    rows = faults.aneels_list_of_2026(changing(faults.DI_SERIES, code=lambda code: f"{code}A"))
    february_2028.put("workbook", "2027.xlsx", invented_workbook.agreeing_with(rows)).calculate()
    assert "ledger_conflict" in february_2028.blocking(2028)
    assert "NOVA01A=NOVA01" in february_2028.findings("possible_twins", 2028)


def test_a_year_that_nothing_settled_blocks_the_next_and_is_in_its_worksheet(february_2027):
    assert not february_2027.findings("unsettled_years", 2028).startswith("The dispatch")
    project = february_2027.next_february().build()
    assert "unsettled_years" in project.blocking(2028) and not blocking(project, 2027)
    project.ok("worksheet", 2028, "--out", project.root)
    sheet = Worksheet(project.root / "revisao-2028.xlsx")
    for name in ("Debêntures", "Custos"):
        assert {"NOVA01", "PROX01"} <= {row["Código"].value for row in sheet.rows(name)}


def test_backfills_and_a_folder_with_no_data_are_not_stopped(offline, real_without_workbook):
    for project in (offline, real_without_workbook):
        assert not project.sql("FROM findings WHERE code = 'unsettled_years' AND blocking")


# Withdrawing.


def test_a_withdrawn_seal_is_out_of_force_still_verifies_and_comes_back(february_2028, year_after):
    project, files = february_2028, contents(february_2028.folder.publications)
    said = project.ok("withdraw", "2027@r1", "--reason", "practice").said
    assert "No rate is in force for 2027" in said and "wacc restore 2027@r1" in said
    assert not project.sql("FROM sealed_series") and "unsettled_years" in blocking(project)
    assert [row["withdrawn"] for row in project.json("verify", 2027)] == ["practice"] * 2
    assert project.call("withdraw", "2027@r1", "--reason", "again").code == 1
    assert "In force for 2027" in project.ok("restore", "2027@r1").said
    assert rates(project) == rates(year_after) and not blocking(project)
    assert contents(project.folder.publications) == files


@pytest.mark.parametrize(("name", "code"), [("2027", 2), ("2027@r2", 2), ("2025@r1", 1)])
def test_only_a_revision_that_exists_is_withdrawn(dispatched, name, code):
    assert dispatched.call("withdraw", name, "--reason", "x").code == code
    assert dispatched.call("restore", "2027@r1").code == 1


def test_withdrawing_names_the_later_seals_and_the_year_can_be_sealed_again(february_2028):
    project = february_2028
    project.ok("dispatch", 2028)
    said = project.ok("withdraw", "2027@r1", "--reason", "practice").said
    assert "publications/dispatch/2028/r1 rests on it" in said
    assert project.json("verify", 2028)[0]["rests_on_withdrawn"] == SEAL
    assert "Sealed revision 2 of 2027" in project.ok("dispatch", 2027).out
    project.ok("restore", "2027@r1")
    assert "2027@r1" in project.ok("withdraw", "2027@r2", "--reason", "x").said.split("In force")[1]


def test_aneels_figures_are_adopted_by_withdrawing_the_seal(february_2028):
    rows = faults.aneels_list_of_2026(lambda row: row["code"] != "NOVA01" and row)
    project = february_2028
    said = project.add("workbook", "2027.xlsx", invented_workbook.agreeing_with(rows)).said
    assert "debenture_yield NOVA01 6.6775% out" in said and "wacc withdraw 2027@r1" in said
    assert "ledger_conflict" in blocking(project.calculate())
    project.ok("withdraw", "2027@r1", "--reason", "adopted")
    assert not blocking(project.build())  # the confirmed depreciation rate still holds
    assert "by ANEEL's workbook of 2027" in project.ok("dispatch", 2028).out


def test_figures_that_ship_with_a_later_release_leave_the_seal_in_force(
    february_2028, year_after, monkeypatch
):
    shipped = [
        {"basis": "reference", "years": [2026], "figures": {"risk_free": [0.06]}},
        {"basis": "application", "years": [2027], "figures": {"wacc_after_tax": [0.09]}},
    ]
    definition = catalog.method_named(METHOD).definition
    blocks = [*definition["published"], *(block | {"source": "Despacho"} for block in shipped)]
    monkeypatch.setitem(definition, "published", blocks)
    printed = {"application_year": 2027, "wacc_after_tax": 0.09, "source": "Despacho"}
    monkeypatch.setitem(definition, "dispatches", [printed])
    project = february_2028.calculate()
    assert rates(project) == rates(year_after) and blocking(project) == {"ledger_conflict"}
    in_force = project.sql("FROM official_rates WHERE application_year = 2027")
    assert [row["source"][-7:] for row in in_force] == ["2027@r1"] * 2


# Rectifying and justifying.


def test_a_change_in_the_rows_is_a_new_revision_at_the_same_rate(february_2028, dispatched):
    project = february_2028
    for codes in (["NOVA00"], ["NOVA02"]):  # two yields move, and their mean does not
        step = 0.1 if codes == ["NOVA00"] else -0.1
        row = typed(codes[0], spread=6.5 + int(codes[0][4:]) / 20 + step)
        project.append("debentures", DEBENTURES_HEADER, row)
    project.append("issuance_costs", COSTS, "NOVA00,100,1", "NOVA02,100,1.2")
    sealed_cost = dispatched.rate(2027)["issuance_cost"]
    override(project, f"reference,2026,issuance_cost,{sealed_cost!r}").build()
    assert rates(project, 2027) == approx(rates(dispatched, 2027), abs=1e-13)
    assert "debentures that differ: NOVA00, NOVA02" in project.call("dispatch", 2027).said
    said = project.ok("dispatch", 2027, "--rectify", "terms", "--accept=odd_override=x").said
    assert "Sealed revision 2" in said and "Real rate after tax 2027@r1 New Change" in said
    assert not project.findings("contradicts_seal", 2028)


@pytest.mark.parametrize("lose", [lambda seal: (seal / "rates.csv").unlink(), shutil.rmtree])
def test_a_repair_that_would_change_the_rate_says_so_and_seals_nothing(february_2028, lose):
    project = february_2028
    lose(project.root / SEAL)
    project.append("issuance_costs", COSTS, "NOVA04,100,3").build()
    refused = project.call("dispatch", 2027, "--rectify", "a file was lost")
    assert refused.code == 1 and "Real rate after tax 2027@r1 Today Change" in refused.said
    assert "unknown" not in refused.said and "wacc withdraw 2027@r1" in refused.said
    project.ok("withdraw", "2027@r1", "--reason", "lost")
    assert "Real rate after tax 2027@r1 New Change" in project.ok("dispatch", 2027).said
    assert not blocking(project)


def test_a_justification_of_damage_does_not_cover_later_damage(february_2028):
    project, seal = february_2028, february_2028.root / SEAL
    (seal / "anexo-2027.docx").write_bytes(b"altered")
    assert is_justified(
        justify(project.build(), "damaged_publication").calculate(), "damaged_publication"
    )
    (seal / "ledger.json").write_bytes(b"{")
    assert not is_justified(project.calculate(), "damaged_publication")


def test_a_justification_of_an_assumed_value_lapses_once_it_was_replaced(new_february):
    project = justify(new_february.forget("sec").calculate(), "assumed_rule")
    assert is_justified(project.next_february().calculate(), "assumed_rule")
    override(project, "reference,2026,depreciation_rate,4.5%", DISTRIBUTION)
    assert not is_justified(project.calculate(), "assumed_rule")


def test_a_seals_acceptance_covers_only_the_rows_that_it_saw(february_2027):
    project = february_2027.spoil(REGISTER, changing(["NOVA09", "NOVA11"], spread="")).build()
    project.ok("dispatch", 2027, "--accept", "unusable_terms=private issues")
    query = "SELECT DISTINCT accepted FROM findings WHERE code = 'unusable_terms' AND year = 2027"
    assert project.sql(query) == [{"accepted": "private issues"}]
    extra = changing(["OUTR009"], spread="", cnpj=invented_workbook.ISSUERS["D"][1])
    project.spoil(REGISTER, lambda row: extra(changing(["NOVA09", "NOVA11"], spread="")(row)))
    assert project.calculate().sql(query) == [{"accepted": None}]
