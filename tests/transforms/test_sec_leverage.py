"""Quarterly leverage from filings, with the faults that real filings have."""

import json
from datetime import date, timedelta

import pytest

from tests.support import synthetic
from tests.support.harness import Project

QUARTERS = [date(y, m, 30 + (m in (3, 12))) for y in (2022, 2023) for m in (3, 6, 9, 12)]
SPLIT = date(2023, 8, 1)


def facts(unit, values):
    rows = [
        {"end": str(end), "filed": str(end + timedelta(25)), "val": value}
        for end, value in zip(QUARTERS, values, strict=True)
    ]
    return {"units": {unit: rows}}


@pytest.fixture(scope="module")
def quarters(tmp_path_factory):
    tags = {
        "LongTermDebtNoncurrent": facts("USD", [900, 900, 900, 0, 900, 900, 900, 900]),
        "ShortTermBorrowings": facts("USD", [150, 150, 150, 0, 150, 150, 150, 150]),
        "CommercialPaper": facts("USD", [150, 150, 150, 0, 150, 150, 150, 150]),
        "Cash": facts("USD", [50] * 8),
        "CommonStockSharesOutstanding": facts("shares", [100, 1e8, 100, 100, 100, 100, 200, 200]),
    }
    closes = dict.fromkeys(synthetic.weekdays(date(2022, 1, 3), date(2024, 1, 31)), 10.0)
    project = Project(tmp_path_factory.mktemp("sec"))
    project.put("sec", "f.json", json.dumps({"cik": 1047862, "facts": {"us-gaap": tags}}).encode())
    project.put("yahoo", "ED.json", synthetic.yahoo_chart("ED", closes, [(SPLIT, 2)]))
    project.table(
        "leverage", "ticker,date,net_debt,market_cap", "ED,2023-11-15,300,1000"
    ).calculate()
    return project


def test_one_amount_under_two_tags_counts_once_and_a_split_is_no_jump(quarters):
    sound = quarters.sql("FROM sec_quarters WHERE rejected IS NULL")
    assert [(row["net_debt"], row["market_cap"]) for row in sound] == [(1000, 2000)] * 6


def test_a_scale_error_and_zero_debt_are_rejected(quarters):
    rows = quarters.sql("FROM sec_quarters WHERE rejected IS NOT NULL")
    assert {row["date"]: row["rejected"] for row in rows} == {
        "2022-06-30": "no share count of a plausible scale",
        "2022-12-31": "debt is zero or not reported",
    }


def test_the_analysts_row_replaces_that_quarter(quarters):
    rows = quarters.sql("SELECT date, from_analyst FROM leverage WHERE date > '2023-09-01'")
    assert [tuple(row.values()) for row in rows] == [("2023-09-30", False), ("2023-11-15", True)]


def test_a_quarter_whose_debt_falls_because_a_tag_is_absent_is_rejected(empty):
    current = facts("USD", [300] * 8)
    del current["units"]["USD"][4:6]
    tags = {
        "LongTermDebtNoncurrent": facts("USD", [900] * 8),
        "LongTermDebtCurrent": current,
        "Cash": facts("USD", [50] * 8),
        "CommonStockSharesOutstanding": facts("shares", [100] * 8),
    }
    empty.put("sec", "f.json", json.dumps({"cik": 1047862, "facts": {"us-gaap": tags}}).encode())
    rows = empty.calculate().sql("FROM sec_quarters WHERE rejected LIKE '%no known tag'")
    assert [row["date"] for row in rows] == ["2023-03-31", "2023-06-30"]
