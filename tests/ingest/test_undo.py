"""What `add` says, which file wins, and taking one back."""

import json
import re
from datetime import date

from tests.support import synthetic
from tests.support.synthetic import fred_csv, levels, lines, yahoo_chart

COSTS = "code,amount,cost"


def snapshot_in(result):
    assert result.code == 0, result.err
    return re.search(r"Snapshot (\w{12})", result.out)[1]


def dgs10(project):
    return [row["value"] for row in project.calculate().sql("FROM fred_series")]


def costed(project):
    return [row["code"] for row in project.calculate().sql("FROM issuance_costs")]


def test_of_two_files_of_one_date_the_later_add_wins_even_when_given_again(empty):
    right, wrong = (fred_csv("DGS10", {"2024-06-03": rate}) for rate in (4, 9))
    empty.put("fred", "a.csv", right)
    assert "0 added, 1 changed (DGS10 2024-06-03)" in empty.add("fred", "b.csv", wrong).out
    assert dgs10(empty) == [0.09]
    assert dgs10(empty.put("fred", "a.csv", right)) == [0.04]


def test_a_file_that_is_outranked_says_by_which_and_withdrawing_that_lets_it_count(empty):
    newer = snapshot_in(
        empty.add("fred", "a.csv", fred_csv("DGS10", {"2024-06-03": 9, "2024-06-04": 5}))
    )
    said = empty.add("fred", "b.csv", fred_csv("DGS10", {"2024-06-03": 4})).said
    assert "fred/a.csv" in said and f"wacc withdraw {newer}" in said
    empty.ok("withdraw", newer, "--reason", "erro de digitação")
    assert dgs10(empty) == [0.04]
    assert empty.sql("SELECT withdrawn FROM snapshots WHERE name = 'a.csv'") == [
        {"withdrawn": "erro de digitação"}
    ]
    assert empty.call("withdraw", newer, "--reason", "x").code == 1
    empty.ok("restore", newer)
    assert dgs10(empty) == [0.09, 0.05]
    history = empty.sql("SELECT happened, reason FROM history")[-2:]
    assert [tuple(row.values()) for row in history] == [
        ("withdrawn fred/a.csv", "erro de digitação"),
        ("restored fred/a.csv", None),
    ]


def test_withdrawing_a_table_brings_back_the_one_before(empty):
    first = snapshot_in(empty.add("issuance_costs", "c.csv", lines(COSTS, "A1,100,1", "B1,100,1")))
    result = empty.add("issuance_costs", "c.csv", lines(COSTS, "B1,100,2", "C1,100,1"), "--replace")
    assert "1 added, 1 changed (B1), 1 dropped (A1)" in result.out
    empty.ok("withdraw", snapshot_in(result), "--reason", "x")
    assert costed(empty) == ["A1", "B1"]
    empty.ok("withdraw", first, "--reason", "x")
    assert costed(empty) == []
    empty.ok("restore", snapshot_in(result))
    assert costed(empty) == ["B1", "C1"]


def test_a_mirror_does_not_bring_back_what_was_withdrawn(project, mirror):
    ids = [each.id for each in project.state.accepted() if each.subject in ("curves", "DGS10")]
    for identifier in ids:
        project.ok("withdraw", identifier, "--reason", "x")
    assert "is withdrawn" in project.ingest(mirror, ["fred", "inputs"])["fred"].detail
    assert not dgs10(project) and not project.sql("FROM curves WHERE from_analyst")


def test_an_unknown_snapshot_and_an_empty_reason_are_mistyped_calls(empty):
    assert empty.call("restore", "abcdef123456").code == 2
    assert empty.call("withdraw", "abcdef123456", "--reason", " ").code == 2


def test_two_files_in_conflict_are_both_named_whatever_their_vendors(empty):
    days = levels(1, date(2025, 1, 1))
    wrong = snapshot_in(
        empty.add("tiingo", "ED.json", synthetic.tiingo_prices({d: 50 + d.day % 2 for d in days}))
    )
    result = empty.add("yahoo", "right.json", yahoo_chart("ED", days))
    assert all(
        text in result.err for text in ("right.json", "tiingo/ED.json", f"wacc withdraw {wrong}")
    )
    empty.ok("withdraw", wrong, "--reason", "x")
    empty.put("yahoo", "right.json", yahoo_chart("ED", days))


def test_an_index_that_lacks_the_dividends_conflicts_with_the_one_landed(empty):
    days = levels(1, date(2025, 1, 1))
    empty.put("yahoo", "a.json", yahoo_chart("^SP500TR", days))
    bare = {day: level * 0.99995**n for n, (day, level) in enumerate(days.items())}
    assert "price index" in empty.add("yahoo", "b.json", yahoo_chart("^SP500TR", bare)).err


def test_a_new_firms_filings_count_once_the_utilities_table_gives_its_cik(empty):
    fact = {"units": {"USD": [{"end": "2024-03-31", "filed": "2024-05-01", "val": 900}]}}
    reply = {"cik": 77, "facts": {"us-gaap": {"LongTermDebtNoncurrent": fact}}}
    assert "CIK0000000077" in empty.add("sec", "f.json", json.dumps(reply).encode()).out
    empty.table("utilities", "ticker,year,td_share_pct,cik", "NEW,2020,,77").calculate()
    assert [(row["ticker"], row["debt"]) for row in empty.sql("FROM sec_quarters")] == [
        ("NEW", 900)
    ]
