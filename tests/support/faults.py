"""Every kind of finding that blocks or is weighed: how to cause it, and how to correct it.

A case spoils an invented February, yields, and then does what the finding's message says. It is
filed under the message's key in messages.toml.
"""

import json
import shutil
from collections.abc import Callable
from datetime import date, timedelta
from typing import NamedTuple
from unittest.mock import patch

from tests.support import february as world
from tests.support import invented_cvm, invented_workbook, synthetic
from tests.support.harness import DISTRIBUTION, METHOD
from tests.support.invented_workbook import ISSUERS, TERM
from tests.support.synthetic import BETAS, DEBENTURES_HEADER, HOLDER, LEVERAGE, OVERRIDES_HEADER
from transforms import catalog
from warehouse.changes.update import updating

QUOTES, REGISTER = "tesouro/precotaxatesourodireto.csv", "snd/caracteristicas.tsv"
WORKBOOK, SIGET = "workbook/Anexo.xlsx", "aneel/siget-contrato-agente.csv"
COSTS, DECISIONS = "code,amount,cost", "code,segment,reason"
SHARES = "ticker,year,td_share_pct"
CURVES = "date,curve,calendar_days,rate_pct"
SEAL = "publications/dispatch/2027/r1"
DI_SERIES = ("NOVA01", "NOVA03", "NOVA05", "NOVA07", "NOVA09")


def dearer(row):
    """Series well above the sample's mean, so that leaving them out shows in the rate."""
    return row | {"spread": row["spread"] + 1.5} if row["code"] in DI_SERIES else row


class Case(NamedTuple):
    text: str
    play: Callable
    year: int
    starts_sealed: bool  # from the folder of 2028, with the seal of 2027


CASES: dict[str, Case] = {}


def case(text, year=2027, seals_its_own=False):
    def register(play):
        CASES[play.__name__] = Case(text, play, year, year == 2028 and not seals_its_own)
        return play

    return register


def changing(codes, **changes):
    """Each change is a value, or a function of the old one."""

    def change(row):
        if row["code"] not in codes:
            return row
        return row | {k: v(row[k]) if callable(v) else v for k, v in changes.items()}

    return change


def replace_with_the_right_file(project, name, year=2027):
    source, file = name.split("/")
    for wrong in project.state.accepted(source):
        if wrong.name == file and not wrong.withdrawn:
            project.ok("withdraw", wrong.id, "--reason", "it is wrong")
    project.put(source, file, world.files(year)[name].content)


def later_export(change, year=2027):
    file = world.files(year)[REGISTER]
    content = file.render([changed for row in file.rows if (changed := change(row))])
    return content.replace(b"20/01/%d" % year, b"25/01/%d" % year)


def flagged_as_incentivised(content, codes):
    starts = tuple(code.encode() for code in codes)
    rows = content.split(b"\n")
    return b"\n".join(r.replace(b"\tN\t", b"\tS\t") if r.startswith(starts) else r for r in rows)


def typed(series, **changes):
    """A row of the debentures table, with the register's terms but for the changes."""
    row = next(row for row in world.files()[REGISTER].rows if row["code"] == series) | changes
    terms = (row["date"], row["date"] + TERM, row["index"], row["share"] or "", row["spread"], "no")
    return ",".join(map(str, (row["code"], row["issuer"], row["cnpj"], *terms)))


def override(project, row, method=METHOD):
    return project.append("overrides", OVERRIDES_HEADER, f"{method},{row},a reason")


def with_cvm(project, change=lambda row: row):
    files = invented_cvm.files([*map(change, world.files()[REGISTER].rows)])
    project.ingest(synthetic.write_mirror(project.root / "cvm-mirror", files), ["cvm"])
    return files


def with_own_curves(project, dic, *other_rows):
    days = world.CURVE_DAYS
    rows = [f"{day},{curve}" for day in days for curve in ("PRE,1825,12", f"DIC,1825,{dic}")]
    project.forget("b3").table("curves", CURVES, *rows, *other_rows)


def add_b3_files(project):
    for name in world.files():
        if name.startswith("b3/"):
            replace_with_the_right_file(project, name)


def with_filings(project, change_shares):
    """ED's leverage comes from SEC alone."""
    facts = json.loads(world.sec_facts(world.CIKS["ED"], BETAS["ED"], LEVERAGE["ED"]))
    for fact in facts["facts"]["us-gaap"]["CommonStockSharesOutstanding"]["units"]["shares"]:
        fact["val"] = change_shares(fact["val"], fact["end"])
    project.put("sec", "ED.json", json.dumps(facts).encode())
    project.spoil("inputs/leverage.csv", lambda row: row["ticker"] != "ED" and row)


