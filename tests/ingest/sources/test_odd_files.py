"""The publishers' files in forms that real clients have met."""

import json
from datetime import date

import pytest
from pytest import approx

from ingest.errors import BadInput
from ingest.sources import snd, tesouro, yahoo
from ingest.tables import edition
from tests.support import february, synthetic
from tests.support.faults import QUOTES, REGISTER
from tests.support.given import rows
from tests.support.harness import METHOD


def register_lines():
    return february.files()[REGISTER].content.splitlines(keepends=True)


@pytest.mark.parametrize("change", [b"PADARIA\tZETA", b"PADARIA ZETA" + b"\t" * 3])
def test_a_ragged_row_costs_one_row(change):
    lines = register_lines()
    at = next(n for n, line in enumerate(lines) if line.startswith(b"OUTR100"))
    lines[at] = lines[at].replace(b"PADARIA ZETA", change)
    parsed = snd.parse(b"".join(lines), "")
    assert len(parsed.frame) == len(february.files()[REGISTER].rows) - 1
    assert f"'OUTR100', row {at + 1}: it has more cells" in parsed.notes[0][1]


def test_a_short_row_of_tesouro_costs_one_row_and_many_refuse_the_file():
    lines = february.files()[QUOTES].content.splitlines(keepends=True)
    lines[50] = b"Tesouro IPCA+ com Juros Semestrais;15/05/2045\n"
    assert len(tesouro.parse(b"".join(lines), "").frame) == len(lines) - 2
    lines[51:200] = [lines[50]] * 149
    with pytest.raises(BadInput, match="row 51"):
        tesouro.parse(b"".join(lines), "")


def with_columns(*issues, extra=()):
    return snd.parse(synthetic.register(issues, header=(*synthetic.REGISTER_HEADER, *extra)), "")


ISSUE = "AAAA11|LINHA S.A.|Excluído|15/03/2026|15/03/2031|IPCA|0|0|{}|11222333000181|N"


@pytest.mark.parametrize(
    ("text", "rate"),
    [
        ("12% ao ano", 0.12),
        ("7,8000% a.a 252 dias", 0.078),
        ("10% 360", 0.1),
        ("4  UTI", 0.04),
        ("0,75% a.m.", None),
        ("12% ao semestre", None),
    ],
)
def test_an_old_rate_is_read_whole_or_not_at_all(text, rate):
    (spread,) = with_columns(ISSUE.format(text)).frame["spread"]
    assert spread == approx(rate or float("nan"), nan_ok=True)


def test_a_file_that_an_earlier_release_read_is_still_read_so():
    with edition.reading_as(4):
        assert [*with_columns(ISSUE.format("12% ao ano")).frame["spread"]] == approx([0.01])


@pytest.mark.parametrize(
    ("why", "reason"),
    [
        ("15/10/2026 - NÃO FOI EMITIDA", "never_issued"),
        ("15/10/2026 - TRANSFERENCIA PARA O ATIVO AAAA12", "moved_to_another_code"),
        ("15/10/2026 - TRANSFERÊNCIA PARA O SISTEMA SECURITIZAR", None),
        ("15/10/2026 - VENCIMENTO", None),
    ],
)
def test_a_series_that_is_no_debenture_does_not_count_and_is_reported(given, why, reason):
    parsed = with_columns(f"{ISSUE.format('6%')}|{why}", extra=["Motivo de Saida"])
    assert [*parsed.frame["void_reason"]] == [reason]
    issue = {"code": "AAAA11", "index": "IPCA", "spread": 0.06, "in_segment": True}
    issue |= {"incentivised": False, "maturity_date": "2031-03-15", "void_reason": reason}
    (priced,) = given("priced_issues", issues=[issue])
    assert priced["reason_code"] == (reason or "included")
    said = given.said("thin_debt", own_series=[{n: priced[n] for n in ("code", "reason_code")}])
    assert ("AAAA11" in said.get("void_series", "")) == bool(reason)


def test_the_live_and_the_ended_issues_may_come_in_two_exports(new_february, february_rate):
    file = february.files()[REGISTER]
    project = new_february.forget("snd").forget("cvm")
    live = file.render([row for row in file.rows if row["date"].year >= 2017])
    assert "live_only" in project.put("snd", "live.tsv", live).calculate().blocking(2027)
    ended = file.render([row for row in file.rows if row["date"].year < 2017])
    project.put("snd", "ended.tsv", ended).calculate()
    assert not project.blocking(2027) and not project.findings("register_excerpt")
    assert project.rate(2027)["rate"] == february_rate["rate"]


