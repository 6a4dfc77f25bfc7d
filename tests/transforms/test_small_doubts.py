"""Small doubts do not hide each other, and a publisher's zero is a doubt too."""

from datetime import date

import docx
import openpyxl
import pytest
from hypothesis import given as for_any
from hypothesis import strategies as st

from tests.support import faults, invented_cvm
from tests.support import february as world
from tests.support.faults import COSTS, DECISIONS, REGISTER, changing, override, typed
from tests.support.given import rows
from tests.support.harness import BP, DISTRIBUTION, METHOD
from tests.support.synthetic import BETAS, DEBENTURES_HEADER, OVERRIDES_HEADER
from transforms.formatting import ENGLISH

RATE = {"method": METHOD, "application_year": 2027}


@pytest.mark.parametrize(
    ("effects", "blocks"),
    [([1.42, -0.95], True), ([0.3, 0.3, -0.4], True), ([0.3, -0.4], False)],
)
def test_rows_of_opposite_sign_do_not_cancel(given, effects, blocks):
    items = [({"name": n}, effect * BP) for n, effect in enumerate(effects)]
    finding = RATE | {"text": "register_changed", "effect": sum(effects) * BP}
    (raised,) = given("judged_findings", weighed=rows("item item_effect", *items, **finding))
    assert raised["blocking"] == blocks


@for_any(st.floats(-BP, BP))
def test_an_effect_is_printed_at_the_limit_only_if_it_reaches_it(effect):
    printed = abs(float(ENGLISH.effect(effect).split()[0]))
    assert (printed >= 0.5) == (abs(effect) / BP >= 0.5 or abs(1e4 * effect) >= 0.5)
    assert printed == pytest.approx(abs(effect) / BP, abs=0.0101)


@pytest.mark.slow
def test_blank_terms_of_two_years_are_weighed_together(confirmed, tmp_path):
    project = confirmed.copy(tmp_path / "data").spoil(REGISTER, changing(["NOVA03"], spread=""))
    project.build().ok("dispatch", 2027)
    project.next_february().spoil(REGISTER, changing(["NOVA03", "PROX03"], spread=""), 2028)
    assert "unusable_terms" in project.calculate().blocking(2028)
    assert "NOVA03" in project.findings("unusable_terms", 2028)


def reason(project, code="NOVA03"):
    where = f"(method, reference_year, code) = ('{METHOD}', 2026, '{code}')"
    return project.calculate().sql(f"FROM debenture_sample WHERE {where}")[0]["reason_code"]


def test_a_spread_of_zero_is_a_blank_until_cvm_or_the_analyst_confirms_it(new_february, tmp_path):
    zero = changing(["NOVA03"], spread=0.0)
    project = new_february.spoil(REGISTER, zero)
    assert reason(project) == "bad_terms"
    assert "an estimate, which assumes" in project.findings("unusable_terms", 2027)
    by_hand = project.copy(tmp_path / "typed")
    assert reason(by_hand.table("debentures", DEBENTURES_HEADER, typed("NOVA03", spread=0))) == (
        "included"
    )
    faults.with_cvm(project)
    assert reason(project) == "bad_terms"
    series = {"numeroRegistro": f"CVM/SRE/{invented_cvm.number('NOVA03')}"}
    series["loteFinal"] = invented_cvm.lot(world.CURVE_DAYS[0], "100% do CDI")
    project.forget_file("cvm/requerimento_202603.json")
    project.put("cvm", "r.json", invented_cvm.details("SRE/202603/2026", series))
    assert reason(project) == "included"


def test_a_placeholder_for_a_date_or_a_cnpj_is_a_blank(given):
    sound = {"issue_date": "2026-03-16", "maturity_date": "2031-03-16", "cnpj": "55555555000191"}
    placeholders = [
        ("issue_date", "1900-01-01"),
        ("maturity_date", "9999-12-31"),
        ("maturity_date", "2026-03-16"),
        ("cnpj", "0" * 14),
    ]
    register = [
        sound | {"code": str(n), name: value, "snapshot_id": "s"}
        for n, (name, value) in enumerate(placeholders)
    ]
    found = given("debenture_versions", landed_register=register, files_debentures=[{"id": "s"}])
    by_code = sorted(found, key=lambda row: row["code"])
    assert [row[name] for row, (name, _) in zip(by_code, placeholders, strict=True)] == [None] * 4
    assert by_code[0]["maturity_date"] == date(2031, 3, 16)


def test_an_override_that_reaches_one_segment_is_not_said_to_reach_neither(new_february):
    override(new_february, "reference,2024,unlevered_beta,0.3").calculate()
    assert not new_february.sql("FROM findings WHERE code = 'override_idle' AND year = 2027")
    for method in (METHOD, DISTRIBUTION):
        assert "contradicts_workbook" in new_february.blocking(2027, method)


@pytest.mark.slow
def test_the_annex_has_what_moves_the_rate_and_the_workbook_every_entry(confirmed, tmp_path):
    project = confirmed.copy(tmp_path / "data")
    faults.with_own_curves(project, 5.5)
    project.append("issuance_costs", COSTS, "NOVA04,100,2", "NOVA05,100,2")
    project.append("sample_decisions", DECISIONS, "NOVA00,T,conferida", "NOVA07,none,ponte")
    project.append("utilities", "ticker,year,td_share_pct", *(f"{t},2026,80" for t in BETAS))
    project.append("issuers", "cnpj,segment", "66666666000191,D")
    years = (f"{DISTRIBUTION},reference,{y},depreciation_rate,4.1%,NT 2" for y in (2024, 2025))
    project.append("overrides", OVERRIDES_HEADER, *years).build().ok("dispatch", 2027, "--draft")
    draft = project.folder.reports / "dispatch/2027"
    table = docx.Document(draft / "anexo-2027.docx").tables[-1]
    lines = {row.cells[0].text: [cell.text for cell in row.cells[1:]] for row in table.rows}
    costs = lines["Custos de emissão de 5 séries"]
    assert costs[2].startswith("+0,") and costs[2] != "+0,00 pb"
    assert lines["Decisão sobre NOVA07"][0] == "fora" and "Decisão sobre NOVA00" not in lines
    assert lines["Quota de reintegração de 2 anos, em conjunto"][3] == "+0,97 pb"
    book = openpyxl.load_workbook(draft / "memoria-de-calculo-2027.xlsx")
    every = {row[0]: row[1:] for row in book["Decisões"].iter_rows(values_only=True)}
    assert every["Decisão sobre NOVA00"][:2] == ("6,50%", "confirmação")
    tables = {"Participação de ativos de 19 empresas", "Alavancagem de 260 trimestres"}
    assert tables <= set(every) and not tables & set(lines)