# The daily series and the beta.


@case("control_failed")
def quotes_that_are_all_too_high(project):
    project.spoil(QUOTES, lambda row: row | {"buy": row["buy"] + 0.3, "sell": row["sell"] + 0.3})
    yield
    replace_with_the_right_file(project, QUOTES)


@case("unlike_workbook")
def quotes_unlike_the_workbooks(project):
    days = synthetic.weekdays(date(2025, 1, 1), date(2025, 2, 1))
    book = invented_workbook.with_quotes(invented_workbook.book_of(), days)
    project.put("workbook", "with-quotes.xlsx", invented_workbook.saved(book))
    project.spoil(QUOTES, lambda row: row | {"buy": row["buy"] + 0.3, "sell": row["sell"] + 0.3})
    yield
    replace_with_the_right_file(project, QUOTES)


@case("odd_quotes")
def days_of_displaced_quotes(project):
    days = synthetic.weekdays(date(2026, 5, 4), date(2026, 5, 22))
    project.spoil(QUOTES, lambda r: r | {"buy": 25.0, "sell": 25.1} if r["date"] in days else r)
    yield
    replace_with_the_right_file(project, QUOTES)


@case("price_jumps")
def a_typo_in_a_close(project):
    day = date(2026, 3, 20)
    project.spoil(
        "yahoo/ED.json", lambda r: r | {"close": r["close"] * 2} if r["date"] == day else r
    )
    yield
    replace_with_the_right_file(project, "yahoo/ED.json")


@case("frozen_prices")
def prices_that_stop_moving(project):
    closes, first, last = world.closes(BETAS["FE"]), date(2025, 10, 3), date(2026, 10, 2)

    def frozen(row):
        moved_meanwhile = closes[min(max(row["date"], first), last)] / closes[first]
        return row | {"close": row["close"] / moved_meanwhile}

    project.spoil("yahoo/FE.json", frozen)
    yield
    replace_with_the_right_file(project, "yahoo/FE.json")


@case("odd_returns")
def prices_a_week_late(project):
    project.spoil("yahoo/FE.json", lambda row: row | {"date": row["date"] + timedelta(7)})
    yield
    # The right prices cannot be known, so the estimate is that of withdrawing the file.
    project.withdraw_last("yahoo")


@case("twin_prices")
def another_firms_prices(project):
    content = synthetic.yahoo_chart("D", world.closes(BETAS["AEE"]))
    project.forget("yahoo", "D").put("yahoo", "D.json", content)
    yield
    replace_with_the_right_file(project, "yahoo/D.json")


@case("thin_beta")
def too_few_firms(project):
    lost = [*BETAS][:5]
    for ticker in lost:
        project.forget("yahoo", ticker)
    yield
    for ticker in lost:
        replace_with_the_right_file(project, f"yahoo/{ticker}.json")


@case("firms_left_out", 2026)
def a_firm_with_no_share_in_a_year_that_aneel_decided(project):
    yield from a_firm_with_no_asset_share(project)


@case("odd_leverage")
def a_quarters_debt_is_mistyped(project):
    quarter = ("FE", date(2026, 3, 31))
    project.spoil(
        "inputs/leverage.csv",
        lambda r: r | {"net_debt": 9000} if (r["ticker"], r["date"]) == quarter else r,
    )
    yield
    project.append("leverage", "ticker,date,net_debt,market_cap", "FE,2026-03-31,250,1000")


@case("share_jumps")
def a_split_that_the_closes_hide(project):
    with_filings(project, lambda shares, end: shares / 2 if end < "2024" else shares)
    yield
    right = world.sec_facts(world.CIKS["ED"], BETAS["ED"], LEVERAGE["ED"])
    project.withdraw_last("sec").put("sec", "ED.json", right)


@case("share_drops")
def a_share_count_that_halves(project):
    with_filings(project, lambda shares, end: shares / 2 if end > "2024" else shares)
    yield
    quarters = (f"ED,{day},1000,1000" for day in world.QUARTERS if day.year >= 2024)
    project.append("leverage", "ticker,date,net_debt,market_cap", *quarters)


# The debentures.


