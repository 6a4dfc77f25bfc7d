"""Each check, on an invented February that has been spoilt in the way that it looks for."""

import json
from datetime import date, timedelta

import pytest

from tests.support import february as world
from tests.support import invented_workbook, synthetic
from tests.support.harness import METHOD
from tests.support.synthetic import DEBENTURES_HEADER, HOLDER, INDEX, yahoo_chart

CURVES = "date,curve,calendar_days,rate_pct"


def curves(day, dic):
    return [f"{day},PRE,1825,11", f"{day},DIC,1825,{dic}"]


def with_own_curves(project, *rows):
    own = [row for day in world.CURVE_DAYS for row in curves(day, 5.5)]
    return project.forget("b3").table("curves", CURVES, *own, *rows)


def wrong_series(project):
    project.spoil(
        "tesouro/precotaxatesourodireto.csv",
        lambda r: r | {"buy": r["buy"] + 0.3, "sell": r["sell"] + 0.3},
    )
    project.spoil(
        "fred/DGS10.csv", lambda r: r | {"rate": 9.0} if r["date"] == date(2026, 6, 30) else r
    )
    project.spoil(
        "yahoo/ED.json", lambda r: r | {"close": r["close"] / 2} if r["date"].year == 2026 else r
    )
    project.spoil("yahoo/ES.json", lambda row: row | {"date": row["date"] + timedelta(7)})
    project.forget("yahoo", "D").put("yahoo", "D.json", yahoo_chart("D", world.closes(0.4)))
    project.spoil(
        "inputs/leverage.csv",
        lambda r: (
            r | {"net_debt": 9000}
            if (r["ticker"], r["date"].year, r["date"].month) == ("FE", 2024, 3)
            else r
        ),
    )
    days = synthetic.weekdays(date(2025, 1, 1), date(2025, 2, 1))
    book = invented_workbook.with_quotes(invented_workbook.book_of(), days)
    project.put("workbook", "b.xlsx", invented_workbook.saved(book))


def wrong_rows(project):
    project.table(
        "debentures",
        DEBENTURES_HEADER,
        f"TYPO11,ALFA,{HOLDER},2026-06-15,2031-06-14,DI,100,29,no",
        "TWIN11,Transmissora Delta,,2026-03-16,2031-03-15,IPCA,,6.5,no",
        "ELSE11,Padaria,,2026-03-16,2031-03-15,IPCA,,7,no",
        f"PAST11,ALFA,{HOLDER},2020-06-15,2031-06-15,IPCA,,7,no",
    )
    project.table("issuance_costs", "code,amount,cost", "NOVA00,100,0.0011")
    project.override(
        "application,2062,beta,1,x",
        "reference,2026,risk_free,0.55%,x",
        "reference,2023,unlevered_beta,0.5,x",
        "reference,2023,depreciation_rate,3.2%,x",
    )
    project.add("fred", "DGS10.csv", b"<html>Busy</html>")


def thin_data(project):
    for ticker in ("AEE", "ED"):
        project.forget("yahoo", ticker)
    issues = world.files()["snd/caracteristicas.tsv"]
    live = [row for row in issues.rows if row["date"].year >= 2017 and row["date"].year != 2026]
    new = [row for row in issues.rows if row["code"].startswith("NOVA")]
    scaled = [row | {"spread": 1.5 * row["spread"]} for row in live[:400]]
    project.forget("snd").put("snd", "r.tsv", issues.render(scaled + new))
    project.spoil(
        "aneel/siget-contrato-agente.csv", lambda row: row if row["cnpj"] == HOLDER else None
    )
    project.forget("inputs", "issuance_costs")
    with_own_curves(project)


def no_past(project):
    project.forget("workbook").table(
        "issuers", "cnpj,segment", f"{invented_workbook.ISSUERS['T'][1]},T"
    )
    project.spoil(
        "tesouro/precotaxatesourodireto.csv", lambda row: row if row["date"].year > 2016 else None
    )
    project.spoil(
        "snd/caracteristicas.tsv",
        lambda r: None if r["code"].startswith("OUTR") and r["date"].year == 2026 else r,
    )
    project.table(
        "curves",
        CURVES,
        *(row for each in invented_workbook.listed(2025) for row in curves(each["date"], 5)),
    )


def hidden_split(project):
    facts = json.loads(world.sec_facts(world.CIKS["ED"], 0.6, 1.0))
    for fact in facts["facts"]["us-gaap"]["CommonStockSharesOutstanding"]["units"]["shares"]:
        fact["val"] /= 2 if fact["end"] < "2024" else 1
    project.forget("inputs", "leverage").forget("sec", "ED").put(
        "sec", "ED.json", json.dumps(facts).encode()
    )
    project.forget("yahoo", INDEX).put(
        "tiingo", "SPY.json", synthetic.tiingo_prices(world.closes(1))
    )
    project.table("issuance_costs", "code,amount,cost", *(f"NOVA0{n},100,9" for n in range(8)))
    with_own_curves(project, *curves("2025-03-14", 6.5))
    kept = [
        row
        for row in invented_workbook.listed(2025)
        if row["date"].year < 2025 or row["spread"] < 2
    ]
    project.put(
        "workbook",
        "b.xlsx",
        invented_workbook.content(
            rows=[row | {"spread": 9.0} if row["code"] == "L20251" else row for row in kept]
        ),
    )


