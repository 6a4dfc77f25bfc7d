"""The documents say what the calculation did, in ANEEL's own voice."""

import io
import re
from datetime import date
from statistics import fmean

import docx
import numpy as np
import openpyxl
import pytest
from pytest import approx

from tests.support.harness import DISTRIBUTION, METHOD, sampled
from tests.support.revisions import ANCHOR, RECIPES, RULE_VALUES, revision
from tests.support.synthetic import OVERRIDES_HEADER
from tests.support.word import text_of
from tests.support.worksheet import Worksheet
from transforms import catalog, rules
from warehouse.report import documents, drafts, note_tables
from warehouse.report import terms as pt
from warehouse.report.content import SegmentReport

pytestmark = pytest.mark.slow

RATES = ("wacc_after_tax", "wacc_before_tax")
NOT_ANEELS_WORDS = (
    r"\[|analista|não informado|por confirmar|fonte secundária|Imprensa|analogia|reconstruído|"
    r"[Ss]upost[oa]|selad[oa]|[+-]0,00 pb|só a SEC|wacc "
)


def written(project, year):
    """The note and the annex, as Word files."""
    database = project.calculate()._database.of_year(year)
    decision = drafts.decision_of(database, year, granted=None)
    files = documents.note(decision, None), documents.annex(decision.segments)
    return [io.BytesIO(each) for each in files]


def number(text):
    return float(text.rstrip("%").replace(",", ".")) / (100 if text.endswith("%") else 1)


def rates_from(note):
    """As a reader would, from each segment's table of symbols and the formulas under it."""
    parts, rates = [*docx.Document(note).iter_inner_content()], []
    for n, part in enumerate(parts):
        if not hasattr(part, "rows") or part.cell(0, 0).text != "Símbolo":
            continue
        header, *rows = ([cell.text for cell in row.cells] for row in part.rows)
        yearly = {row[0]: dict(zip(header[2:], row[2:], strict=True)) for row in rows}
        known = {}
        for name, text in (line.split(" = ") for line in parts[n + 2].text.split("\n")):
            ends = [*map(int, re.findall(r"\b20\d\d\b", text))]
            years = [str(year) for year in range(ends[0], ends[-1] + 1)] if ends else []
            if pair := re.match(r"covariância populacional de (\w+) e (\w+)", text):
                both = [[number(yearly[each][year]) for year in years] for each in pair.groups()]
                known[name] = np.cov(both, bias=True)[0, 1]
            elif re.match("(média|valor) de", text):
                known[name] = fmean(number(yearly[name][year]) for year in years)
            elif re.fullmatch(r"-?[\d,]+%?", text):
                known[name] = number(text)
            else:
                known[name] = eval(text.replace("×", "*").replace("−", "-"), {}, known)
        rates.append([known["WACC"], known["WACCa"]])
    return rates


def check_the_arithmetic(project, note, year):
    ours = [[project.rate(year, each)[name] for name in RATES] for each in (METHOD, DISTRIBUTION)]
    for (after, before), own in zip(rates_from(note), ours, strict=True):
        assert [after, before] == approx(own, abs=5e-7)
        printed = (pt.figure(RATES[0], each) for each in (after, before))
        assert "{} ao ano depois de impostos e {} ao ano antes".format(*printed) in text_of(note)


def test_a_reader_gets_both_rates_from_the_note_alone(dispatched):
    note = dispatched.folder.reports / "dispatch/2027/nota-tecnica-2027.docx"
    check_the_arithmetic(dispatched, note, 2027)


def test_a_reader_gets_them_under_every_new_recipe_too(year_after, tmp_path):
    project = year_after.copy(tmp_path / "data").append("rules", *revision(RECIPES, restates="yes"))
    note, _ = written(project, 2028)
    check_the_arithmetic(project, note, 2028)
    assert "Houve recálculo de 2023, 2024, 2025 e 2026" in text_of(note)
    assert "é o piso, pois a média das empresas é" in text_of(note)
    moved = project.rate(2028)["rate"] - year_after.rate(2028)["rate"]
    assert f"de impostos em {pt.basis_points(moved)} em geração" in text_of(note)
    assert "lido literalmente" not in text_of(note)