@case("odd_debentures")
def a_spread_ten_times_too_high(project):
    project.spoil(REGISTER, changing(["NOVA09"], spread=16.5))
    yield
    expected = project.facts("odd_debentures")["expected"]
    row = f"{typed('NOVA09', spread=16.5)},{100 * expected}"
    project.append("debentures", f"{DEBENTURES_HEADER},real_yield_pct", row)


@case("odd_year")
def a_whole_year_two_points_too_high(project):
    codes = [f"NOVA0{n}" for n in range(8)]
    project.spoil(REGISTER, changing(codes, spread=lambda spread: spread + 2))
    yield
    # The estimate assumes last year's margin over the NTN-B.
    facts = project.facts("odd_year")
    excess = 100 * (facts["margin"] - facts["before"])
    on_di = lambda row: 1.12 / 1.055 if row["index"] == "DI" else 1  # noqa: E731
    project.withdraw_last("snd").spoil(
        REGISTER,
        lambda r: r | {"spread": r["spread"] + 2 - excess * on_di(r)} if r["code"] in codes else r,
    )


@case("unusable_terms")
def blank_spreads(project):
    project.spoil(REGISTER, changing(DI_SERIES[2:], spread=""))
    yield
    # The right rates cannot be known, so these are the ones that the estimate assumes.
    guesses = project.sql("SELECT member, value FROM suspects WHERE text = 'unusable_terms'")
    rows = {f"{typed(row['member'])},{100 * row['value']}" for row in guesses}
    project.append("debentures", f"{DEBENTURES_HEADER},real_yield_pct", *rows)


@case("short_curves")
def curves_of_one_vertex(project):
    for day in world.CURVE_DAYS:
        name = f"b3/TaxaSwap_{day:%Y%m%d}.txt"
        project.spoil(name, lambda row: row["days"] == 365 and row | {"DIC": 4.5})
    yield
    add_b3_files(project)


@case("proxy_curves")
def own_curves_that_last_year_were_too_high(project):
    with_own_curves(project, 6.5, "2025-03-14,PRE,1825,11", "2025-03-14,DIC,1825,6")
    yield
    add_b3_files(project)


@case("curves_unconfirmed")
def own_curves_that_nothing_confirms(project):
    with_own_curves(project, 6.5)
    yield
    add_b3_files(project)


@case("register_changed")
def a_newer_register_marks_series_as_incentivised(project):
    content = flagged_as_incentivised(later_export(dearer), DI_SERIES)
    project.spoil(REGISTER, dearer).put("snd", "later.tsv", content)
    yield
    project.withdraw_last("snd")


@case("typed_against_register")
def typed_terms_unlike_the_registers(project):
    project.append("debentures", DEBENTURES_HEADER, typed("NOVA01", index="IPCA", spread=9.5))
    yield
    project.append("debentures", DEBENTURES_HEADER, typed("NOVA01"))


@case("possible_twins")
def series_typed_under_a_second_code(project):
    rows = [
        typed("NOVA05", code="TWIN05", spread=2.95),
        typed("NOVA07", code="TWIN07", spread=3.05),
    ]
    project.spoil(REGISTER, dearer).append("debentures", DEBENTURES_HEADER, *rows)
    yield
    project.append("sample_decisions", DECISIONS, *(f"{row[:6]},none,twin" for row in rows))


@case("against_rule")
def incentivised_series_decided_in(project):
    content = flagged_as_incentivised(world.files()[REGISTER].content, DI_SERIES)
    project.forget("snd").put("snd", "r.tsv", content)
    project.append("sample_decisions", DECISIONS, *(f"{code},T,x" for code in DI_SERIES))
    yield
    project.withdraw_last("inputs")


@case("cvm_disagrees")
def cvm_has_other_spreads(project):
    with_cvm(project)
    project.spoil(REGISTER, changing(["NOVA01", "NOVA09"], spread=lambda spread: spread + 2))
    yield
    replace_with_the_right_file(project, REGISTER)


@case("register_lacks")
def the_register_lacks_offerings(project):
    with_cvm(project, dearer)
    project.spoil(REGISTER, lambda row: row["code"] not in DI_SERIES[1:] and dearer(row))
    yield
    project.put("snd", "whole.tsv", later_export(dearer))


@case("cvm_lacks_details")
def an_offering_was_not_fetched(project):
    files, name = with_cvm(project), "cvm/requerimento_202604.json"
    old = later_export(lambda row: row["date"].year < 2026 and row).replace(b"/2027", b"/2026", 1)
    project.forget("snd").put("snd", "old.tsv", old).forget_file(name)
    yield
    project.put(*name.split("/"), files[name])


