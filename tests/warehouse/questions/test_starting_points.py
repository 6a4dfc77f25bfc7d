"""Where an analyst or a backfill starts: the views, the exports, and what `show` says first."""

import os

import docx
import duckdb
import openpyxl
import pytest
from pytest import approx

from tests.support import synthetic
from tests.support.harness import DISTRIBUTION, METHOD
from transforms import catalog, models
from warehouse.build import comments

VIEWS = ["rate_by_year", "parameters_by_year", "market_series"]


def by_year(project, view, key, segment="transmission"):
    return {row[key]: row for row in project.sql(f"FROM {view} WHERE segment = '{segment}'")}


def test_the_rate_is_the_one_in_force_or_else_ours_and_says_which(february, february_rate):
    rates = by_year(february, "rate_by_year", "application_year")
    assert (rates[2019]["wacc_after_tax"], rates[2019]["is_official"]) == (0.074, True)
    assert (rates[2027]["wacc_after_tax"], rates[2027]["is_official"]) == (
        february_rate["rate"],
        False,
    )
    other = by_year(february, "rate_by_year", "application_year", "distribution")
    assert other[2027]["our_blocking_findings"] == 1 and other[2027]["wacc_after_tax"] is None
    assert other[2025]["is_official"] and other[2025]["wacc_before_tax"] is None


def test_a_seal_is_official(dispatched):
    rate = by_year(dispatched, "rate_by_year", "application_year")[2027]
    assert rate["is_official"] and "2027@r1" in rate["source"]


@pytest.mark.parametrize("method", [METHOD, DISTRIBUTION])
def test_the_parameters_are_those_that_the_next_rate_uses(february, method):
    segment = catalog.method_named(method).segment_name
    offered = by_year(february, "parameters_by_year", "reference_year", segment)
    used = february.sql(
        f"FROM yearly_figures WHERE method = '{method}' AND application_year = 2027"
    )
    compared = [row for row in used if row["parameter"] in offered[2026]]
    assert {row["origin"] for row in compared} == {"settled", "computed"}
    assert all(offered[r["reference_year"]][r["parameter"]] == r["value"] for r in compared)


def test_the_market_series_and_us_inflation(real):
    rows = real.sql(
        "SELECT series, count(*) - count(DISTINCT date) AS twice FROM market_series GROUP BY 1"
    )
    names = ("ust10", "us_cpi", "sp500_total_return", "embi_brazil", "ntnb")
    assert {row["series"]: row["twice"] for row in rows} == dict.fromkeys(names, 0)
    before, after = real.sql(
        "FROM market_series WHERE series = 'us_cpi' AND date IN ('2020-12-01', '2021-12-01')"
    )
    assert after["inflation"] == approx(after["value"] / before["value"] - 1)


def test_a_plain_client_reads_the_views_and_each_tables_group(built):
    with duckdb.connect(built.folder.warehouse, read_only=True) as client:
        assert all(client.sql(f"FROM {view}").fetchall() for view in VIEWS)
        said = client.sql(
            "SELECT table_name, comment FROM duckdb_tables() UNION ALL "
            "SELECT view_name, comment FROM duckdb_views() WHERE NOT internal"
        ).fetchall()
    groups = {name: group.title for group in comments.groups() for name in group.tables}
    assert {name: comment.split(":")[0] for name, comment in said} == groups
    assert set(groups) == set(models.kept())


def test_sql_with_no_query_lists_the_starting_points(empty):
    assert [row["name"] for row in empty.json("sql")] == [
        *VIEWS,
        "debentures_by_year",
        "firms_by_year",
    ]


def test_an_export_shows_rates_as_percentages_in_columns_that_fit(february, tmp_path):
    def formats(query):
        february.ok("sql", query, "--out", tmp_path / "out.xlsx")
        sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
        widths = [each.width for each in sheet.column_dimensions.values()]
        assert min(widths) > min(len(cell.value) for cell in sheet[1]) and max(widths) <= 101
        return ["%" in cell.number_format for cell in sheet[2]]

    assert formats("SELECT reference_year, risk_free, beta FROM parameters_by_year") == [0, 1, 0]
    assert formats("SELECT 100 * risk_free AS risk_free FROM parameters_by_year") == [False]
    assert formats("SELECT value, parameter FROM parameters WHERE parameter = 'beta'")[0] is False
    assert formats("SELECT value, unit FROM market_series WHERE series = 'ntnb'")[0] is True