def test_a_yearly_workbook_gives_the_days_that_the_history_lacks(given):
    files = rows("id subject recency", ("h", "history", 1), ("y", "workbook 2026", 2))
    files = [each | {"first_date": "2004-12-31"} for each in files]
    quotes = [("h", "2026-11-04"), ("y", "2026-11-04"), ("y", "2026-11-05")]
    landed = rows("snapshot_id date", *quotes, maturity="2050-08-15", buy_rate=0.07, sell_rate=0.07)
    used = given("tesouro_rows", landed_ntnb=landed, files_ntnb=files)
    assert sorted((row["snapshot_id"], str(row["date"])) for row in used) == quotes[::2]


def index_reply():
    return json.loads(february.files()["yahoo/SP500TR.json"].content)


def test_the_index_needs_no_adjusted_close():
    reply = index_reply()
    sound = yahoo.parse(json.dumps(reply).encode(), "").frame["adjusted_close"]
    indicators = reply["chart"]["result"][0]["indicators"]
    indicators["quote"][0]["close"] = indicators.pop("adjclose")[0]["adjclose"]
    assert yahoo.parse(json.dumps(reply).encode(), "").frame["adjusted_close"].equals(sound)


def test_a_month_end_with_no_close_is_named_and_can_be_supplied(new_february, february_rate):
    reply, closes = index_reply(), february.closes(1)
    adjusted = reply["chart"]["result"][0]["indicators"]["adjclose"][0]["adjclose"]
    for day in (24, 28, 31):
        adjusted[[*closes].index(date(2026, 7, day))] = None
    project = new_february.forget("yahoo", "^SP500TR")
    project.put("yahoo", "SP500TR.json", json.dumps(reply).encode()).calculate()
    said = project.findings("no_data", 2027)
    assert "has no data for 2026-07-31." in said and "wacc add yahoo SP500TR.csv" in said
    assert "2026-07-31, 2026-07-28" in project.findings("records_not_read")
    around = (date(2026, 7, 30), date(2026, 7, 31), date(2026, 8, 3))
    days = (f"{day},{closes[day]}" for day in around)
    project.put("yahoo", "SP500TR.csv", synthetic.lines("Date,Adj Close", *days)).calculate()
    assert project.rate(2027)["market_premium"] == approx(february_rate["market_premium"])


@pytest.mark.parametrize(
    ("lines", "current"),
    [
        ({"DebtCurrent": 30}, 30),
        ({"DebtCurrent": 30, "LongTermDebtCurrent": 10}, 30),
        ({"DebtCurrent": 35, "LongTermDebtCurrent": 10, "CommercialPaper": 20}, 30),
    ],
)
def test_current_debt_counts_once_under_whichever_tag(given, lines, current):
    facts = (lines | {"LongTermDebtNoncurrent": 100}).items()
    filing = {"ticker": "ES", "date": "2026-06-30", "filed": "2026-08-01"}
    (sheet,) = given("sec_debt", sec_facts=rows("tag value", *facts, **filing))
    assert sheet["debt"] == 100 + current


def test_a_firm_under_a_new_ticker_is_the_same_firm(new_february, february_rate):
    prices = synthetic.yahoo_chart("EDNEW", february.closes(synthetic.BETAS["ED"]))
    project = new_february.put("yahoo", "EDNEW.json", prices)
    project.table("utilities", "ticker,year,td_share_pct,cik", f"EDNEW,2026,,{february.CIKS['ED']}")
    where = f"method = '{METHOD}' AND reference_year = 2026 AND ticker LIKE 'ED%'"
    firms = project.calculate().sql(f"FROM beta_sample WHERE {where}")
    assert [(row["ticker"], row["included"]) for row in firms] == [("EDNEW", True)]
    assert project.sql("FROM sec_quarters WHERE ticker = 'EDNEW' AND rejected IS NULL")
    assert project.rate(2027)["rate"] == approx(february_rate["rate"], abs=1e-12)


def test_a_withdrawn_append_leaves_no_table_to_hide_a_mirrors(empty):
    empty.append("issuers", "cnpj,segment", "11222333000181,T").withdraw_last("inputs")
    assert not [*empty.folder.inputs.glob("issuers*")]
    empty.table("issuers", "cnpj,segment")
    empty.append("issuers", "cnpj,segment", "11222333000181,D").withdraw_last("inputs")
    assert [*empty.folder.inputs.glob("issuers*")]


def test_a_reason_that_is_too_long_is_refused_at_entry(empty):
    table = synthetic.lines("code,segment,reason", f"AAAA11,T,{'a' * 2001}")
    refused = empty.add("sample_decisions", "decisions.csv", table)
    assert refused.code == 1 and "column reason: it has 2,001 characters" in refused.said
    assert "at most 2,000" in empty.call("withdraw", "2027@r1", "--reason", "a" * 2001).said