@pytest.mark.parametrize("name", sampled(RULE_VALUES, 2))
def test_a_revised_rule_replaces_its_sentence(year_after, tmp_path, name):
    settings = ANCHOR if name in ANCHOR else {name: RULE_VALUES[name]}
    project = year_after.copy(tmp_path / "data").append("rules", *revision(settings))
    method = catalog.method_named(METHOD)
    old = rules.setting_of(rules.in_force(rules.dated_rules(method, []), name, 2027))
    new = rules.rules()[name].read(str(RULE_VALUES[name]))
    files = written(project, 2028)
    check_the_arithmetic(project, files[0], 2028)
    for text in map(text_of, files):
        assert re.search(rf"{re.escape(pt.rule_sentence(name, new))}.*\nREN 1/2027", text)
        assert pt.rule_sentence(name, old)[1:] not in text and "v2.1 C" not in text


def test_segments_with_other_numbers_of_years_share_the_documents(year_after, tmp_path):
    table = revision({"averaged_years": 7}, segment="T")
    project = year_after.copy(tmp_path / "data").append("rules", *table)
    note, annex = written(project, 2028)
    check_the_arithmetic(project, note, 2028)
    assert "Distribuição: o custo de capital próprio toma a média de 5" in text_of(annex)


@pytest.mark.parametrize(
    ("override", "says", "does_not_say"),
    sampled(
        [
            ("reference,2026,risk_free,5.5%", "foi fixado em 5,50%", "janela da taxa livre"),
            ("reference,2026,market_premium,7%", "foi fixado em 7,00%", "toda a série"),
            ("reference,2026,unlevered_beta,0.4", "foi fixado em 0,4000", "APÊNDICE A"),
            ("reference,2026,issuance_cost,0.5%", "foi fixado em 0,50%", "custo anual ="),
            ("reference,2026,debenture_yield,6%", "foi fixado em 6,00%", "de emissão: Geração"),
            (
                "application,2027,beta,0.6",
                "adota-se diretamente 0,6000",
                "\nβ = média de 2022 a 2026\nPRM = média de 2022 a 2026\nDeb",
            ),
            (
                "reference,2026,debt_to_ebitda,2.5",
                "2,5 vezes o EBITDA",
                "v2.1 C, §7b\nA taxa livre",
            ),
            ("application,2027,tax_rate,30%", "porém, adota-se 30%", "T = valor de"),
        ],
        2,
    ),
)
def test_a_figure_that_was_set_is_told_as_set(confirmed, tmp_path, override, says, does_not_say):
    project = confirmed.copy(tmp_path / "data")
    project.append(
        "overrides", "method,basis,year,parameter,value,reason", f"{METHOD},{override},REN 5"
    )
    note, annex = written(project, 2027)
    check_the_arithmetic(project, note, 2027)
    assert says in text_of(note) and does_not_say not in text_of(note)
    assert "REN 5" in text_of(note) and "REN 5" in text_of(annex)


def test_published_figures_are_not_told_as_calculated(offline):
    report = SegmentReport(offline.calculate()._database, catalog.method_named(METHOD), 2026)
    text = text_of(io.BytesIO(documents.annex([report])))
    assert "publicado pela ANEEL" in text and "A janela d" not in text


def test_what_we_derived_is_not_given_as_settled(dispatched):
    text = text_of(dispatched.root / "publications/dispatch/2027/r1/anexo-2027.docx")
    transmission, distribution = text.split("Parâmetros por ano de referência: Distribuição")
    assert "Valor derivado" in distribution and "Valor derivado" not in transmission


def test_each_departure_has_the_effect_of_following_the_text(dispatched):
    text = text_of(dispatched.folder.reports / "dispatch/2027/nota-tecnica-2027.docx")
    for paragraph, name in zip(("§7c", "§12a", "§21a"), rules.READINGS, strict=True):
        (row,) = dispatched.json("whatif", 2027, "--set", f"{name}=literal")[-1:]
        effect = pt.basis_points(row["rate"] - dispatched.rate(2027)["rate"])
        assert re.search(rf"O {paragraph}, lido.*{re.escape(effect)} em geração", text)


