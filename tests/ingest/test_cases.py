"""The recorded mistakes, on the real series without ANEEL's workbook, and their outcomes."""

import gzip
import re

import pytest
from pytest import approx

from tests.support.harness import METHOD

TESOURO = "sources/tesouro/precotaxatesourodireto.csv"


@pytest.fixture
def project(real_without_workbook, shared, tmp_path):
    project = real_without_workbook.copy(tmp_path / "data")
    project.case = lambda source, name: project.call("add", source, shared / "cases" / name)
    return project


def in_the_table(project, shared, table, *cases, key=1):
    """The mirror's table, with the cases' rows in the place of those that have their keys."""
    header, *rows = (shared / f"sources/inputs/{table}.csv").read_text().splitlines()
    new = [row for case in cases for row in (shared / "cases" / case).read_text().splitlines()[1:]]
    padded = [row + "," * (header.count(",") - row.count(",")) for row in new]
    by_key = {tuple(row.split(",")[:key]): row for row in (*rows, *padded)}
    return project.table(table, header, *by_key.values())


@pytest.mark.parametrize(
    ("source", "name", "cause"),
    [
        ("yahoo", "weekly_bars/NEE.csv", "weekly bars"),
        ("fred", "../samples/fred_DGS10_quarterly.xlsx", "quarterly"),
        ("yahoo", "day_late/NEE.csv", "row 5: 2025-09-06 is a Saturday"),
        ("debentures", "debentures_swapped_dates.xlsx", "probably means 2017-10-03"),
        ("tiingo", "other_firm/PEG.csv", "yahoo/PEG.json"),
        ("curves", "curves_dic_as_fraction.csv", "row 2.*fraction"),
        ("curves", "curves_business_days.csv", "ambiguous"),
        ("debentures", "debentures_zero_yield.csv", "real yield of 0"),
        ("issuance_costs", "issuance_costs_tenfold.csv", "row 2, column cost"),
        ("overrides", "overrides_percent_twice.csv", "row 2, column value"),
    ],
)
def test_refused(project, source, name, cause):
    result = project.case(source, name)
    assert result.code == 1 and re.search(cause, result.err)


def test_the_price_index_is_refused(empty, shared):
    content = gzip.decompress((shared / "samples/yahoo_GSPC_price_index.csv.gz").read_bytes())
    header, *rows = content.splitlines(True)
    for part in (rows, rows[-600:]):
        assert "price index" in empty.add("yahoo", "SP500TR.csv", b"".join([header, *part])).err


@pytest.mark.parametrize(
    ("source", "name", "query", "value"),
    [
        ("yahoo", "stooq/duk_us_d.csv", "min(ticker) FROM prices", "DUK"),
        ("yahoo", "stooq/nee_us_d.csv", "min(ticker) FROM prices", "NEE"),
        ("yahoo", "nasdaq/NEE.csv", "max(total_return_index) FROM prices", 55.19),
        ("yahoo", "three_places/NEE.csv", "max(total_return_index) FROM prices", 71.151),
        ("yahoo", "adjusted/NEE.csv", "max(total_return_index) FROM prices", 51.64),
        (
            "yahoo",
            "traded_close/AEE.csv",
            "traded_close FROM prices WHERE date = '2023-12-29'",
            72.34,
        ),
        ("ipeadata", "ipeadata.csv", "max(spread) FROM embi", 0.0223),
        (
            "issuance_costs",
            "issuance_costs_hidden_sheet.xlsx",
            "min(code) FROM issuance_costs",
            "CPGT16",
        ),
    ],
)
def test_read(empty, shared, source, name, query, value):
    empty.ok("add", source, shared / "cases" / name)
    assert [*empty.calculate().sql(f"SELECT {query}")[0].values()] == [value]


def test_the_right_file_after_the_wrong_one_names_both(empty, shared):
    empty.ok("add", "yahoo", shared / "cases/other_firm/PEG.csv")
    said = empty.call("add", "yahoo", shared / "sources/yahoo/PEG.json").err
    assert "PEG.json" in said and "yahoo/PEG.csv" in said and "wacc withdraw" in said