def test_show_gives_the_rate_then_what_either_segment_requires_then_the_rest(february):
    text = february.ok("show", 2027).said
    order = ("Transmission", "Rate: ", "What stops", "For distribution: BLOCKING", "Equity")
    places = [text.index(each) for each in order]
    assert places == sorted(places) and "wacc show 2027 --notes" in text
    assert (
        "December 2021" not in text and "December 2021" in february.ok("show", 2027, "--notes").said
    )


def test_show_says_when_nothing_is_required(confirmed):
    assert "Nothing stops the dispatch." in confirmed.ok("show", 2027).out


def test_a_segments_name_chooses_its_method_but_is_no_name_in_a_table(february, new_february):
    for word, method in (("transmission", METHOD), ("distribution", DISTRIBUTION)):
        assert february.json("show", 2027, "--method", word)[0]["method"] == method
    rows = ("method,basis,year,parameter,value,reason", "transmission,reference,2026,beta,0.5,x")
    assert new_february.add("overrides", "overrides.csv", synthetic.lines(*rows)).code == 1


def test_a_year_with_no_official_rate_says_so(real):
    assert "no official rate for 2020-2024,2026" in real.ok("show", "--method", "distribution").said
    assert "no official rate for 2022" in real.ok("show", 2022, "--method", "distribution").said


def annex_text(project, year, out, *options):
    project.ok("report", year, "--out", out, *options)
    return " ".join(each.text for each in docx.Document(next(out.glob("*.docx"))).paragraphs)


def test_a_past_years_annex_is_a_recomputation_beside_the_rate_in_force(real, tmp_path):
    text = annex_text(real, 2021, tmp_path / "t")
    assert "recálculo com os dados atuais" in text and "Taxa em vigor: 6,76%" in text
    other = annex_text(real, 2021, tmp_path / "d", "--method", "distribution")
    assert "A taxa oficial de 2021 não consta" in other and "À transmissão" not in other


def test_an_open_years_annex_cites_transmissions_text_and_is_no_recomputation(february, tmp_path):
    text = annex_text(february, 2027, tmp_path)
    assert "À transmissão aplica-se" in text and "recálculo" not in text
    (annex,) = map(docx.Document, tmp_path.glob("*.docx"))
    assert annex.core_properties.created.year > 2013
    assert 'w:val="15"' in annex.settings.element.xml.split("compatibilityMode")[1].split(">")[0]


def test_a_new_us_firm_is_still_to_be_fetched(new_february, telling_changes):
    rows = ("ticker,year,td_share_pct,cik", "NEW,2026,80,77", "OUT,2026,0,")
    rows += tuple(f"{ticker},2026,80," for ticker in synthetic.BETAS)
    added = new_february.add("utilities", "utilities.csv", synthetic.lines(*rows), "--replace")
    assert "the prices of NEW and the SEC filings of NEW." in added.said
    status = new_february.call("status", "--year", 2027, "--format", "json")
    assert "Next: wacc run" in status.err and status.out.count("still to be fetched for NEW") == 2


@pytest.mark.parametrize(
    "question", ["show", "show 2027", "explain 2027", "outlook", "sql SELECT(1)"]
)
def test_a_question_imports_no_heavy_library(february, question):
    done = february.spawn(*question.split(), env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.split("|")[-1].strip() for line in done.err.splitlines()}
    heavy = {"pandas", "pyarrow", "prefect", "httpx", "matplotlib", "openpyxl", "docx"}
    assert done.code == 0 and "duckdb" in imported and not imported & heavy


def test_the_views_of_debentures_and_firms_give_a_rates_own_sample(real):
    of_2026 = "WHERE segment = 'transmission' AND application_year = 2026"
    (debt,) = real.sql(
        f"SELECT count(*) AS n, avg(real_yield) AS mean FROM debentures_by_year {of_2026}"
    )
    (beta,) = real.sql(f"SELECT sum(weight * unlevered_beta) AS mean FROM firms_by_year {of_2026}")
    assert debt == {"n": 192, "mean": pytest.approx(real.rate(2026)["debenture_yield"])}
    assert beta["mean"] == pytest.approx(real.parameter("unlevered_beta")["value"])


def test_those_views_say_whether_they_are_as_sealed(dispatched, tmp_path):
    def as_sealed(view):
        rows = project.sql(f"FROM {view} WHERE segment = 'transmission'")
        return {row["application_year"] for row in rows if row["is_as_sealed"]}

    project = dispatched.copy(tmp_path / "data")
    assert as_sealed("debentures_by_year") == as_sealed("firms_by_year") == {2027}
    project.append("firm_decisions", "ticker,year,counts,reason", "OGE,2026,no,x").build()
    assert as_sealed("debentures_by_year") == {2027} and not as_sealed("firms_by_year")
