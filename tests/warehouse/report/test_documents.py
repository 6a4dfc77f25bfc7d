"""The despacho, the technical note, the annex and the files for the tariff model."""

import json
import re
from datetime import date, timedelta
from itertools import pairwise

import docx
import openpyxl
import pandas as pd
import pytest
from docx.enum.text import WD_COLOR_INDEX
from docx.shared import Pt
from hypothesis import given as for_all
from hypothesis import strategies
from pytest import approx

from tests.support.faults import REGISTER, changing, override
from tests.support.given import rows
from tests.support.harness import DISTRIBUTION, METHOD, Project
from tests.support.synthetic import lines
from tests.support.word import text_of
from tests.support.worksheet import Worksheet
from transforms import catalog, schedule
from transforms.formatting import ENGLISH, PORTUGUESE
from warehouse import output
from warehouse.report import terms as pt

BOTH = (METHOD, DISTRIBUTION)
RATES = ("wacc_after_tax", "wacc_before_tax")


def draft(project, name, year=2027):
    return project.folder.reports / f"dispatch/{year}/{name}-{year}.docx"


def annex(project, revision="2027/r1"):
    return next((project.folder.publications / "dispatch" / revision).glob("anexo-*.docx"))


def highlighted(path):
    runs = (run for paragraph in docx.Document(path).paragraphs for run in paragraph.runs)
    return [run.text for run in runs if run.font.highlight_color == WD_COLOR_INDEX.YELLOW]


def test_the_despacho_gives_both_rates_the_whole_seal_and_blanks_for_a_person(dispatched):
    text = text_of(draft(dispatched, "despacho"))
    for row in dispatched.sql("FROM rate_by_year WHERE application_year = 2027"):
        after, before = (pt.figure(name, row[name]) for name in RATES)
        assert f"{after} ao ano depois de impostos e {before} ao ano antes" in text
        assert len(row["seal"]) == 64 and row["seal"] in text
    blanks = " ".join(highlighted(draft(dispatched, "despacho")))
    assert "48500.nnnnnn" in blanks and "1º de março de 2027 a 29 de fevereiro de 2028" in blanks


def test_the_change_is_told_from_the_figures_in_force(dispatched):
    reasons = {
        r["name"]: r for r in dispatched.json("diff", 2026, 2027) if r["kind"] == "component"
    }
    assert re.search(r"2021 \(.*\) leaves the mean and 2026 \(", reasons["beta"]["detail"])
    (settled,) = dispatched.sql(
        f"FROM settled_parameters WHERE (method, reference_year, parameter) = ('{METHOD}', 2025, "
        "'issuance_cost')"
    )
    assert reasons["issuance_cost"]["before"] == settled["value"]
    change = dispatched.rate(2027)["rate"] - 0.08
    assert sum(row["effect"] for row in reasons.values()) == approx(change, abs=1e-6)
    page = (annex(dispatched).parent / "relatorio-2027.html").read_text("utf-8")
    largest = re.search(r"a\) (.*: passa de .*)", text_of(draft(dispatched, "nota-tecnica")))[1]
    assert "Sai da média o valor de 2021" in page and largest in page


def test_sealed_files_state_the_decision_and_nothing_else(dispatched):
    seal = annex(dispatched).parent
    texts = [text_of(annex(dispatched)), *(p.read_text("utf-8") for p in seal.glob("*.html"))]
    for text in texts:
        assert not re.search(r"\b2028\b|wacc [a-z]+ |recálculo|[Ss]upost", text)
    assert "Taxa do ano de aplicação 2026" not in texts[0] and "\nconsolidado\n" not in texts[0]
    assert not any(p.text for p in docx.Document(annex(dispatched)).sections[0].header.paragraphs)


