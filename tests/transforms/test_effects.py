"""The effect on the rate decides what blocks: the mistakes of the newest year, and sound data."""

import io
from datetime import date, datetime, timedelta

import docx
import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from pytest import approx

from ingest.analyst import parser
from ingest.sources import fred, price_tables
from tests.support import february as world
from tests.support import synthetic
from tests.support.given import rows
from tests.support.harness import BP, DISTRIBUTION, METHOD
from tests.support.invented_workbook import ISSUERS, TERM
from tests.support.synthetic import DEBENTURES_HEADER, lines

REGISTER = "snd/caracteristicas.tsv"
RATE = {"method": METHOD, "application_year": 2027}


def found(project, code, method=METHOD):
    return project.sql(
        f"FROM findings WHERE code = '{code}' AND method = '{method}' AND year = 2027"
    )


def moved(project, base):
    return project.rate(2027)["rate"] - base["rate"]


def later_export(change, day=b"25/01/2027"):
    file = world.files()[REGISTER]
    changed = [change(row) if row["code"].startswith("NOVA") else row for row in file.rows]
    return file.render(changed).replace(b"20/01/2027", day)


@pytest.mark.parametrize(
    ("effects", "blocking"),
    [
        ([0.49], [False]),
        ([-0.5], [True]),
        ([None], [True]),
        ([0.3, 0.3, -0.1], [True, True, False]),
        ([0.3, -0.3], [False, False]),
        ([5.0, 0.3], [True, False]),
    ],
)
def test_a_doubt_blocks_from_half_a_basis_point_alone_together_or_unweighed(
    given, effects, blocking
):
    texts = ("price_jumps", "odd_costs", "odd_debentures")
    doubts = [(text, effect and effect * BP) for text, effect in zip(texts, effects, strict=False)]
    raised = given("judged_findings", weighed=rows("text effect", *doubts, is_weighed=True, **RATE))
    assert {row["text"]: row["blocking"] for row in raised} == dict(
        zip(texts, blocking, strict=False)
    )


@pytest.mark.parametrize(("next_moves", "is_suspect"), [((1.0, 1.0), True), ((0.93, 1.09), False)])
def test_a_crash_is_told_from_a_typo_by_the_days_around_it(given, next_moves, is_suspect):
    day, level, prices = date(2026, 8, 3), 100.0, []
    for n, move in enumerate((1.0, 0.7, *next_moves)):
        level *= move
        prices.append({"ticker": "ED", "date": day + timedelta(n), "total_return_index": level})
    window = {"beta_start": "2021-10-01", "beta_end": "2026-09-30", "levered_beta": 0.5}
    firm = RATE | window | {"ticker": "ED", "included": True}
    assert (
        "price_jumps"
        in given.said(
            "odd_prices", large_moves=given("large_moves", prices=prices), used_firms=[firm]
        )
    ) == is_suspect


@pytest.mark.parametrize(
    ("factor", "texts"), [(0.5, ["share_drops"]), (2, ["share_jumps"]), (3.75, [])]
)
def test_a_share_count_that_falls_is_secs_fault_and_an_issue_of_shares_is_none(
    given, factor, texts
):
    quarters = rows(
        "date shares market_cap",
        ("2025-03-31", 1, 9),
        ("2025-06-30", factor, 9 * factor),
        ticker="ED",
    )
    said = given.said(
        "odd_leverage",
        sec_quarters=quarters,
        leverage=rows("date", ["2025-03-31"], ["2025-06-30"], ticker="ED", from_analyst=False),
        used_firms=[
            RATE
            | {
                "ticker": "ED",
                "included": True,
                "beta_start": "2021-10-01",
                "beta_end": "2026-09-30",
            }
        ],
    )
    assert list(said) == texts


def test_a_frozen_year_of_quotes_cannot_be_weighed(given):
    days = synthetic.weekdays(date(2024, 1, 1), date(2026, 12, 31))
    quotes = [
        {"date": day, "maturity": "2045-05-15", "snapshot_id": "s"}
        | dict.fromkeys(("buy_rate", "sell_rate"), 0.06 + 1e-4 * (n % 2) * (day.year < 2026))
        for n, day in enumerate(days)
    ]
    span = {"parameter": "risk_free", "first_day": days[0], "last_day": days[-1]}
    odd = given(
        "odd_series",
        ntnb_quotes=quotes,
        daily_steps=given("daily_steps", ntnb_quotes=quotes),
        used_days=[RATE | span],
        snapshots=[{"snapshot_id": "s"}],
    )
    assert len(odd) > 240 and {(row["date"].year, row["kind"]) for row in odd} == {(2026, None)}


