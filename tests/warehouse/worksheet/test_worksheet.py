"""February's worksheet, from the invented February: written, filled in and taken back."""

import re
import shutil
import subprocess

import pytest
from pytest import approx

from tests.support.harness import BP, DISTRIBUTION, Project, contents, really_building
from tests.support.worksheet import Worksheet

REGISTER = "snd/caracteristicas.tsv"
T_EFFECT, D_EFFECT = "Efeito dela na transmissão (pb)", "Efeito dela na distribuição (pb)"


@pytest.fixture(scope="module")
def delivered(written, once):
    def deliver(root):
        project, sheet = written.copy(root), Worksheet(written.root / "revisao-2027.xlsx")
        sheet.decide("NOVA02", "T", "=1+1").fill("Custos", "NOVA04", {"Custo (R$)": "2.000.000,00"})
        sheet.fill("Custos", "NOVA04", {"Valor emitido": 1e8, "Notas": "Conferido!"})
        sheet.fill("Valores fixados", "Distribuição", {"Motivo": "NT 1"}).decide("NOVA11", "nenhum")
        sheet.fill("Ressalvas", "odd_debentures", {"Justificativa": "Confere com a escritura"})
        sheet.book["Debêntures"].insert_cols(2)
        sheet.book["Debêntures"].move_range("A6:Q6", rows=40)
        with really_building():
            said = project.ok("add", "worksheet", sheet.save(root / "filled.xlsx")).out
        (root / "said").write_text(said)

    return Project(once("delivered", deliver))


def add(project, sheet):
    return project.call("add", "worksheet", sheet.save(project.root / "again.xlsx"))


def test_it_has_its_sheets_with_doubts_first_and_lists_to_choose_from(sheet):
    assert sheet.book.sheetnames == [
        *("Resumo", "Debêntures", "Condições", "Emissores", "Custos", "Empresas"),
        *(
            "Amostra do beta",
            "Valores fixados",
            "Método",
            "Regras",
            "Vigência",
            "Atos",
            "Ressalvas",
        ),
    ]
    rows = sheet.rows("Debêntures")
    rows = [row for row in rows if row[T_EFFECT].value is not None]
    order = [(not row["Dúvida"].value, -abs(row[T_EFFECT].value)) for row in rows]
    assert rows[0]["Código"].value == "NOVA01" and order[:7] == sorted(order[:7]) and order[-1][0]
    assert "holding" in sheet.row("Debêntures", "NOVA02")["Dúvida"].value
    (rule,) = sheet.book["Debêntures"].data_validations.dataValidation
    assert rule.formula1 == '"T,D,nenhum,desfazer"'
    codes = [row["Código"].value for row in sheet.rows("Ressalvas")]
    assert codes[:2] == ["assumed_rule", "odd_debentures"]


def test_the_other_choice_is_what_deciding_it_does(written, sheet, project):
    project.table("sample_decisions", "code,segment,reason", "NOVA01,none,x").calculate()
    for method, header in (("generation-2020", T_EFFECT), (DISTRIBUTION, D_EFFECT)):
        moved = project.rate(2027, method)["rate"] - written.rate(2027, method)["rate"]
        assert sheet.row("Debêntures", "NOVA01")[header].value == approx(moved / BP, abs=0.0051)


def test_a_delivery_adds_its_rows_and_says_how_the_rates_moved(delivered, written):
    said = (delivered.root / "said").read_text()
    moved = delivered.rate(2027)["rate"] - written.rate(2027)["rate"]
    told = re.search(r"2027 +transmissão .* (\S+) pb", said)[1]
    assert (
        float(told.replace(",", ".")) == approx(moved / BP, abs=0.0051) and "NOVA02: conta" in said
    )
    assert "Custos de emissão, NOVA04" in said and said.endswith("wacc dispatch 2027 --draft\n")
    assert [row["reason"] for row in delivered.sql("FROM sample_decisions")] == ["=1+1", "motivo"]
    costs = {row["code"]: row["cost"] for row in delivered.sql("FROM issuance_costs")}
    assert costs == {"NOVA00": 1e6, "NOVA01": 1.1e6, "NOVA02": 1.2e6, "NOVA04": 2e6}


def test_unchanged_it_changes_nothing_even_after_another_delivery(delivered, sheet, tmp_path):
    project = delivered.copy(tmp_path / "data")
    before = contents(project.folder.raw) | contents(project.folder.inputs)
    said = add(project, sheet).said
    assert "não muda nada" in said and re.search("este arquivo não alterou: [^.]*NOVA02", said)
    assert contents(project.folder.raw) | contents(project.folder.inputs) == before