@case("register_unlike_workbook")
def a_register_that_was_edited(project):
    project.spoil(REGISTER, lambda r: r | {"spread": 2 * r["spread"]} if r["code"][0] == "L" else r)
    yield
    replace_with_the_right_file(project, REGISTER)


@case("few_new_series")
def a_register_that_lost_rows(project):
    project.spoil(REGISTER, lambda r: (r["code"][:4] != "OUTR" or r["date"].year != 2026) and r)
    yield
    replace_with_the_right_file(project, REGISTER)


@case("live_only")
def a_register_of_live_issues(project):
    project.spoil(REGISTER, lambda row: row["date"].year >= 2017 and row)
    yield
    replace_with_the_right_file(project, REGISTER)


@case("small_register")
def an_excerpt_of_the_register(project):
    project.spoil(REGISTER, lambda row: row["code"][:5] not in ("OUTR1", "OUTR2") and row)
    yield
    replace_with_the_right_file(project, REGISTER)


@case("few_holders")
def an_excerpt_of_siget(project):
    project.spoil(SIGET, lambda row: row["cnpj"] == HOLDER and row)
    yield
    replace_with_the_right_file(project, SIGET)


@case("odd_costs")
def costs_that_are_too_high(project):
    project.append("issuance_costs", COSTS, "NOVA04,100,8.5", "NOVA09,100,9")
    yield
    project.withdraw_last("inputs")


@case("few_costs")
def too_few_costs(project):
    book = invented_workbook.book_of()
    book[invented_workbook.COSTS].delete_rows(6, 25)
    project.forget("workbook").put("workbook", "few.xlsx", invented_workbook.saved(book))
    yield
    project.append("issuance_costs", COSTS, *(f"NOVA0{n},100,1" for n in range(3, 10)))


# ANEEL's workbook, and files.


def with_workbook(project, change):
    book = invented_workbook.book_of()
    change(book)
    project.forget("workbook").put("workbook", "Anexo.xlsx", invented_workbook.saved(book))


@case("list_unlike_means")
def a_workbook_whose_costs_were_edited(project):
    def dearer_in_2025(book):
        sheet, row = book[invented_workbook.COSTS], invented_workbook.listed(2025)[-3]
        sheet["S35"], sheet["U35"] = 0.15, invented_workbook.yearly_cost(row, 0.15)

    with_workbook(project, dearer_in_2025)
    yield
    replace_with_the_right_file(project, WORKBOOK)


@case("unread_rows")
def a_workbook_with_rows_of_no_name(project):
    def unnamed(book):
        # Distribution's rows of 2014, which only its settled years draw on, and of 2024.
        for row in (40, 42, 140, 142):
            book[invented_workbook.DEBENTURES][f"A{row}"] = "#N/A"

    with_workbook(project, unnamed)
    yield
    replace_with_the_right_file(project, WORKBOOK)


@case("unlike_its_row")
def a_workbook_with_a_spread_that_its_row_contradicts(project):
    with_workbook(project, lambda book: book[invented_workbook.DEBENTURES].cell(141, 12, 9.9))
    yield
    replace_with_the_right_file(project, WORKBOOK)


@case("cost_unlike_its_row")
def a_workbook_with_a_cost_that_its_row_contradicts(project):
    with_workbook(project, lambda book: book[invented_workbook.COSTS].cell(34, 19, 0.1))
    yield
    replace_with_the_right_file(project, WORKBOOK)


@case("own_sample")
def no_list_and_a_sample_unlike_aneels(project):
    def dearer_transmission(row):
        return row | {"spread": row["spread"] + 0.1 * (row["cnpj"] == ISSUERS["T"][1])}

    with_workbook(project, lambda book: book.remove(book[invented_workbook.DEBENTURES]))
    project.table("issuers", "cnpj,segment", *(f"{ISSUERS[each][1]},{each}" for each in "TD"))
    project.table("curves", CURVES, *listed_curve_points())
    project.spoil(REGISTER, dearer_transmission)
    yield
    project.spoil(REGISTER, lambda row: row)


def listed_curve_points():
    days = sorted({row["date"] for row in invented_workbook.listed(2025)})
    return [f"{day},{point}" for day in days for point in ("PRE,1825,11", "DIC,1825,5")]