def test_an_override_shows_its_price_and_blocks_only_far_from_its_history(
    new_february, february_rate
):
    computed = new_february.parameter("debenture_yield", 2026)["value"]
    new_february.override("reference,2026,debenture_yield,14.2%,nominal").calculate()
    (odd,) = found(new_february, "odd_override")
    assert odd["blocking"] and f"in place of {computed:.2%}" in odd["message"]
    assert odd["effect"] == approx(moved(new_february, february_rate), abs=1e-12)
    assert found(new_february, "odd_override", DISTRIBUTION)[0]["blocking"]
    new_february.override(
        f"reference,2026,debenture_yield,{computed + 0.004},decided",
        "reference,2027,risk_free,6%,early",
        "application,2026,beta,0.7,late",
    ).calculate()
    assert set(new_february.blocking(2027)) == {"override_unused"}
    elsewhere = " ".join(row["message"] for row in found(new_february, "override_unused"))
    assert "for the rate of 2028" in elsewhere and "for the rate of 2026" in elsewhere


@pytest.mark.parametrize(
    "override",
    [
        "reference,2026,depreciation_rate,3.84%",
        "reference,2026,us_tax_rate,50%",
        "application,2027,debt_share,80%",
    ],
)
def test_any_kind_of_override_is_weighed(new_february, february_rate, override):
    new_february.override(f"{override},x").calculate()
    (odd,) = found(new_february, "odd_override")
    now = moved(new_february, february_rate)
    assert odd["blocking"] and abs(odd["effect"]) >= abs(now) - 1e-12 and now != 0


def test_a_betas_error_is_weighed_by_what_it_does_to_the_next_year(new_february, february_rate):
    new_february.override("reference,2026,unlevered_beta,0.7,levered").calculate()
    rate = new_february.rate(2027)
    later = (rate["beta"] - february_rate["beta"]) * rate["market_premium"] * rate["equity_share"]
    assert found(new_february, "override")[0]["effect"] == approx(later, abs=1e-12)
    assert abs(later) > 2 * abs(moved(new_february, february_rate))


@pytest.mark.parametrize("blank", ["spread", "index", "flag", "maturity", "issue date"])
def test_a_blank_is_no_answer(new_february, blank):
    content = later_export(lambda row: row | {blank: ""} if blank in row else row).split(b"\n")
    column = {"flag": -2, "maturity": 4, "issue date": 3}.get(blank)
    for n, line in enumerate(content):
        if column and line.startswith(b"NOVA"):
            cells = line.split(b"\t")
            cells[column] = b""
            content[n] = b"\t".join(cells)
    new_february.forget("snd").forget("inputs", "issuance_costs").put(
        "snd", "r.tsv", b"\n".join(content)
    )
    (undecided,) = found(new_february.calculate(), "unusable_terms")
    assert undecided["blocking"] and undecided["effect"] and "NOVA0" in undecided["message"]
    assert not new_february.sql("FROM debenture_sample WHERE included AND code LIKE 'NOVA%'")


def test_a_term_far_beyond_the_curve_is_named_and_weighed(new_february):
    for day in world.CURVE_DAYS:
        new_february.spoil(f"b3/TaxaSwap_{day:%Y%m%d}.txt", lambda row: row["days"] == 365 and row)
    (short,) = found(new_february.calculate(), "short_curves")
    assert short["blocking"] and short["effect"] and "NOVA01" in short["message"]


def test_the_newest_export_corrects_the_open_year_and_each_change_is_weighed(
    new_february, february_rate
):
    dearer = later_export(lambda row: row | {"spread": row["spread"] + (row["code"] == "NOVA01")})
    marked = b"\n".join(
        line.replace(b"\tN", b"\tS") if line.startswith(b"NOVA02") else line
        for line in dearer.split(b"\n")
    )
    new_february.put("snd", "later.tsv", marked).calculate()
    sample = "FROM debenture_sample WHERE reference_year = 2026 AND code = 'NOVA02'"
    assert new_february.sql(sample)[0]["reason_code"] == "incentivised"
    changed = new_february.sql(
        f"FROM finding_rows WHERE code = 'register_changed' AND year = 2027 AND method = '{METHOD}'"
    )
    assert sorted(row["detail"][:6] for row in changed) == ["NOVA01", "NOVA02"]
    total = sum(row["effect"] for row in changed)
    assert total == approx(moved(new_february, february_rate), abs=0.05 * BP)


