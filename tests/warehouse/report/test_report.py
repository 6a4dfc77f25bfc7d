"""The annex, the workbook and the page."""

import csv
import json
import re

import docx
import openpyxl
import pytest
from pytest import approx

from tests.support.harness import BP, DISTRIBUTION, METHOD, own_samples
from tests.support.synthetic import BETAS, DEBENTURES_HEADER, HOLDER

HOSTILE = ("=1+1", "<script>alert(1)</script>")


def report(project, year, out, method=METHOD):
    project.ok("report", year, "--out", out, "--method", method)
    return out


@pytest.fixture(scope="module", autouse=True)
def with_charts(draw_chart):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("warehouse.report.drawing.svg", draw_chart)
        yield


@pytest.fixture(scope="module")
@own_samples()
def full(built, tmp_path_factory):
    """Every kind of input that the workbook has a formula for, and text that must stay text."""
    project = built.copy(tmp_path_factory.mktemp("full") / "data")
    project.table(
        "debentures",
        f"{DEBENTURES_HEADER},real_yield_pct",
        f"EEEE11,{HOSTILE[0]},{HOLDER},2022-06-15,2030-06-15,IPCA,,7,no,",
        f"EEEE12,{HOSTILE[1]},{HOLDER},2022-06-15,2030-06-15,DI,100,1,no,6.5",
    )
    project.table("issuance_costs", "code,amount,cost", "AAAA11,1000,20", "BBBB11,1000,30")
    project.table(
        "utilities",
        "ticker,year,td_share_pct",
        *(f"{t},2020,{45 + 4 * n}" for n, t in enumerate(BETAS)),
    )
    project.override(f"reference,2023,risk_free,5%,{HOSTILE[1]}").build()
    return project, report(project, 2026, project.root / "out")


def workbook(out, **options):
    return openpyxl.load_workbook(next(out.glob("*.xlsx")), **options)


def row_of(sheet, label):
    return next(row for row in sheet.iter_rows() if row[0].value == label)


def rate_in(book):
    return row_of(book["Resultado"], "Real, depois de impostos")[1].value


def annex_text(out):
    document = docx.Document(next(out.glob("*.docx")))
    rows = ("|".join(c.text for c in row.cells) for table in document.tables for row in table.rows)
    return "\n".join([*(paragraph.text for paragraph in document.paragraphs), *rows])


def page_text(out):
    return next(out.glob("*.html")).read_text(encoding="utf-8")


def assert_recalculates(recalculate, out, rate):
    formulas, cached = workbook(out), workbook(out, data_only=True)
    cells = [
        (s.title, c.coordinate) for s in formulas for r in s.rows for c in r if c.data_type == "f"
    ]
    fresh = recalculate(formulas)
    assert rate_in(fresh) == approx(rate, abs=0.01 * BP)
    assert len(cells) > 5000
    assert [fresh[s][c].value for s, c in cells] == approx(
        [cached[s][c].value for s, c in cells], abs=1e-9
    )


def test_libreoffice_recalculates_every_formula_to_the_warehouses_figure(full, recalculate):
    project, out = full
    assert_recalculates(recalculate, out, project.rate()["wacc_after_tax"])


@pytest.mark.parametrize(("year", "method"), [(2018, METHOD), (2026, METHOD), (2026, DISTRIBUTION)])
def test_libreoffice_recalculates_the_real_workbook(real, recalculate, tmp_path, year, method):
    out = report(real, year, tmp_path, method)
    assert_recalculates(recalculate, out, real.rate(year, method)["wacc_after_tax"])
    assert "consolidados, que não são reabertos" in annex_text(out)
    assert ("Prêmio de Risco da Atividade" in annex_text(out)) == (method == DISTRIBUTION)
    assert ("Perspectiva" in page_text(out)) == (year == 2026)


def test_changing_a_debentures_yield_moves_the_rate_as_the_pipeline_would(
    full, recalculate, tmp_path
):
    project, out = full
    book = workbook(out)
    row_of(book["Debêntures"], "EEEE11")[6].value = 0.09
    changed = project.copy(tmp_path / "data")
    table = changed.folder.inputs / "debentures.csv"
    table.write_text(table.read_text().replace("IPCA,,7,", "IPCA,,9,"))
    expected = changed.build().rate()["wacc_after_tax"]
    assert rate_in(recalculate(book)) == approx(expected, abs=0.01 * BP)
    assert expected - project.rate()["wacc_after_tax"] > BP


def test_the_annex_has_the_regulations_labels_and_decimal_commas(full):
    project, out = full
    text = annex_text(out)
    assert f"Real, depois de impostos|{project.rate()['rate']:.2%}".replace(".", ",") in text
    for expected in ("Prêmio de Risco do negócio e financeiro", "jan/2016 a", "Tesouro Direto"):
        assert expected in text
    assert "5,00% (b)" in text and "(b) Valor fixado por decisão" in text


def test_a_blocking_finding_shades_its_figure_in_every_file(full):
    out = full[1]
    assert "impeditiva" in annex_text(out) and "sob ressalva" in annex_text(out)
    assert re.search(r'Debêntures</td><td class="figure flagged"', page_text(out))
    assert row_of(workbook(out)["Resultado"], "Debêntures")[1].fill.fgColor.rgb == "FFFFF0C2"
    assert "small_register" in json.loads((out / "rates.json").read_bytes())[0]["blocking"]


def test_the_page_has_its_charts_and_fetches_nothing(full):
    page = page_text(full[1])
    assert page.count("<svg") >= 8
    assert not re.search(r"""(src|href)=["'](?!#|data:)|url\((?!#)|@import""", page)


def test_users_text_stays_text_in_every_output(full):
    project, out = full
    issuers = [row_of(workbook(out)["Debêntures"], code)[1] for code in ("EEEE11", "EEEE12")]
    assert [(cell.value, cell.data_type) for cell in issuers] == [(text, "s") for text in HOSTILE]
    assert "<script" not in page_text(out) and "&lt;script&gt;" in page_text(out)
    assert HOSTILE[1] in annex_text(out)
    query = "SELECT issuer FROM debentures WHERE code = 'EEEE11'"
    assert project.ok("sql", query, "--format", "csv").out == "issuer\n'=1+1\n"


def test_the_rates_files_hold_the_warehouses_row_and_name_the_anchor(full):
    project, out = full
    (as_json,) = json.loads((out / "rates.json").read_bytes())
    (as_csv,) = csv.DictReader((out / "rates.csv").read_text(encoding="utf-8").splitlines())
    assert project.rate().items() <= as_json.items()
    assert float(as_csv["wacc_after_tax"]) == as_json["wacc_after_tax"]
    assert as_json["not_computed"] == "risk_free: override"
    for text in (as_json["note"], annex_text(out), page_text(out)):
        assert "média apurada até" in text


@pytest.mark.parametrize(
    ("source", "year", "status", "mark"),
    [
        ("offline", 2019, "from_published", "NÃO CALCULADA"),
        ("built", 2027, "provisional", "PROVISÓRIA"),
    ],
)
def test_what_is_not_computed_is_marked_in_each_file(request, tmp_path, source, year, status, mark):
    out = report(request.getfixturevalue(source), year, tmp_path)
    assert mark in annex_text(out) and mark in page_text(out)
    assert all(mark in sheet["A3"].value for sheet in workbook(out))
    assert all(status in (out / name).read_text() for name in ("rates.json", "rates.csv"))