@case("workbook_part_needed")
def a_workbook_with_an_error_cell(project):
    with_workbook(project, lambda book: book[invented_workbook.HISTORY].cell(6, 7, "#REF!"))
    yield
    replace_with_the_right_file(project, WORKBOOK)


@case("stand_in_without_dividends")
def the_fund_without_its_adjusted_close(project):
    closes = (f"{day},{close}" for day, close in world.closes(1).items())
    project.forget("yahoo", synthetic.INDEX)
    project.put("yahoo", "SPY.csv", synthetic.lines("Date,Close", *closes))
    yield
    project.put("tiingo", "SPY.json", synthetic.tiingo_prices(world.closes(1)))
    (file,) = (each for each in project.state.accepted() if each.name == "SPY.csv")
    project.ok("withdraw", file.id, "--reason", "no dividends")


@case("fails a newer check")
def a_file_that_an_earlier_release_took(project):
    project.table("curves", CURVES, "2023-05-09,PRE,720,12")
    (table,) = (each for each in project.state.accepted() if each.subject == "curves")
    table.notes.append(["fails a newer check", "its terms may be business days"])
    with updating(project.folder, print) as update:
        update.transaction.add(table)
        update.commit("add")
    yield
    project.ok("withdraw", table.id, "--reason", "business days")


# What the analyst enters. The correction is to take the entry back.


@case("decision")
def series_decided_out_and_into_the_other_segment(project):
    project.spoil(REGISTER, dearer)
    project.append("sample_decisions", DECISIONS, "NOVA01,none,x", "NOVA03,D,x", "NOVA09,T,x")
    yield
    project.withdraw_last("inputs")


@case("typed_series")
def a_private_issue_with_its_cost_and_other_terms_for_another(project):
    rows = typed("NOVA00", code="PRIV11", spread=9.0), typed("NOVA01", index="IPCA", spread=9.0)
    project.append("debentures", DEBENTURES_HEADER, *rows)
    project.append("issuance_costs", COSTS, "PRIV11,100,4")
    yield
    project.withdraw_last("inputs").withdraw_last("inputs")


@case("typed_cost")
def typed_costs(project):
    project.append("issuance_costs", COSTS, "NOVA04,100,4", "NOVA09,100,3", "L20250,100,3")
    yield
    project.table("issuance_costs", COSTS)


@case("issuer_ruling")
def an_issuer_ruled_into_the_other_segment(project):
    project.spoil(REGISTER, dearer).append("issuers", "cnpj,segment", f"{ISSUERS['T'][1]},D")
    yield
    project.withdraw_last("inputs")


@case("asset_shares")
def asset_shares(project):
    shares = (f"{ticker},2026,{40 + 100 * (beta - 0.3)}" for ticker, beta in BETAS.items())
    project.append("utilities", "ticker,year,td_share_pct", *shares)
    yield
    project.withdraw_last("inputs")


@case("own_leverage")
def leverage_in_the_place_of_the_filings(project):
    for ticker, cik in world.CIKS.items():
        filings = world.sec_facts(cik, BETAS[ticker], 1.5 * LEVERAGE[ticker])
        project.put("sec", f"CIK{cik:010}.json", filings)
    yield
    project.table("leverage", "ticker,date,net_debt,market_cap")


@case("own_curves")
def own_curves(project):
    with_own_curves(project, 6.5)
    project.table("issuance_costs", COSTS)
    yield
    # With no curves there would be no rate, so the estimate is that of leaving their series out.
    project.append("sample_decisions", DECISIONS, *(f"{c},none,x" for c in (*DI_SERIES, "NOVA11")))


@case("corrects_list")
def a_series_of_aneels_list_is_decided_out(project):
    project.append("sample_decisions", DECISIONS, "L20244,none,x")
    yield
    project.withdraw_last("inputs")


@case("corrects_list")
def a_cost_of_aneels_list_is_corrected(project):
    project.append("issuance_costs", COSTS, "L20240,100,4")
    yield
    project.withdraw_last("inputs")


@case("influential")
def one_series_that_moves_the_rate_alone(project):
    project.append("debentures", DEBENTURES_HEADER, typed("NOVA00", code="PRIV11", spread=16.0))
    yield
    project.withdraw_last("inputs")


# Overrides and constants.


def overriding(name, text, *rows, method=METHOD, year=2027):
    def play(project):
        project.append("overrides", OVERRIDES_HEADER, *(f"{method},{row},x" for row in rows))
        yield
        project.withdraw_last("inputs")

    play.__name__ = name
    case(text, year)(play)