def test_every_bad_cell_is_named_and_nothing_is_taken(project, sheet):
    sheet.decide("NOVA00", "T").decide("NOVA03", "talvez").decide("NOVA04", "D", None)
    sheet.decide("NADA11", "T").fill("Empresas", "ED", {"Participação T&D (%)": 0.8})
    sheet.fill("Custos", "NOVA00", {"Custo (R$)": 9e7})
    sheet.fill("Valores fixados", "Distribuição", {"Valor": 0.5, "Motivo": "x"})
    result = add(project, sheet)
    for name, key, header in (
        *(("Debêntures", "NOVA03", "Decisão"), ("Debêntures", "NOVA04", "Motivo")),
        *(("Debêntures", "NADA11", "Código"), ("Empresas", "ED", "Participação T&D (%)")),
        *(("Custos", "NOVA00", "Custo (R$)"), ("Valores fixados", "Distribuição", "Valor")),
    ):
        assert f"aba {name}, célula {sheet.row(name, key)[header].coordinate}" in result.said
    assert "opções: T, D, nenhum" in result.said and "Escreva" not in result.said
    assert not re.search(r"\b(none|is|the|generation-2020|depreciation_rate)\b", result.said)
    assert result.code == 1 and not contents(project.folder.inputs)


def test_an_older_worksheet_is_taken_where_it_applies_and_says_what_is_new(project, sheet):
    renamed = {"NOVA03": {"code": "NOVO99"}, "NOVA01": {"spread": 9.5}}
    project.spoil(REGISTER, lambda row: row | renamed.get(row["code"], {}))
    sheet.fill("Ressalvas", "odd_debentures", {"Justificativa": "Era 9%"})
    said = add(project, sheet.decide("NOVA03", "nenhum").decide("NOVA00", "nenhum")).said
    assert "NOVA03 já não se aplica" in said and "as linhas de NOVO99" in said
    assert "Ressalvas: mudaram depois de gerado este arquivo as linhas de odd_debentures" in said
    assert "IMPEDITIVA (odd_debentures)" in said
    assert [row["code"] for row in project.sql("FROM sample_decisions")] == ["NOVA00"]


def test_a_decision_is_taken_back_by_a_word_and_not_by_a_blank(delivered, tmp_path):
    project = delivered.copy(tmp_path / "data")
    project.ok("worksheet", 2027, "--out", tmp_path / "new.xlsx")
    sheet = Worksheet(tmp_path / "new.xlsx").decide("NOVA02", "desfazer")
    said = add(project, sheet.fill("Custos", "NOVA04", {"Custo (R$)": None})).said
    assert "NOVA02: desfeito" in said and "não muda nada para NOVA04" in said
    assert [row["code"] for row in project.sql("FROM sample_decisions")] == ["NOVA11"]


def test_withdrawing_undoes_the_whole_delivery(written, delivered, tmp_path):
    project = delivered.copy(tmp_path / "data")
    identifier = re.search(r"Snapshot (\w+)", (project.root / "said").read_text())[1]
    project.ok("withdraw", identifier, "--reason", "wrong file")
    project.calculate()
    for method in ("generation-2020", DISTRIBUTION):
        assert project.rate(2027, method) == written.rate(2027, method)
    assert not project.sql("FROM justifications") and not project.sql("FROM overrides")


@pytest.mark.slow
def test_a_justification_seals_with_no_flag_and_goes_into_the_seal(delivered, tmp_path):
    project = delivered.copy(tmp_path / "data")
    assert "Accepted odd_debentures: Confere com a escritura" in project.ok("dispatch", 2027).out
    assert project.ok("status", "--year", 2027).out.endswith("Next: wacc verify 2027\n")


def test_a_justification_lasts_into_a_later_year_and_covers_no_other_row(new_february):
    def doubled(*firms):
        return lambda r: (
            r | {"net_debt": 20_000}
            if r["ticker"] in firms and str(r["date"]) == "2025-03-31"
            else r
        )

    def justified(year):
        query = f"FROM findings WHERE code = 'odd_leverage' AND year = {year}"
        return {(row["blocking"], row["justified"]) for row in project.calculate().sql(query)}

    project = new_february.forget("sec").next_february()
    project.spoil("inputs/leverage.csv", doubled("AEE", "ED", "FE", "D"), 2028).calculate()
    keys = project.sql("SELECT DISTINCT row_key FROM finding_rows WHERE code = 'odd_leverage'")
    rows = (f"odd_leverage,{row['row_key']},true" for row in keys)
    project.table("justifications", "code,row_key,reason", *rows)
    assert len(keys) == 4 and justified(2028) == {(True, True)}
    project.spoil("inputs/leverage.csv", doubled("AEE", "ED", "FE", "D", "ES"), 2028)
    assert justified(2028) == {(True, False)}


def test_work_that_was_never_added_is_not_overwritten(project, sheet):
    path = sheet.decide("NOVA00", "D").save(project.root / "revisao-2027.xlsx")
    unsent = path.read_bytes()
    project.ok("worksheet", 2027, "--out", path)
    assert (project.root / "revisao-2027-anterior-1.xlsx").read_bytes() == unsent


def test_it_survives_libreoffice(require, project, sheet, tmp_path):
    require(shutil.which("soffice"), "LibreOffice is not installed")
    path = sheet.decide("NOVA00", "nenhum").save(tmp_path / "filled.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "saved", path]
    subprocess.run(["soffice", profile, *convert], check=True, capture_output=True)
    said = project.ok("add", "worksheet", tmp_path / "saved/filled.xlsx").out
    assert re.findall(r"\n  - [^,:]*, (\w+: \w+)", said) == ["NOVA00: fora"]
