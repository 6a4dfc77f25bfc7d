"""A hole in a window is named, and never averaged over."""

from datetime import date

import pytest
from pytest import approx

from tests.support import synthetic
from tests.support.harness import METHOD
from tests.support.synthetic import INDEX, levels, tesouro_csv, weekdays, yahoo_chart

DAYS = weekdays(date(2012, 1, 2), date(2026, 1, 30))


def with_ntnb(project, content):
    return project.forget("tesouro").put("tesouro", "ntnb.csv", content).calculate()


def test_a_missing_month_of_quotes(project):
    with_ntnb(project, tesouro_csv([day for day in DAYS if (day.year, day.month) != (2019, 7)]))
    assert project.rate()["status"] == "from_published"
    assert project.parameter("risk_free", 2023)["origin"] == "published"
    assert "NTN-B has no data for 2019-06-29 to 2019-07-31" in project.findings("no_data")


def test_scattered_missing_days(project):
    with_ntnb(project, tesouro_csv([d for d in DAYS if d.year != 2019 or d.day % 10]))
    assert project.rate()["status"] == "from_published"
    assert "too few trading days in 2019" in project.findings("short_year")


def test_one_bond_missing_on_one_day(project):
    rows = tesouro_csv(DAYS).splitlines(True)
    with_ntnb(project, b"".join(row for row in rows if b"2050;03/06/2019" not in row))
    assert "2019-06-03" in project.findings("bond_missing")
    assert project.rate()["status"] == "from_published"


def test_a_year_with_neither_series_nor_published_figures_has_no_row(offline):
    result = offline.call("show", 2027)
    assert offline.rate(2027) is None and result.code == 1
    assert "NTN-B has no data for 2017-01-01 to 2026-12-31" in result.said


def test_an_unfinished_last_year_is_provisional(built):
    assert built.rate(2027)["status"] == "provisional"
    assert built.parameter("risk_free", 2026)["window_end"] == "2026-01-30"
    assert "2026-01-31 to 2026-12-31" in built.findings("not_yet", 2027)
    assert built.findings("not_yet", 2027).count("S&P 500") == 1  # though two parameters read it


def test_an_excerpt_of_the_register_covers_no_period(project):
    excerpt = synthetic.register(synthetic.ISSUES[:1], made="15/01/2027")
    project.put("snd", "excerpt.tsv", excerpt).calculate()
    assert "SND has no data yet for 2026-01-21 to 2026-12-31" in project.findings("not_yet", 2027)
    (finding,) = project.sql("FROM findings WHERE message LIKE '%seems to be an excerpt%'")
    assert "excerpt.tsv" in finding["message"]


@pytest.mark.parametrize("code", ["small_register", "few_holders"])
def test_a_list_too_small_to_be_whole_is_a_finding(built, code):
    assert "may rest on an excerpt" in built.findings(code)


def test_a_curve_older_than_a_week_does_not_serve(project):
    rows = ("2023-05-02,PRE,720,12", "2023-05-03,DIC,720,5")
    project.table("curves", "date,curve,calendar_days,rate_pct", *rows).calculate()
    assert "no PRE curve for the debentures issued on 2023-05-10" in project.findings("no_curve")
    assert "DIC" not in project.findings("no_curve")
    assert project.rate()["status"] == "from_published"


@pytest.mark.parametrize(
    ("first", "reason"), [(date(2021, 3, 1), "included"), (date(2021, 5, 1), "few_weeks")]
)
def test_a_firm_needs_nine_tenths_of_the_weeks(project, first, reason):
    project.forget("yahoo", "FE").put("yahoo", "FE.json", yahoo_chart("FE", levels(0.8, first)))
    where = f"method = '{METHOD}' AND reference_year = 2025 AND ticker = 'FE'"
    (row,) = project.calculate().sql(f"FROM beta_sample WHERE {where}")
    assert row["reason_code"] == reason


def test_snapshots_of_prices_join_as_returns(project, built):
    rescaled = {day: 0.7 * v for day, v in levels(0.4, date(2023, 6, 7), date(2026, 2, 27)).items()}
    project.put("yahoo", "AEE.json", yahoo_chart("AEE", rescaled)).calculate()
    assert project.rate()["beta"] == approx(built.rate()["beta"], abs=1e-12)


def test_snapshots_of_the_index_that_share_no_day_leave_a_hole(project):
    project.forget("yahoo", INDEX)
    project.put("yahoo", "a.json", yahoo_chart(INDEX, levels(1, last=date(2023, 6, 7))))
    project.put("yahoo", "b.json", yahoo_chart(INDEX, levels(1, first=date(2023, 6, 8))))
    assert project.calculate().rate()["status"] == "from_published"
    assert "S&P 500" in project.findings("no_data")


def test_spy_stands_in_for_the_index_with_a_finding(project, built):
    project.forget("yahoo", INDEX).put("tiingo", "SPY.json", synthetic.tiingo_prices(levels(1)))
    assert project.calculate().rate()["rate"] == approx(built.rate()["rate"], abs=1e-12)
    assert "SPY stands in" in project.findings("index_stand_in")


def test_the_newest_content_wins_a_date_whatever_arrives_last(project):
    project.put("fred", "z.csv", synthetic.fred_csv("DGS10", {"2026-01-30": 4.5, "2026-02-02": 4}))
    project.put("fred", "a.csv", synthetic.fred_csv("DGS10", {"2011-05-02": 2, "2026-01-29": 9}))
    rows = project.calculate().sql(
        "FROM fred_series WHERE date NOT BETWEEN '2012-01-01' AND '2026-01-28'"
    )
    assert [row["value"] for row in rows] == [0.02, 0.03, 0.045, 0.04]