overriding("the_newest_unlevered_beta", "override", "reference,2026,unlevered_beta,0.42")
overriding("the_newest_debt_share", "override", "reference,2026,debt_share,50%")
overriding("the_us_tax_rate", "override", "reference,2026,us_tax_rate,21%")
overriding("a_whole_component", "override", "application,2027,risk_free,6%")
overriding("a_settled_beta", "overrides_workbook", "reference,2024,beta,0.6")
overriding("a_settled_unlevered_beta", "overrides_workbook", "reference,2024,unlevered_beta,0.5")
overriding("a_beta_that_we_solved", "override", "reference,2024,beta,0.6", method=DISTRIBUTION)
overriding("a_new_tax_rate", "constant_set", "reference,2026,tax_rate,30%")
overriding(
    "the_depreciation_of_the_settled_years",
    "override",
    *(f"reference,{year},depreciation_rate,4.1%" for year in range(2022, 2026)),
    method=DISTRIBUTION,
)


@case("odd_override")
def a_nominal_yield_for_a_real_one(project):
    override(project, "reference,2026,debenture_yield,14.2%")
    yield
    project.withdraw_last("inputs")


@case("against_revision")
def an_override_that_keeps_the_old_rule(project):
    project.append(
        "rules", "rule,value,first_application_year,citation", "debt_to_ebitda,2.5,2027,x"
    )
    override(project, "reference,2026,debt_to_ebitda,3")
    yield
    project.withdraw_last("inputs")


@case("assumed_rule")
def an_assumed_depreciation_rate(project):
    project.forget("inputs", "overrides").table("overrides", OVERRIDES_HEADER)
    yield
    override(project, "reference,2026,depreciation_rate,3.84%", DISTRIBUTION)


# The year after a seal.


@case("dispatch_missing", 2028)
def the_year_before_was_never_sealed(project):
    project.ok("withdraw", "2027@r1", "--reason", "practice")
    yield
    project.ok("dispatch", 2027)


@case("broken_chain", 2028)
def a_sealed_page_is_lost(project):
    (project.root / SEAL / "relatorio-2027.html").unlink()
    yield
    project.build().ok("dispatch", 2027, "--rectify", "a page was lost")


@case("broken_chain", 2028)
def a_whole_seal_is_lost_and_restored(project):
    shutil.move(project.root / SEAL, project.root / "backup")
    yield
    shutil.move(project.root / "backup", project.root / SEAL)


def aneels_list_of_2026(keep=lambda row: row):
    """What we sealed for 2026, as ANEEL would list it."""
    new = [
        row | {"segment": "TD"[row["cnpj"] == ISSUERS["D"][1]], "pre": 12.0, "dic": 5.5}
        for row in world.files()[REGISTER].rows
        if row["code"].startswith("NOVA") and row["code"] != "NOVA06"
    ]
    return [*invented_workbook.listed(2025), *filter(None, map(keep, new))]


@case("ledger_conflict", 2028)
def aneel_left_series_out(project):
    rows = aneels_list_of_2026(lambda row: row["code"] not in ("NOVA01", "NOVA03") and row)
    project.put("workbook", "2027.xlsx", invented_workbook.agreeing_with(rows))
    yield
    project.ok("withdraw", "2027@r1", "--reason", "ANEEL's figures are adopted")


@case("firm_decision")
def a_firm_is_taken_out(project):
    project.append("firm_decisions", "ticker,year,counts,reason", "ED,2026,no,merger")
    yield
    project.withdraw_last("inputs")


@case("overrides_seal", 2028)
def a_sealed_figure_is_overridden(project):
    override(project, "reference,2026,risk_free,5.9%")
    yield
    project.withdraw_last("inputs")


@case("corrects_seal", 2028)
def a_sealed_series_is_decided_out(project):
    project.append("sample_decisions", DECISIONS, "NOVA07,none,x")
    yield
    project.withdraw_last("inputs")


@case("contradicts_seal", 2028)
def a_register_restates_sealed_terms(project):
    project.spoil(REGISTER, changing(["NOVA03", "NOVA05"], spread=lambda s: s + 1), 2028)
    yield
    project.build().ok("dispatch", 2027, "--rectify", "the register was corrected")