def test_a_history_of_the_live_bonds_only_and_prices_of_two_firms(project, shared):
    header, *rows = (shared / TESOURO).read_bytes().splitlines(True)
    live = [row for row in rows if row.split(b";")[1][-4:] >= b"2026"]
    project.forget("tesouro", "history").put("tesouro", "live.csv", b"".join([header, *live]))
    for path in sorted((shared / "sources/yahoo").iterdir())[2:-1]:
        project.forget("yahoo", path.stem)
    assert "2017-05-15, 2020-08-15, 2024-08-15" in project.calculate().findings("bonds_absent")
    assert "control_failed" in project.blocking()
    assert project.rate()["status"] == "from_published"
    assert "only 2 of the 19" in project.findings("few_firms")


def test_one_firm_one_cost_and_a_far_override(project):
    project.case("utilities", "utilities_one_firm.csv")
    project.case("issuance_costs", "issuance_costs_one.csv")
    project.case("overrides", "overrides_far_year.csv")
    assert project.calculate().rate()["status"] == "from_published"
    assert "covers 1 of 18" in project.findings("utilities_partial")
    assert "only 1 issue" in project.findings("few_costs") and "few_costs" in project.blocking()
    assert "2062" in project.findings("override_unused")


def test_a_table_of_one_row_says_what_it_drops(project):
    assert "would drop 30 row(s)" in project.case("debentures", "debentures_one_row.csv").err


def test_wrong_sizes_and_twins_are_named(project, shared):
    in_the_table(project, shared, "leverage", "leverage_zero.csv", "leverage_tenfold.csv", key=2)
    in_the_table(project, shared, "debentures", "debentures_tenfold.csv", "debentures_twins.csv")
    project.case("yahoo", "spike/NEE.csv")
    project.case("yahoo", "split/NEE.csv")
    assert re.search(
        r"IDA 2021-12-31: 3.11.*AEE 2023-12-31: 0.00 \(SEC 0.8",
        project.calculate(settled_until=0).findings("odd_leverage"),
    )
    assert "VRDS11" in project.findings("odd_debentures", 2018)
    assert all(code in project.findings("possible_twins") for code in ("CMTR17X", "BRTAEEDBS0K0"))
    assert "NEE 2022-06-17" in project.findings("price_jumps")
    assert "NEE 2020-03-17" in project.findings("price_jumps", 2025)


def test_a_correction_is_not_lost(project, shared):
    project.case("snd", "register/wrong.csv")
    project.case("snd", "register/fixed.csv")
    project.case("tesouro", "tesouro_zero_buy.csv")
    project.ok("add", "tesouro", shared / TESOURO)
    project.calculate()
    assert project.sql("FROM debentures WHERE code = 'GSEA11'")[0]["spread"] == approx(0.016)
    assert not project.sql("FROM ntnb_quotes WHERE buy_rate = 0 AND year(date) > 2024")


def test_a_finding_lasts_while_its_rows_are_used(empty, shared):
    empty.ok(
        "add", "yahoo", *(shared / f"cases/no_dividends/{n}/NEE.csv" for n in ("long", "short"))
    )
    (row,) = empty.calculate().sql("FROM findings WHERE message LIKE '%has no adjusted close%'")
    assert METHOD in row["read_by"]


def test_two_more_firms_filings_and_a_debt_tag_that_comes_and_goes(empty, shared):
    empty.ok("add", "sec", shared / "samples/sec_EVRG.json.gz", shared / "samples/sec_LNT.json.gz")
    empty.table(
        "utilities", "ticker,year,td_share_pct,cik", "EVRG,2018,,1711269", "LNT,2010,,352541"
    )
    rows = empty.calculate().sql(
        "SELECT ticker, count(debt) AS n FROM sec_quarters GROUP BY 1 ORDER BY 1"
    )
    assert [row["ticker"] for row in rows if row["n"] > 20] == ["EVRG", "LNT"]