def test_an_export_of_two_years_later_is_a_renegotiation(new_february, february_rate):
    new_february.put(
        "snd", "later.tsv", later_export(lambda row: row | {"spread": 3.0}, b"05/01/2028")
    )
    assert moved(new_february.calculate(), february_rate) == 0


@pytest.mark.slow
def test_entries_show_their_price_in_add_show_the_seal_and_the_annex(
    new_february, february_rate, telling_changes
):
    day = world.CURVE_DAYS[1]
    typed = f"NOVA01,T,{ISSUERS['T'][1]},{day},{day + TERM},DI,100,5.5,no"
    added = new_february.add("debentures", "d.csv", lines(DEBENTURES_HEADER, typed))
    assert "BLOCKING (typed_against_register)" in added.said and "DI + 1.25%" in added.said
    price = f"{moved(new_february.calculate(), february_rate) / BP:+.2f} bp"
    assert price in added.out and price in new_february.build().ok("show", 2027).out
    assert new_february.call("publish", 2027).code == 1
    accept = ("--accept=typed_against_register=escritura", "--accept=price_jumps=none is left")
    new_february.ok("publish", 2027, *accept)
    seal = new_february.root / f"publications/{METHOD}/2027/r1"
    assert '"entry": "typed_series"' in (seal / "manifest.json").read_text(encoding="utf-8")
    annex = docx.Document(seal / "anexo-2027.docx")
    effects = {row.cells[0].text: row.cells[3].text for row in annex.tables[-1].rows}
    assert effects["Condições de NOVA01"] == price.replace(".", ",").replace("bp", "pb")
    prose = " ".join(paragraph.text for paragraph in annex.paragraphs)
    assert "razão: escritura" in prose
    assert "NOVA01" in prose
    assert not any(word in prose for word in ("(s)", "wacc ", ".csv"))


def test_a_decision_against_the_rule_is_named_with_its_effect(new_february, february_rate):
    new_february.forget("snd").put(
        "snd",
        "r.tsv",
        later_export(lambda row: row).replace(b"\tN\t", b"\tS\t"),
    )
    base = new_february.calculate().rate(2027)
    new_february.table(
        "sample_decisions", "code,segment,reason", "NOVA01,T,x", "NOVA03,T,x"
    ).calculate()
    (against,) = found(new_february, "against_rule")
    assert "§11" in against["message"] and against["effect"] == approx(
        moved(new_february, base), abs=1e-12
    )


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def test_hidden_rows_count_and_add_says_so(empty):
    book = openpyxl.Workbook()
    for row in (("code", "segment", "reason"), ("AAAA11", "T", "x"), ("BBBB11", "T", "x")):
        book.active.append(row)
    book.active.row_dimensions[3].hidden = True
    said = empty.add("sample_decisions", "d.xlsx", saved(book)).said
    assert "2 rows" in said and "hidden rows count: 1, from row 3" in said
    assert "they count" in empty.calculate().findings("hidden rows count")


def test_serials_follow_the_workbooks_own_calendar():
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    book.active.append(["ticker", "date", "net_debt", "market_cap"])
    book.active.append(["ED", (date(2025, 5, 15) - date(1904, 1, 1)).days, 1, 2])
    book.active.append(["FE", datetime(2025, 8, 15), 1, 2])
    assert list(parser.parse(saved(book), "leverage").frame["date"]) == [
        date(2025, 5, 15),
        date(2025, 8, 15),
    ]


def test_a_tidy_table_of_fred_is_read():
    parsed = fred.parse(lines("date,series_id,value", "2026-03-02,DGS10,4.25"), "")
    assert (parsed.subject, list(parsed.frame["value"])) == ("DGS10", [0.0425])


def test_a_close_that_is_the_adjusted_one_again_is_no_traded_price():
    days = synthetic.weekdays(date(2024, 1, 1), date(2024, 12, 31))
    table = lines("Date,Close,Adj Close", *(f"{day},70.5,70.5" for day in days))
    assert price_tables.parse(table, "ED").frame["traded_close"].isna().all()


def test_a_figure_that_is_both_given_and_solved_again_is_as_given(new_february):
    database = new_february.calculate()._database
    change = {"kind": "value", "method": METHOD, "parameter": "beta", "reference_year": 2026}
    asked = [("alone", 0.5), ("both", 0.5), ("both", None)]
    effects = database.weigh(2027, [change | {"subject": s, "value": v} for s, v in asked])
    assert effects["both", METHOD]["effect_now"] == effects["alone", METHOD]["effect_now"] != 0