def sealed_under_own_codes(project):
    """Two private issues with their costs, which a later register has under their tickers."""
    terms = {"date": world.CURVE_DAYS[0], "index": "IPCA", "share": 0.0}
    series = [{"code": f"OWN{n}1{n}", "spread": 8.5 + n / 10} for n in range(2)]
    project.append("debentures", DEBENTURES_HEADER, *(typed("NOVA00", **each) for each in series))
    project.append("issuance_costs", COSTS, *(f"{each['code']},100,4" for each in series))
    project.build().ok("dispatch", 2027)
    file, like = world.files(2028)[REGISTER], world.files()[REGISTER].rows[150]
    assert like["code"] == "NOVA00"
    tickers = [like | terms | each | {"code": f"TICK1{n}"} for n, each in enumerate(series)]
    project.next_february().forget("snd").put("snd", "r.tsv", file.render(file.rows + tickers))


@case("possible_twins", 2028, seals_its_own=True)
def sealed_series_come_back_under_their_tickers(project):
    sealed_under_own_codes(project)
    yield
    project.append("sample_decisions", DECISIONS, "TICK10,none,twin", "TICK11,none,twin")


@case("twin_costs", 2028, seals_its_own=True)
def sealed_costs_come_back_under_their_tickers(project):
    sealed_under_own_codes(project)
    project.append("issuance_costs", COSTS, "TICK10,100,4", "TICK11,100,4")
    yield
    project.withdraw_last("inputs")


@case("ledger_conflict", 2028)
def aneel_has_a_higher_beta(project):
    workbook = invented_workbook.agreeing_with(aneels_list_of_2026(), unlevered_beta=0.4)
    project.put("workbook", "2027.xlsx", workbook)
    yield
    project.ok("withdraw", "2027@r1", "--reason", "ANEEL's figures are adopted")


@case("late_addition", 2028)
def a_cost_of_a_sealed_year_comes_late(project):
    project.append("issuance_costs", COSTS, "NOVA04,100,4")
    yield
    project.withdraw_last("inputs")


@case("differs_from_sealed", 2027)
def the_data_changes_after_the_seal(project):
    project.ok("dispatch", 2027)
    project.append("issuance_costs", COSTS, "NOVA04,100,4")
    yield
    project.withdraw_last("inputs")


@case("priced_late", 2028, seals_its_own=True)
def a_blank_spread_is_filled_a_year_later(project):
    project.spoil(REGISTER, changing(["NOVA07"], spread="")).build()
    project.ok("dispatch", 2027, "--accept=unusable_terms=x")
    project.next_february().spoil(REGISTER, dearer_by(2, "NOVA07"), 2028)
    yield
    project.append("sample_decisions", DECISIONS, "NOVA07,none,x")


def dearer_by(points, *codes):
    return changing(codes, spread=lambda spread: spread + points)


@case("earlier_doubts", 2028, seals_its_own=True)
def two_small_doubts_a_year_apart(project):
    with_cvm(project)
    project.spoil(REGISTER, dearer_by(0.8, "NOVA03")).build().ok("dispatch", 2027)
    project.next_february().spoil(REGISTER, dearer_by(0.8, "NOVA03"), 2028)
    terms = {"code": "PROX03", "date": world.curve_days(2028)[0], "spread": 1.35 + 0.8}
    project.append("debentures", DEBENTURES_HEADER, typed("NOVA03", **terms))
    yield
    replace_with_the_right_file(project, REGISTER, 2028)
    project.build().ok("dispatch", 2027, "--rectify", "CVM was right")


@case("constant_carried", 2028, seals_its_own=True)
def a_tax_rate_of_the_year_before(project):
    override(project, "reference,2026,tax_rate,30%").build().ok("dispatch", 2027)
    project.next_february()
    yield
    override(project, "reference,2027,tax_rate,34%")


@case("constant_confirmed", 2028)
def a_depreciation_rate_that_was_confirmed(project):
    yield
    override(project, "reference,2027,depreciation_rate,3.84%", DISTRIBUTION)


@case("constant_from_workbook")
def a_depreciation_rate_that_aneels_figures_imply(project):
    book = invented_workbook.with_distribution(invented_workbook.book_of(), 0.041)
    project.put("workbook", "with-distribution.xlsx", invented_workbook.saved(book))
    project.table("overrides", OVERRIDES_HEADER)
    yield
    override(project, "reference,2026,depreciation_rate,3.84%", DISTRIBUTION)


@case("constant_as_sealed", 2028, seals_its_own=True)
def a_later_release_changes_a_sealed_constant_in_place(project):
    project.build().ok("dispatch", 2027)
    project.next_february()
    with patch.dict(
        catalog.method_named(METHOD).definition["rules"]["depreciation_rate"], value=0.035
    ):
        yield
    override(project, "reference,2027,depreciation_rate,3.5%")


