"""What people and their spreadsheet programs do to a worksheet. Nothing is ignored in silence."""

import random
import re
import tarfile
import zipfile
from datetime import datetime
from itertools import pairwise

import pytest

from ingest.errors import BadInput
from tests.support import synthetic
from tests.support.harness import ROOT
from tests.support.worksheet import HEADER_ROW, Worksheet
from warehouse.worksheet import layout, reading

SHARE = "Participação T&D (%)"


def read(sheet):
    return reading.read(sheet.content)


def answers(filled):
    entries = (entry for each in filled.entries.values() for entry in each if entry.is_edited)
    return {entry.key[0]: entry.values for entry in entries}


def add(project, sheet, name="filled.xlsx"):
    return project.call("add", "worksheet", sheet.save(project.root / name))


def test_as_it_was_written_it_is_untouched(sheet):
    assert read(sheet).is_untouched


def test_a_sheet_is_known_by_its_contents(sheet):
    copy = sheet.book.copy_worksheet(sheet.book["Empresas"])
    sheet.fill(copy.title, "ED", {SHARE: 80}).decide("NOVA00", "nenhum")
    sheet.book["Debêntures"].title = "conferidas"
    sheet.book.create_sheet("Custos meus")["A1"] = "um rascunho"
    filled = read(sheet)
    assert answers(filled) == {"ED": [0.8], "NOVA00": ["none", "motivo"]}
    assert filled.own_sheets == ["Custos meus"] and not filled.problems


def test_a_copy_without_the_hidden_column_is_refused_by_name(sheet):
    pasted = sheet.book.create_sheet("Plan1")
    for row in (["Ticker", SHARE], ["ED", 80]):
        pasted.append(row)
    assert (
        read(sheet).problems[0].startswith("aba Plan1, linha 1: ela tem as colunas da aba Empresas")
    )


@pytest.mark.parametrize(
    ("name", "key", "header", "value", "right_column"),
    [
        ("Custos", "NOVA04", "Já conhecido (R$)", 2e6, "Custo (R$)"),
        ("Valores fixados", "Distribuição", "Em lugar de", 0.041, "Valor"),
        ("Debêntures", "NOVA00", "Outra opção", "D", "Decisão"),
        ("Debêntures", "NOVA00", "Notas", "nenhum", "Decisão"),
    ],
)
def test_an_answer_in_the_wrong_column_is_refused(sheet, name, key, header, value, right_column):
    (problem,) = read(sheet.fill(name, key, {header: value})).problems
    assert f"aba {name}, célula {sheet.row(name, key)[header].coordinate}:" in problem
    assert f"na coluna {right_column}" in problem


def test_a_merged_decision_and_a_second_column_of_answers_are_refused(sheet):
    sheet.decide("NOVA01", "nenhum").book["Debêntures"].merge_cells("E6:E10")
    sheet.book["Empresas"].cell(HEADER_ROW, 15, SHARE)
    merged, repeated = read(sheet).problems
    assert "célula E6: a célula está mesclada até a linha 10" in merged and "célula O5" in repeated


def test_a_sort_of_some_columns_is_refused_and_one_of_all_that_show_is_taken(sheet, written):
    partly = sheet.fill("Empresas", "ED", {SHARE: 80}).sort("Empresas", 1, 2)
    assert "desfaça a ordenação" in read(partly).problems[0]
    whole = Worksheet(written.root / "revisao-2027.xlsx").fill("Empresas", "ED", {SHARE: 80})
    filled = read(whole.sort("Empresas", 1, 12))
    assert answers(filled) == {"ED": [0.8]} and not filled.problems


def test_a_pasted_line_break_is_decoded_in_every_table(sheet, empty):
    sheet.decide("NOVA00", "nenhum_x000D_\n", "uma_x000D_\nlinha")
    assert answers(read(sheet)) == {"NOVA00": ["none", "uma linha"]}
    table = sheet.book.create_sheet("tabela")
    for row in (["Código", "Decisão", "Motivo"], ["AAAA11", "T", "uma_x000D_\nlinha"]):
        table.append(row)
    for other in sheet.book.sheetnames[:-1]:
        del sheet.book[other]
    empty.put("sample_decisions", "d.xlsx", sheet.content).calculate()
    assert empty.sql("FROM sample_decisions")[0]["reason"] == "uma linha"
    table.append(["AAAA12"])
    table.merge_cells("B2:B3")
    assert "merged cell" in empty.add("sample_decisions", "d.xlsx", sheet.content).said


@pytest.mark.parametrize(
    ("part", "content", "kind"),
    [
        ("content.xml", "", "OpenDocument"),
        ("xl/workbook.bin", "", "Excel Binary"),
        ("xl/workbook.xml", '<w xmlns="http://purl.oclc.org/ooxml/x"/>', "Strict Open XML"),
    ],
)
def test_another_format_is_told_to_be_saved_as_xlsx(empty, part, content, kind):
    file = synthetic.zipped(part, content)
    with pytest.raises(BadInput, match=f"salvo como {kind}.*Salvar como"):
        reading.read(file)
    assert f"saved as {kind}" in empty.add("issuance_costs", "c.xlsx", file).said