def holes(project):
    project.table("utilities", "ticker,year,td_share_pct", "ED,2013,90")
    project.spoil(
        "tesouro/precotaxatesourodireto.csv",
        lambda r: (
            None
            if (r["date"].year, r["date"].month) == (2026, 7)
            or (r["date"], r["buy"]) == (date(2026, 3, 3), 5)
            else r
        ),
    )
    project.spoil("fred/DGS10.csv", lambda row: None if row["date"].month == 4 else row)
    project.forget("b3")


def dearer_year(project):
    name = "snd/caracteristicas.tsv"
    project.spoil(name, lambda r: r | {"spread": r["spread"] + 2} if "NOVA" in r["code"] else r)


def confirmed_curves(project):
    with_own_curves(project, *curves("2025-03-14", 5.05))


# For each scenario: a code, whether it blocks, and words that its message must have.
EXPECTED = {
    wrong_series: [
        ("control_failed", True, "risk_free of 2022 from today's data, and it is +30.0 bp"),
        ("control_failed", True, "tesouro/precotaxatesourodireto.csv"),
        ("unlike_workbook", True, "NTN-B is up to 30.0 bp from the workbook's own sheet"),
        ("odd_quotes", False, "DGS10 has implausible quotes on 2026-06-30"),
        ("price_jumps", False, "ED 2026-01-01 (x0.50"),
        ("odd_returns", True, "shifted: ES."),
        ("twin_prices", True, "AEE = D"),
        ("odd_leverage", True, "FE 2024-03-31: 9.00 (SEC 0.25, ~0.25)"),
        ("bonds_absent", False, "2035-05-15"),
    ],
    wrong_rows: [
        ("odd_debentures", True, "TYPO11 (32.82%"),
        ("influential", False, "TYPO11 (+"),
        ("possible_twins", False, "TWIN11=NOVA00"),
        ("entry_unused", False, "ELSE11"),
        ("entry_unused", False, "PAST11"),
        ("odd_costs", False, "NOVA00"),
        ("override_unused", True, "2062"),
        ("odd_override", True, "with 0.55%"),
        ("override_idle", False, "2023 does not reach the rate of 2027"),
        ("contradicts_workbook", True, "unlevered_beta of 2023 is 0.500000"),
    ],
    thin_data: [
        ("firms_left_out", True, "AEE, ED"),
        ("live_only", True, "From 2026-01-01 to 2026-12-31"),
        ("small_register", True, "412 live debentures"),
        ("few_holders", True, "only 1 concession"),
        ("unlike_workbook", True, "The register's terms differ"),
        ("proxy_curves", True, "Nothing confirms them"),
        ("no_new_costs", False, "an issue of 2026"),
    ],
    no_past: [
        ("no_workbook", False, "wacc add workbook FILE"),
        ("no_control", False, "risk_free"),
        ("few_new_series", True, "12 debentures issued in 2026, against 66"),
    ],
    hidden_split: [
        ("odd_costs", True, "NOVA07"),
        ("share_jumps", True, "ED 2024-03-31"),
        ("index_stand_in", False, "SPY stands in"),
        ("proxy_curves", True, "In 2025, those curves are +150.0 bp (DIC)"),
        ("control_failed", True, "debenture_yield"),
    ],
    holes: [
        ("no_data", False, "only 1 of the 19 firms"),
        ("no_data", False, "covers 1 of 13"),
        ("no_data", False, "NTN-B has no data for 2026-07-01 to 2026-08-02"),
        ("no_data", False, "DGS10 has no data for 2022-04-01"),
        ("no_data", False, "2026-03-03"),
        ("no_data", False, "2026-06-15"),
    ],
    dearer_year: [("odd_debentures", True, "The debentures issued in 2026 yield +3")],
    confirmed_curves: [("proxy_curves", False, "+5.0 bp (DIC) and +0.0 bp (PRE)")],
}


@pytest.mark.parametrize("spoil", EXPECTED, ids=lambda spoil: spoil.__name__)
def test_bad_data_is_named(new_february, spoil):
    spoil(new_february)
    found = new_february.calculate().sql(
        f"FROM findings WHERE method = '{METHOD}' AND year = 2027 OR method IS NULL"
    )
    for code, blocking, words in EXPECTED[spoil]:
        messages = [
            row["message"] for row in found if (row["code"], row["blocking"]) == (code, blocking)
        ]
        assert any(words in message for message in messages), (
            code,
            [(row["blocking"], row["message"]) for row in found if row["code"] == code],
        )
    assert all(row["severity"] == "warning" for row in found if row["blocking"])
    own = [row["blocking"] for row in found if row["method"]]
    assert own == sorted(own, reverse=True)


def test_sound_data_blocks_nothing_and_every_control_passes(february):
    assert february.rate(2027)["status"] == "computed"
    assert not february.blocking(2027)
    controls = february.sql(f"FROM controls WHERE method = '{METHOD}' AND application_year = 2027")
    assert len(controls) == 16 and all(abs(row["difference"]) < 1e-12 for row in controls)


def test_an_empty_folder_has_two_warnings(offline):
    found = offline.sql(f"FROM findings WHERE method = '{METHOD}' AND year = 2026")
    warnings = [row["code"] for row in found if row["severity"] == "warning"]
    assert warnings == ["published_used", "no_workbook"]


def test_a_files_finding_shows_only_under_the_methods_that_read_it(empty):
    empty.put("yahoo", "ED.csv", synthetic.lines("Date,Close", "2024-06-03,70.5")).build()
    assert "no adjusted close" in empty.ok("show", 2026).said
    assert "no adjusted close" not in empty.ok("show", 2012, "--method", "gas-2012").said