def test_the_sealed_annex_has_only_aneels_words(dispatched):
    seal = dispatched.root / "publications/dispatch/2027/r1"
    text = text_of(seal / "anexo-2027.docx")
    assert not re.findall(NOT_ANEELS_WORDS, text) and "Decisão sobre NOVA06" in text
    book = openpyxl.load_workbook(seal / "memoria-de-calculo-publica-2027.xlsx")
    items = [str(cell.value) for cell in book["Decisões"]["A"]]
    assert any(item.startswith("Alavancagem de") for item in items) and "Alavancagem de" not in text


def test_last_years_act_is_a_blank_until_the_worksheet_gives_it(confirmed, tmp_path):
    project = confirmed.copy(tmp_path / "data")
    assert "de 2026 é [número e data do ato]" in text_of(written(project, 2027)[0])
    project.ok("worksheet", 2027, "--out", tmp_path)
    sheet = Worksheet(tmp_path / "revisao-2027.xlsx")
    for segment, after in (("transmissão", 8), ("distribuição", 8.12)):
        rates = {"Depois de impostos (%)": after, "Antes de impostos (%)": round(after / 0.66, 2)}
        sheet.fill("Atos", segment, {"Ato": "Despacho 9/2026", "Início": date(2026, 3, 2)} | rates)
    project.put("worksheet", "revisao.xlsx", sheet.content)
    note, annex = map(text_of, written(project, 2027))
    assert note.count("de 2026 é Despacho 9/2026") == 2 and "[taxa]" not in note
    assert "02/03/2026 a 28/02/2027" in note and "8,00%\n8,12%\nDespacho 9/2026" in annex
    sheet.fill("Atos", "transmissão", {"Ato": "Despacho 10/2026"})
    assert "já consta o Despacho 9/2026" in project.add("worksheet", "r.xlsx", sheet.content).err


def test_a_rectification_with_no_recorded_act_is_a_blank(dispatched, tmp_path):
    project = dispatched.copy(tmp_path / "data")
    first = pt.as_printed(project.rate(2027)["rate"])
    header = "segment,application_year,act,wacc_after_tax,wacc_before_tax,valid_from,valid_to"
    project.append("acts", header, f"transmission,2027,Despacho 5,{first},,2027-03-01,2028-02-29")
    project.append("overrides", OVERRIDES_HEADER, f"{METHOD},reference,2026,tax_rate,33%,Lei 1")
    project.ok("dispatch", 2027, "--rectify", "recurso", "--from", "2027-06-15")
    rows = project.calculate()._database.ask("earlier_acts", segment="transmission", year=2028)
    assert [(row["act"], str(row["valid_to"]), row["wacc_after_tax"]) for row in rows] == [
        ("Despacho 5", "2027-06-14", first),
        (None, "2028-02-29", pt.as_printed(project.rate(2027)["rate"])),
    ]


def test_the_betas_fall_is_told_from_the_weeks_that_left(real):
    database = real.calculate()._database
    report = SegmentReport(database, catalog.method_named(METHOD), 2026)
    *_, move = note_tables.beta_moves(report)
    weeks = move["weeks"]
    assert (move["year"], weeks["leaving"], weeks["last_day"]) == (2025, 52, date(2020, 9, 25))
    assert weeks["old_beta"] == approx(real.parameter("unlevered_beta", 2024)["value"], abs=1e-9)
    assert weeks["new_beta"] == approx(real.parameter("unlevered_beta", 2025)["value"], abs=0.02)
    assert all(date(2020, 2, 1) < day < date(2020, 5, 1) for day in weeks["heaviest"])


def test_the_outlooks_paper_has_the_commands_figures(dispatched, tmp_path):
    asked = ("outlook", "--years", 3, "--set", "risk_free=6%")
    dispatched.ok(*asked, "--out", tmp_path / "perspectiva.docx")
    text = text_of(tmp_path / "perspectiva.docx")
    for row in dispatched.json(*asked):
        rates = (pt.figure(name, row[name]) for name in RATES)
        assert "\n".join([str(row["application_year"]), *rates]) in text
    assert "Taxa Livre de Risco: 6,00%" in text and not re.search(r"\b(the|in|of)\b", text)