def test_every_rate_for_a_program_says_whether_it_is_in_force(dispatched, february):
    def standing(project, year):
        (row,) = project.json("show", year)
        return row["standing"], row["in_force_wacc_before_tax"], row["in_force_is_second_hand"]

    assert standing(february, 2026) == ("recomputation", 0.1211, True)
    assert standing(february, 2027) == ("draft", None, None)
    assert standing(dispatched, 2027)[::2] == ("in_force", False)
    sealed = json.loads((annex(dispatched).parent / "rates.json").read_bytes())
    assert [row["standing"] for row in sealed] == ["in_force"] * 2


def test_the_exports_hold_only_the_rates_in_force(dispatched, february):
    def exported(project):
        listed = json.loads((project.folder.exports / "rates-in-force.json").read_bytes())
        assert len(pd.read_csv(project.folder.exports / "rates-in-force.csv")) == len(listed)
        return [row for row in listed if row["application_year"] == 2027]

    assert not exported(february)
    first = exported(dispatched)[0]
    assert (first["valid_from"], first["valid_to"]) == ("2027-03-01", "2028-02-29")
    assert first["period_is_assumed"] and first["wacc_after_tax"] == round(
        dispatched.rate(2027)["rate"], 4
    )
    for view in ("rate_by_year", "parameters_by_year", "market_series"):
        assert len(pd.read_parquet(dispatched.folder.exports / f"{view}.parquet"))


@pytest.mark.parametrize("confirmed_years", [(), (2026,), (2025, 2027), (2024, 2029)])
def test_periods_leave_no_gap_and_do_not_overlap(confirmed_years):
    periods = [(y, date(y, 3, 12), date(y + 1, 4, 2)) for y in confirmed_years]
    years = rows("application_year", *zip(range(2024, 2030)), segment="transmission")
    found = [*schedule.periods([], rows("year valid_from valid_to", *periods), years)]
    assert all(a["valid_to"] + timedelta(1) == b["valid_from"] for a, b in pairwise(found))
    assert (
        tuple(r["application_year"] for r in found if not r["period_is_assumed"]) == confirmed_years
    )


def test_two_confirmed_periods_must_meet(empty):
    periods = ("2026,2026-03-01,2027-02-28,x", "2027,2027-03-05,2028-02-29,x")
    table = lines("year,valid_from,valid_to,reason", *periods)
    assert "row 3" in empty.add("periods", "periods.csv", table).err


def test_a_half_rounds_up_everywhere():
    assert PORTUGUESE.figure(0.07125) == pt.figure("risk_free", 0.07125) == "7,13%"
    assert PORTUGUESE.format("{v:yield} {v:.2%}", v=0.07125) == "7,13% 7,13%"


@for_all(strategies.integers(-300_000, 300_000))
def test_findings_and_tables_round_alike(millionths):
    value = millionths / 1e6
    assert ENGLISH.figure(value) == output.figure("risk_free", value)
    assert ENGLISH.basis_points(value) == output.basis_points(value)


@pytest.fixture(scope="module")
def signed(confirmed, once):
    """Sealed on a letterhead, with every step and the period confirmed, after a withdrawn
    practice."""

    def play(root):
        project = confirmed.copy(root)
        project.ok("dispatch", 2027)
        project.ok("withdraw", "2027@r1", "--reason", "practice")
        edited = docx.Document(draft(project, "despacho"))
        edited.add_paragraph("Processo conferido.")
        edited.save(draft(project, "despacho"))
        letterhead = docx.Document()
        letterhead.sections[0].header.paragraphs[0].text = "Timbre da casa"
        letterhead.styles["Normal"].font.size = Pt(13)
        letterhead.styles["Heading 2"].delete()
        letterhead.add_paragraph("Texto do modelo")
        letterhead.save(project.folder.letterhead)
        project.ok("worksheet", 2027, "--out", root)
        sheet = Worksheet(root / "revisao-2027.xlsx")
        for number, row in enumerate(sheet.rows("Método")):
            row["Parágrafo"].value = f"PRORET 2.4, §{number + 7}"
        sheet.fill("Vigência", 2027, {"Início": date(2027, 3, 8), "Motivo": "Reunião"})
        project.put("worksheet", "revisao.xlsx", sheet.content)
        project.ok("dispatch", 2027)

    return Project(once("signed", play))


