"""show, explain, reconcile, whatif, sql, status and the Python entry point."""

import csv
import hashlib
import io
import json
import os

import duckdb
import pytest
from pytest import approx

from tests.support.harness import METHOD, without_standing
from tests.support.synthetic import BETAS
from warehouse.api import WaccError, Warehouse

QUESTIONS = [
    ["show", 2026],
    ["explain", 2026],
    ["reconcile"],
    ["whatif", 2026, "--set", "risk_free=6%"],
    ["sql", "FROM rates"],
    ["outlook"],
]


@pytest.mark.parametrize("question", QUESTIONS, ids=lambda question: question[0])
@pytest.mark.slow
def test_a_question_has_three_formats_stores_nothing_and_imports_no_prefect(built, question):
    before = built.folder.warehouse.read_bytes()
    rows = built.json(*question)
    as_csv = list(csv.DictReader(io.StringIO(built.ok(*question, "--format", "csv").out)))
    assert rows and [list(row) for row in as_csv] == [list(row) for row in rows]
    result = built.spawn(*question, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    assert result.code == 0 and result.out
    imported = {line.split("|")[-1].strip().split(".")[0] for line in result.err.splitlines()}
    assert "duckdb" in imported and "prefect" not in imported
    assert built.folder.warehouse.read_bytes() == before


@pytest.mark.parametrize(
    ("question", "code", "message"),
    [
        (["show", "--method", "x"], 2, "Valid: transmission, distribution, "),
        (["show", 2017], 1, "applies from 2018 on"),
        (["show", 2035], 1, "NTN-B has no data for 2026-01-31 to 2034-12-31"),
        (["show", 2060], 1, "Its windows end in 2059, which has not begun"),
        (["explain", 2014], 1, "use --method generation-2014"),
        (["explain", 2026, "x"], 2, "Valid: wacc_before_tax"),
        (["reconcile", 1999], 2, "Valid: 2011"),
        (["whatif", 2026, "--set", "x=1"], 2, "Valid: risk_free"),
        (["whatif", 2026, "--set", "beta@2019=1"], 2, "Valid: 2021, 2022"),
        (["whatif", 2026, "--set", "risk_free=6.07"], 2, "write 6.07%"),
        (["whatif", 2026, "--exclude", "x"], 2, "AAAA11"),
        (["whatif", 2026, "--weekday", "x"], 2, "Valid: friday, monday"),
        (["whatif", 2026, "--exclude", ",".join(BETAS)], 1, "cannot give unlevered_beta"),
        (["whatif", 2019, "--reading", "literal"], 1, "cannot give risk_free"),
        (["sql", "DROP TABLE rates"], 1, "read-only"),
        (["sql", "FROM read_text('pyproject.toml')"], 1, "disabled"),
        (["sql", "FROM nothing"], 1, "with no query lists"),
    ],
)
def test_a_wrong_question_says_what_is_valid(built, question, code, message):
    result = built.call(*question)
    assert result.code == code and message in result.said


def test_without_a_warehouse_the_way_to_one_is_named(empty):
    assert "wacc run --offline" in empty.call("show").err


def test_with_no_data_show_says_how_to_get_the_rest(offline):
    said = offline.ok("show").said
    assert said.count("from_published") == 10 and "--mirror" in said


def test_explain_reaches_samples_paragraphs_and_hashes(built, mirror):
    rows = built.json("explain", 2026)
    digest = hashlib.sha256(
        (mirror / "tesouro/precotaxatesourodireto.csv").read_bytes()
    ).hexdigest()
    assert any(r["sha256"] == digest and "risk_free@2025" in r["path"] for r in rows)
    assert any(r["observations"] == 3 and "§11" in r["citation"] for r in rows)
    firms = {
        r["name"] for r in built.json("explain", 2026, "unlevered_beta") if r["kind"] == "firm"
    }
    assert {"AEE", "POM"} <= firms


def test_explain_splits_the_change_from_the_year_before(built):
    parts = [row["value"] for row in built.json("explain", 2027) if row["kind"] == "change"]
    assert sum(parts) == approx(built.rate(2027)["rate"] - built.rate()["rate"], abs=1e-14)


def test_an_empty_whatif_is_the_row_of_rates_twice(built):
    assert without_standing(built.json("whatif", 2026)) == [built.rate()] * 2


def test_a_whatif_equals_the_same_overrides_built(project, built):
    scenario = built.json("whatif", 2026, "--set=debenture_yield=0.07", "--set=risk_free@2022=4%")[
        1
    ]
    project.override("reference,2025,debenture_yield,7%,x", "reference,2022,risk_free,0.04,x")
    assert without_standing([scenario])[0] == project.build().rate() != built.rate()


def test_a_whatif_doubts_a_percentage_that_was_divided_twice(built):
    assert "Write 0.06 or 6%" in built.ok("whatif", 2026, "--set", "risk_free=0.06%").said


def test_excluding_leaves_the_rest_of_the_samples(built):
    base, scenario = built.json("whatif", 2026, "--exclude", "bbbb11,BBBB12", "--exclude", "FE")
    assert scenario["debenture_yield"] == 0.06 and scenario["beta"] < base["beta"]


def test_the_literal_reading_averages_the_yearly_costs_of_equity(built):
    def cost(year):
        free, beta, premium = (
            built.parameter(name, year)["value"] for name in ("risk_free", "beta", "market_premium")
        )
        return free + beta * premium

    base, literal = built.json("whatif", 2026, "--set", "equity_reading=literal", "--recompute")
    assert literal["cost_of_equity"] == approx(sum(map(cost, range(2021, 2026))) / 5, abs=1e-12)
    practice = built.json("whatif", 2026, "--recompute")[1]
    assert base["cost_of_equity"] != literal["cost_of_equity"] != practice["cost_of_equity"]


def test_status_tells_each_sources_coverage(built):
    def covered(year):
        return {row["source"]: row["covered"] for row in built.json("status", "--year", year)}

    needed = ("fred", "tesouro", "yahoo", "sec", "snd")
    for year, answer in ((2026, "yes"), (2027, "no")):
        assert set(map(covered(year).get, needed)) == {answer}


def test_the_file_stands_alone_with_comments_and_macros(built):
    with duckdb.connect(built.folder.warehouse, read_only=True) as client:
        here = "database_name = current_database()"
        for listing in ("tables", "columns", "functions"):
            comments = client.execute(
                f"SELECT comment FROM duckdb_{listing}() WHERE {here}"
            ).fetchall()
            assert comments and all(comment for (comment,) in comments)
        views = client.execute("SELECT sql FROM duckdb_views() WHERE NOT internal").fetchall()
        assert not any("parquet" in sql for (sql,) in views)
        assert client.execute("SELECT relever(0.44, 0.5, 0.34)::DOUBLE").fetchall() == [
            (approx(0.7304),)
        ]
    # Bytes 12 to 19 hold the storage version, and DuckDB 1.0 to 1.5 all read version 64.
    assert int.from_bytes(built.folder.warehouse.read_bytes()[12:20], "little") == 64


def test_python_gets_the_same_rows_as_data_frames(built):
    warehouse = Warehouse(built.root)
    assert warehouse.rates().set_index("application_year").loc[2026, "rate"] == built.rate()["rate"]
    assert set(warehouse.rates(None)["method"]) > {METHOD}
    assert list(warehouse.whatif(2026, {"debenture_yield": 0.07})["debenture_yield"])[1] == 0.07
    assert len(warehouse.explain(2026)) == len(built.json("explain", 2026))
    assert len(warehouse.reconcile()) == len(json.loads(built.ok("reconcile", "--format=json").out))
    with pytest.raises(WaccError, match="Valid: "):
        warehouse.table("nothing")