def test_the_sheets_own_headers_serve_in_a_table(empty):
    empty.table("issuance_costs", "Código;Valor emitido;Custo (R$)", "AAAA11;100;1")
    assert empty.calculate().sql("FROM issuance_costs")[0]["amount"] == 100


def test_a_reason_alone_and_a_series_with_no_rate_are_refused(project, sheet):
    sheet.decide("NOVA00", None, "fora, por ser ponte").decide("NOVA11", "D")
    sheet.fill("Custos", "NOVA04", {"Valor emitido": 2e6})
    said = add(project, sheet).said
    assert "Motivo foi preenchido, mas falta Decisão para NOVA00" in said
    assert "Valor emitido foi preenchido, mas falta Custo (R$) para NOVA04" in said
    assert "não traz a taxa, o índice ou o vencimento de NOVA11" in said


def test_a_deleted_series_still_counts_and_notes_outlive_a_new_worksheet(project, sheet):
    sheet.fill("Debêntures", "NOVA00", {"Notas": "ver a escritura"})
    sheet.book["Debêntures"].delete_rows(sheet.row("Debêntures", "NOVA03")["Código"].row)
    said = add(project, sheet, "revisao-2027.xlsx").said
    assert (
        "NOVA03. Excluir a linha não tira a série da amostra" in said and "escreva nenhum" in said
    )
    assert "Anotações suas, que não entram no cálculo: aba Debêntures, célula N" in said
    project.ok("worksheet", 2027, "--out", project.root)
    assert (project.root / "revisao-2027-anterior-1.xlsx").exists()


@pytest.mark.slow
def test_two_people_share_one_worksheet(project, written):
    def copy():
        return Worksheet(written.root / "revisao-2027.xlsx")

    def decided():
        return {row["code"]: row["segment"] for row in project.sql("FROM sample_decisions")}

    first = copy().decide("NOVA00", "nenhum", "ponte").decide("NOVA03", "nenhum")
    add(project, first)
    said = add(project, copy().decide("NOVA00", "T", "conferida")).said
    assert (
        "para NOVA00, conta na transmissão (conferida) substitui fora das amostras (ponte)" in said
    )
    assert "1 linha(s) que este arquivo não alterou: NOVA03" in said
    said = add(project, first.decide("NOVA04", "D")).said
    assert (
        "repete fora das amostras (ponte), que já foi entregue e depois trocado por "
        "conta na transmissão (conferida)"
    ) in said
    assert decided() == {"NOVA00": "T", "NOVA03": "none", "NOVA04": "D"}
    project.ok("worksheet", 2027, "--out", project.root / "new.xlsx")
    add(project, Worksheet(project.root / "new.xlsx").decide("NOVA00", "nenhum", "ponte"))
    assert decided()["NOVA00"] == "none"


def test_the_summary_tells_what_is_required_from_what_is_optional(sheet):
    texts = [row[0].value for row in sheet.book["Resumo"].iter_rows() if row[0].value]
    starts = [
        n for n, text in enumerate(texts) if text.startswith(("Obrigat", "Opcional", "Depois"))
    ]
    required, optional = (" ".join(texts[a:b]) for a, b in pairwise(starts))
    assert required.count("Quota de reintegração") == 1 and "Custos" not in required
    tasks = re.split(r"(?=Debêntures:|Custos:|Empresas:)", optional)[1:]
    assert len(tasks) >= 3 and all(re.search(r"\d,\d\d pb", task) for task in tasks)
    assert "a própria ANEEL só tem o de 30 emissões" in optional


def test_sorting_keeps_notes_beside_their_rows_and_clips_no_text(sheet, written):
    for page in layout.PAGES:
        tab = sheet.book[page.name]
        notes = next(cell for cell in tab[HEADER_ROW] if cell.value == "Notas")
        assert notes.column < tab[tab.auto_filter.ref][0][-1].column
    with zipfile.ZipFile(written.root / "revisao-2027.xlsx") as parts:
        markup = parts.read("xl/worksheets/sheet2.xml")
    assert b' ht="' in markup and b"customHeight" not in markup
    assert sheet.row("Debêntures", "NOVA05")["Condições"].value == "99,61% do DI"
    assert "NOVA11" not in [row["Código"].value for row in sheet.rows("Custos")]


def test_an_ordinary_cost_of_a_short_series_is_not_doubted(given):
    rate = {"method": "generation-2020", "reference_year": 2026}
    costs = [rate | {"code": str(k), "cost_share": k, "yearly_cost": 2 * k} for k in (0.015, 0.03)]
    checked = [rate | {"application_year": 2027, "is_last": True, "parameter": "issuance_cost"}]
    odd = given("odd_costs", issuance_cost_sample=costs, checked_figures=checked)
    assert [row["member"] for row in odd] == ["0.03"]


@pytest.fixture
def of_format_3(tmp_path):
    with tarfile.open(ROOT / "tests/release/format-3.tar.xz") as archive:
        (tmp_path / "old.xlsx").write_bytes(archive.extractfile("data/revisao-2027.xlsx").read())
    return Worksheet(tmp_path / "old.xlsx")