@pytest.mark.slow
def test_confirmed_steps_are_cited_and_stay_confirmed_without_their_table(signed, tmp_path):
    text = text_of(annex(signed, "2027/r2"))
    assert "PRORET 2.4, §14" in text and "conforme PRORET 2.4, §15" in text
    assert not re.search("reconstruído|analogia|por confirmar|Revisão 2", text)
    project = signed.copy(tmp_path / "data")
    (project.folder.inputs / "confirmations.xlsx").unlink()
    assert project.calculate().rate(2028, DISTRIBUTION)["caveat"] is None
    assert len(project.sql("FROM method_steps WHERE paragraph NOT NULL")) == sum(
        len(method.steps) for method in catalog.rolling_methods()
    )
    assert len(signed.json("verify", "2027@r2")) == 2


@pytest.mark.slow
def test_an_edited_draft_is_kept_and_every_word_file_takes_the_letterhead(signed):
    new = draft(signed, "despacho")
    assert "Processo conferido." in text_of(max(new.parent.glob(f"anteriores/*/{new.name}")))
    assert "vigência de 8 de março de 2027 a 29 de fevereiro de 2028," in text_of(new)
    for path in (new, draft(signed, "nota-tecnica"), annex(signed, "2027/r2")):
        document = docx.Document(path)
        assert document.sections[0].header.paragraphs[0].text == "Timbre da casa"
        assert document.styles["Normal"].font.size == Pt(13) and "do modelo" not in text_of(path)


@pytest.mark.slow
def test_a_rectification_says_so_and_gives_a_justification_once(dispatched, tmp_path):
    project = dispatched.copy(tmp_path / "data")
    project.spoil(REGISTER, changing(["NOVA09", "NOVA11"], spread=""))
    override(project, "reference,2026,tax_rate,30%").build()
    project.ok("dispatch", 2027, "--draft")
    assert "conhecido quando o cálculo for selado" in text_of(draft(project, "despacho"))
    codes = {code for method in BOTH for code in project.blocking(2027, method)}
    (finding,) = project.sql(
        f"FROM findings WHERE (method, year, code) = ('{DISTRIBUTION}', 2027, 'unusable_terms')"
    )
    accepting = (f"--accept={code}=emissão privada" for code in codes)
    said = project.ok("dispatch", 2027, "--rectify", "erro na alíquota", *accepting).said
    assert "dispatch/2027/publicar" in said
    assert "Retificar o Despacho" in text_of(draft(project, "despacho"))
    note = text_of(draft(project, "nota-tecnica"))
    assert "motivo: erro na alíquota." in note and "a partir de 1º de março de 2027" in note
    alone = dispatched.json("whatif", 2027, "--set", "tax_rate=30%")[-1]["rate"]
    effect = PORTUGUESE.effect(alone - dispatched.rate(2027)["rate"])
    assert re.search(rf"Impostos de 2026.*\n{re.escape(effect)}\n", note)
    text = text_of(annex(project, "2027/r2"))
    assert text.count("emissão privada") == text.count("A alíquota de impostos é 30%") == 1
    assert re.search("Abrange: NOVA(09|11)", text)
    seal = annex(project, "2027/r2").parent
    page = (seal / "relatorio-distribuicao-2027.html").read_text("utf-8")
    assert "Retifica a revisão anterior: erro na alíquota." in page
    effect = f"O efeito na taxa é de {PORTUGUESE.effect(finding['effect_this_year'])}."
    book = openpyxl.load_workbook(seal / "memoria-de-calculo-distribuicao-2027.xlsx")
    assert effect in page and any(effect in str(cell.value) for cell in book["Ressalvas"]["B"])
    assert book["Resultado"].column_dimensions["C"].hidden