@case("half_quotes")
def one_bond_with_no_selling_rate(project):
    def one_sided(row):
        is_hit = row["maturity"].endswith("2050") and row["date"] >= date(2025, 2, 3)
        return row | {"sell": ""} if is_hit else row

    project.spoil(QUOTES, one_sided)
    yield
    replace_with_the_right_file(project, QUOTES)


@case("firms_lost")
def a_firm_whose_prices_stop_early(project):
    ticker = max(BETAS, key=BETAS.get)
    name = f"yahoo/{ticker}.json"
    project.spoil(name, lambda row: row if row["date"] < date(2026, 2, 5) else None)
    yield
    project.spoil(name, lambda row: row)


@case("unplaced_issuers")
def no_siget_and_a_holder_whose_name_does_not_tell(project):
    holder = {"issuer": "PONTE ALTA ENERGIA", "cnpj": HOLDER, "spread": 8.5}
    project.spoil(REGISTER, changing(["NOVA00", "NOVA02"], **holder)).forget("aneel")
    yield
    project.put(*SIGET.split("/"), world.files()[SIGET].content)


@case("none_typed")
def a_year_stated_complete_with_no_debentures(project):
    project.forget("snd").forget("cvm").table("complete_years", "year,source", "2026,ANBIMA Data")
    yield
    project.put(*REGISTER.split("/"), world.files()[REGISTER].content)


def shares_of(year):
    return [f"{ticker},{year},{share}" for ticker, share in world.TD_SHARES.items()]


@case("firms_unknown")
def a_firm_with_no_prices_at_all(project):
    project.forget_file("yahoo/FE.json")
    yield
    project.spoil("yahoo/FE.json", lambda row: row)


@case("firms_lost")
def a_firm_with_no_asset_share(project):
    project.table("utilities", SHARES, *(row for row in shares_of(2016) if row[:2] != "FE"))
    yield
    project.append("utilities", SHARES, "FE,2016,80")


@case("equal_weights")
def no_asset_shares(project):
    project.table("utilities", SHARES)
    yield
    project.append("utilities", SHARES, *shares_of(2026))


@case("utilities_later")
def asset_shares_of_the_dispatchs_year(project):
    project.table("utilities", SHARES, *shares_of(2027))
    yield
    project.append("utilities", SHARES, *shares_of(2026))


@case("firm_rows_later")
def a_firm_taken_out_from_the_dispatchs_year(project):
    project.append("firm_decisions", "ticker,year,counts,reason", "ED,2027,no,x")
    yield
    project.withdraw_last("inputs")


@case("override_unused")
def a_tax_rate_for_the_dispatchs_year(project):
    project.append("overrides", OVERRIDES_HEADER, f"{METHOD},reference,2027,tax_rate,30%,x")
    yield
    project.withdraw_last("inputs")


@case("override_unused")
def a_tax_rate_for_a_year_that_is_settled(project):
    project.append("overrides", OVERRIDES_HEADER, f"{METHOD},reference,2025,tax_rate,30%,x")
    yield
    project.withdraw_last("inputs")


def _as_new_ticker_of_ed(project, beta):
    project.put("yahoo", "NOVO.json", synthetic.yahoo_chart("NOVO", world.closes(beta)))
    project.append("utilities", f"{SHARES},cik", f"NOVO,2026,80,{world.CIKS['ED']}")


@case("other_firm")
def a_mergers_survivor_as_a_new_ticker(project):
    _as_new_ticker_of_ed(project, 1.3)
    yield
    project.withdraw_last("inputs")


@case("firm_unconfirmed")
def a_new_ticker_with_no_old_prices(project):
    project.forget_file("yahoo/ED.json")
    _as_new_ticker_of_ed(project, 1.3)
    yield
    project.append("firm_decisions", "ticker,year,counts,reason", "NOVO,2026,no,a merger")


@case("price_jumps")
def a_split_of_five_for_four(project):
    def unadjusted(row):
        return row | {"close": row["close"] * 0.8} if row["date"] >= day else row

    index = world.closes(1)
    days = [each for each in index if each.year == 2025 and each.weekday() == 0]
    day = max(days, key=lambda each: index[each] / index[each - timedelta(3)])
    project.spoil("yahoo/FE.json", unadjusted)
    yield
    replace_with_the_right_file(project, "yahoo/FE.json")