def test_a_worksheet_of_format_3_is_refused_and_kept(of_format_3, project):
    sheet = of_format_3.fill("Empresas", "ED", {SHARE: 80})
    refusal = add(project, sheet, "revisao-2027.xlsx")
    assert refusal.code and "Gere outra planilha" in refusal.said
    project.ok("worksheet", 2027, "--out", project.root)
    kept = Worksheet(project.root / "revisao-2027-anterior-1.xlsx")
    assert kept.row("Empresas", "ED")[SHARE].value == 80


TYPED = ["nenhum", "T", "desfazer", "ver depois", "-", "=A1", 80, 0.041, 2e6, datetime(2026, 3, 2)]


@pytest.mark.parametrize("seed", range(12))
def test_a_value_typed_into_any_cell_is_never_ignored_in_silence(written, seed):
    """It is an answer, or its row or its address is reported."""
    chance, sheet = random.Random(seed), Worksheet(written.root / "revisao-2027.xlsx")
    tab = sheet.book.worksheets[seed % len(sheet.book.worksheets)]
    rows, columns = tab.max_row + 2, tab.max_column + 2
    for _ in range(12):
        cell = tab.cell(chance.randint(1, rows), chance.randint(1, columns))
        before, value = cell.value, chance.choice(TYPED)
        if type(cell).__name__ == "MergedCell" or value == before:
            continue
        cell.value = value
        filled = read(sheet)
        cell.value = before
        entries = (entry for each in filled.entries.values() for entry in each if entry.is_edited)
        answered = [address for entry in entries for address in entry.cells.values()]
        told = " ".join([*answered, *filled.problems, *filled.notes, *filled.erased])
        place = rf"aba {tab.title}(, célula {cell.coordinate}\b|, linha {cell.row}\b|: )"
        assert re.search(place, told), f"{value!r} in {cell.coordinate}: {told}"


def test_a_rules_year_may_be_typed_over_until_the_rule_is_delivered(project, sheet):
    year, label = "Primeiro ano de aplicação", "Estatística das debêntures"
    sheet.fill("Regras", label, {year: 2028, "Novo valor": "mediana", "Ato": "REN 1"})
    said = add(project, sheet).said
    assert "faltam neste arquivo" not in said and "Anotações suas" not in said
    assert "não muda nada" in add(project, sheet).said
    project.ok("worksheet", 2027, "--out", project.root / "again.xlsx")
    fresh = Worksheet(project.root / "again.xlsx").fill("Regras", label, {"Ato": "REN 2"})
    for file, moved_to in ((sheet, 2029), (sheet, 2027), (fresh, 2029)):
        refusal = add(project, file.fill("Regras", label, {year: moved_to}), "moved.xlsx")
        assert "desde 2028 já foi entregue, e seguiria valendo" in refusal.said
    assert [row["first_application_year"] for row in project.sql("FROM rules")] == [2028]


def test_a_value_that_was_delivered_from_a_spare_row_is_not_doubled_by_retyping(project, sheet):
    row = sheet.rows("Valores fixados")[-1]
    typed = {"Segmento": "D", "Parâmetro": "debenture_yield", "Valor": "6,1%", "Motivo": "NT 1"}
    for header, value in typed.items():
        row[header].value = value
    assert not add(project, sheet).code
    row["Segmento"].value = "T"
    assert "(Distribuição) já foi entregue" in add(project, sheet).said
    assert len(project.sql("FROM overrides WHERE parameter = 'debenture_yield'")) == 1


def test_a_delivery_is_behind_only_the_figures_that_its_rows_concern(project, sheet):
    sheet.decide("NOVA00", "nenhum")
    sheet.fill("Amostra do beta", "ED", {"Conta no beta": "não", "Motivo": "fusão"})
    assert not add(project, sheet).code
    project.put(
        "rules", "r.csv", b"rule,value,first_application_year,citation\nbeta_floor,0.1,2027,R"
    )
    query = (
        "FROM parameter_snapshots SEMI JOIN rules USING (snapshot_id) WHERE reference_year < 2027"
    )
    assert {(r["reference_year"], r["parameter"]) for r in project.sql(query)} == {
        (2026, "unlevered_beta")
    }
    behind = project.sql(
        "SELECT DISTINCT reference_year, parameter FROM parameter_snapshots "
        "JOIN snapshots USING (snapshot_id) WHERE subject = 'delivery'"
    )
    assert min(row["reference_year"] for row in behind) == 2026
    assert {"debenture_yield", "unlevered_beta"} <= {row["parameter"] for row in behind}


@pytest.mark.parametrize("page", layout.PAGES, ids=lambda page: page.table)
def test_a_lost_header_is_named(sheet, page):
    for other in {*sheet.book.sheetnames} - {page.name}:
        del sheet.book[other]
    for cell in sheet.book[page.name][HEADER_ROW]:
        if (header := cell.value) in page.headers.values():
            cell.value = None
            with pytest.raises(BadInput, match=re.escape(f"falta a coluna {header}.")):
                read(sheet)
            cell.value = header
