"""Trying a change gives what making it gives, and stores nothing."""

import random
import re
from datetime import date, timedelta
from itertools import product

import openpyxl
import pytest
from pytest import approx

from ingest.registry import SOURCES
from ingest.store import archive
from ingest.store.analyst_tables import IN_PORTUGUESE
from tests.support import february as world
from tests.support import invented_cvm, invented_workbook
from tests.support.faults import COSTS, REGISTER, changing, override, typed
from tests.support.harness import BP, DISTRIBUTION, METHOD, contents, sampled
from tests.support.revisions import ANCHOR, RULE_VALUES, revision
from tests.support.synthetic import DEBENTURES_HEADER, OVERRIDES_HEADER, lines
from tests.support.word import text_of
from tests.support.worksheet import Worksheet
from transforms import catalog, models
from warehouse.api import Warehouse
from warehouse.changes import current
from warehouse.database import scratch
from warehouse.report import terms as pt
from warehouse.trials.request import Request
from warehouse.trials.trial import Trial

pytestmark = pytest.mark.slow
DECISION = ("code,segment,reason", "NOVA01,none,ponte")
TABLES = {
    "leverage": ("ticker,date,net_debt,market_cap", "ED,2026-06-30,700,1000"),
    "utilities": ("ticker,year,td_share_pct", "ED,2026,0"),
    "debentures": (DEBENTURES_HEADER, typed("NOVA00", spread=6.9)),
    "issuers": ("cnpj,segment", f"{invented_workbook.ISSUERS['D'][1]},none"),
    "issuance_costs": (COSTS, "NOVA04,100,2"),
    "sample_decisions": DECISION,
    "curves": ("date,curve,calendar_days,rate_pct", "2026-03-16,DIC,365,5.6"),
    "overrides": (OVERRIDES_HEADER, f"{METHOD},reference,2026,risk_free,5.9%,x"),
    "justifications": ("code,row_key,reason",),
    "complete_years": ("year,source", "2026,x"),
    "firm_decisions": ("ticker,year,counts,reason", "ED,2026,no,fusão"),
    "confirmations": ("step,paragraph", "beta,§9"),
    "acts": (
        "segment,application_year,act,wacc_after_tax,wacc_before_tax,valid_from,valid_to",
        "transmission,2026,Despacho 1/2026,8%,,2026-03-01,2027-02-28",
    ),
    "rules": ("rule,value,first_application_year,citation,restates", "beta_floor,0.9,2027,x,yes"),
    "periods": ("year,valid_from,valid_to,reason", "2027,2027-03-01,2028-02-29,x"),
}


def revised(name, **columns):
    """A publisher's file, with its rows of 2026 changed."""
    file = world.files()[name]

    def change(row):
        is_late = row["date"].year == 2026
        return row | {column: row[column] + step for column, step in columns.items() if is_late}

    return name.split("/")[1], file.render([*map(change, file.rows)])


def file_of(kind, project, tmp_path, mirror):
    if kind in TABLES:
        return f"{kind}.csv", lines(*TABLES[kind])
    if kind == "inputs":
        return "sample_decisions.csv", lines(*DECISION)
    if kind == "worksheet":
        project.ok("worksheet", 2027, "--out", tmp_path)
        return "r.xlsx", Worksheet(tmp_path / "revisao-2027.xlsx").decide(
            "NOVA01", "nenhum"
        ).content
    if kind == "cvm":
        name, content = next(iter(invented_cvm.files(world.files()[REGISTER].rows).items()))
        return name.split("/")[-1], getattr(content, "content", content)
    changes = {
        "tesouro": ("tesouro/precotaxatesourodireto.csv", {"buy": 0.2}),
        "fred": ("fred/DGS10.csv", {"rate": 0.1}),
        "yahoo": ("yahoo/ED.json", {"close": 1}),
        "snd": (REGISTER, {"spread": 0.1}),
        "b3": ("b3/TaxaSwap_20260615.txt", {"DIC": 0.1}),
    }
    if kind in changes:
        return revised(changes[kind][0], **changes[kind][1])
    if kind == "workbook":
        return "Anexo.xlsx", invented_workbook.agreeing_with(invented_workbook.listed(2025)[1:])
    if kind == "tiingo":
        days = [*world.closes(0.5).items()][-30:]
        return "ED.csv", lines("date,close,adjClose", *(f"{d},{c},{c}" for d, c in days))
    if kind == "aneel":
        holders = world.files()["aneel/siget-contrato-agente.csv"]
        return "siget.csv", holders.render(holders.rows[1:])
    if kind == "sec":
        return "ED.json", world.sec_facts(world.CIKS["ED"], 0.6, 1.5)
    if kind == "ipeadata":
        return "embi.csv", lines("Data;Risco - JPM366_EMBI366;", "04/01/2010;190;")
    path = sorted((mirror / kind).iterdir())[0]
    return path.name, path.read_bytes()


def tried(project, method=METHOD, **asked):
    """Both segments' rates for 2027 and for 2028, as the what-if gives them."""
    before = contents(project.root)
    with current.opened(project.folder, print) as today:
        trial = Trial(project.folder, today, Request(catalog.method_named(method), 2027, **asked))
        moved = [*trial.together, *trial.later()]
    assert contents(project.root) == before
    return {(m.year, m.method.name): m.after["wacc_after_tax"] for m in moved if m.year <= 2028}


def really_sealed(project):
    codes = {code for method in (METHOD, DISTRIBUTION) for code in project.blocking(2027, method)}
    rectify = ["--rectify", "x"] * bool(project.state.seals)
    project.ok("dispatch", 2027, *rectify, *(f"--accept={code}=x" for code in codes))
    query = "SELECT method, application_year AS year, wacc_after_tax AS rate FROM"
    found = project.sql(
        f"{query} publications WHERE is_current UNION {query} outlook WHERE year = 2028"
    )
    return {(row["year"], row["method"]): row["rate"] for row in found}


@pytest.mark.parametrize(
    ("state", "kind"),
    sampled(product(("confirmed", "dispatched"), ["worksheet", *SOURCES, *IN_PORTUGUESE]), 4),
)
def test_trying_a_file_gives_what_adding_it_and_sealing_give(tmp_path, request, state, kind):
    mirror = request.getfixturevalue("shared") / "sources" if kind == "damodaran" else None
    project = request.getfixturevalue(state).copy(tmp_path / "data")
    name, content = file_of(kind, project, tmp_path, mirror)
    (path := tmp_path / name).write_bytes(content)
    expected = tried(project, files=[(kind, path)])
    project.ok("add", kind, path, *["--append"] * (kind in IN_PORTUGUESE or kind == "inputs"))
    assert really_sealed(project) == approx(expected, abs=1e-14) and len(expected) == 4


@pytest.mark.parametrize(
    ("method", "name", "value"),
    [(METHOD, "tax_rate", "30%"), (DISTRIBUTION, "depreciation_rate", "5%")],
)
def test_a_constant_reaches_the_later_years_through_the_seal(
    dispatched, tmp_path, method, name, value
):
    project = dispatched.copy(tmp_path / "data")
    expected = tried(project, method, settings=[f"{name}={value}"])
    project.append("overrides", OVERRIDES_HEADER, f"{method},reference,2026,{name},{value},x")
    assert really_sealed(project) == approx(expected, abs=1e-14)
    assert abs(expected[2028, method] - tried(dispatched)[2028, method]) > 5 * BP


@pytest.mark.parametrize(
    ("state", "name"),
    sampled(product(("confirmed", "dispatched"), sorted(RULE_VALUES.keys() - ANCHOR)), 2),
)
def test_setting_a_rule_gives_what_adopting_it_and_sealing_give(tmp_path, request, state, name):
    project = request.getfixturevalue(state).copy(tmp_path / "data")
    method = DISTRIBUTION if name == "depreciation_rate" else METHOD
    segment = {"depreciation_rate": "D", "debt_to_ebitda": "T"}.get(name, "")
    expected = tried(project, method, settings=[f"{name}={RULE_VALUES[name]}"])
    project.append("rules", *revision({name: RULE_VALUES[name]}, 2027, segment=segment))
    if name == "depreciation_rate":  # the fixture has confirmed the old one
        assert "odd_override" in project.blocking(2027, method)
        project.table("overrides", OVERRIDES_HEADER)
    assert really_sealed(project) == approx(expected, abs=1e-14) and len(expected) == 4


def test_a_year_that_aneel_decided_reaches_both_segments_later_years(confirmed):
    with current.opened(confirmed.folder, print) as today:
        request = Request(catalog.method_named(METHOD), 2026, ["unlevered_beta=0.9"])
        moved = [
            m.change() for m in Trial(confirmed.folder, today, request).later() if m.year == 2027
        ]
    assert min(moved) > 20 * BP and moved[0] == approx(moved[1], rel=0.2)


def test_a_challenge_reads_one_state_of_the_folder(dispatched, tmp_path):
    project = dispatched.copy(tmp_path / "data")
    with current.opened(project.folder, print) as today:
        trial = Trial(
            project.folder,
            today,
            Request(catalog.method_named(METHOD), 2027, exclude=["PCG", "ED"]),
        )
        first = trial.alone(trial.items[0])
        override(project, "reference,2026,tax_rate,30%").build()
        assert trial.alone(trial.items[0]) == first and abs(trial.together[0].change()) < 2 * BP


def test_a_whatif_says_what_is_not_as_one_would_expect(dispatched):
    assert (
        "is set for transmission alone"
        in dispatched.ok("whatif", 2027, "--set", "debt_to_ebitda=2.5").said
    )
    base, higher = dispatched.json("whatif", 2027, "--set", "risk_free=9%")
    said = dispatched.ok("whatif", 2027, "--set", "risk_free=9%").said
    assert ("the debt share goes from" in said) == (higher["rate"] < base["rate"])


def test_diff_gives_each_item_of_a_rectification_its_own_effect(dispatched, tmp_path):
    project, alone = dispatched.copy(tmp_path / "data"), {}
    for flag, item in (("--set", "risk_free=5.9%"), ("--exclude", "NOVA01"), ("--exclude", "ED")):
        base, changed = dispatched.json("whatif", 2027, flag, item)
        alone[item] = changed["rate"] - base["rate"]
    for table in ("overrides", "sample_decisions", "firm_decisions"):
        project.append(table, *TABLES[table])
    rows = [row for row in project.json("diff", "2027@r1", "today") if row["kind"] == "input"]
    effects = {row["name"]: row["effect"] for row in rows}
    assert [effects[n] for n in ("overrides", "sample_decisions", "firm_decisions")] == approx(
        [*alone.values()]
    )
    assert "comes from data" in project.ok("whatif", 2027).said
    assert "comes from data" not in project.ok("whatif", 2027, "--as-of", date.today()).said


@pytest.mark.parametrize("seed", sampled(range(12), 2))
def test_reuse_never_changes_a_bit(dispatched, tmp_path, seed):
    project, rng = dispatched.copy(tmp_path / "data"), random.Random(seed)
    for kind in rng.sample([*TABLES, "tesouro", "fred", "yahoo", "snd", "b3", "workbook"], 3):
        name, content = file_of(kind, project, tmp_path, None)
        assert project.add(kind, name, content, *["--append"] * (kind in TABLES)).code == 0
        project.build()
    with current.opened(project.folder, print) as reused, scratch() as nothing:
        fresh = nothing.calculate(reused.inputs)
        for table in set(models.kept()) - {"build_info"}:
            assert repr(reused.rows(f"FROM {table}")) == repr(fresh.rows(f"FROM {table}")), table


def test_a_challenge_of_three_items_against_a_sealed_year(dispatched, tmp_path):
    flags = ["--exclude", "NOVA01", "--include", "NOVA06", "--set", "risk_free_years=5"]
    flags += ["--asset-base", "2000000000"]
    sealed, together = dispatched.json("whatif", 2027, *flags)
    assert (sealed["standing"], together["standing"]) == ("in_force", "scenario")
    reais = 2e9 * (together["wacc_before_tax"] - sealed["wacc_before_tax"])
    as_printed = round(together["wacc_before_tax"], 4) - round(sealed["wacc_before_tax"], 4)
    assert together["effect_in_reais_unrounded"] == approx(reais) and reais
    assert together["effect_in_reais"] == approx(2e9 * as_printed)
    dispatched.ok("whatif", 2027, *flags, "--out", tmp_path / "resposta.docx")
    text = text_of(tmp_path / "resposta.docx")
    alone = Warehouse(dispatched.root).whatif(2027, include=["nova06"])["rate"].diff().iloc[1]
    assert f"transmissão\nPRORET 12.3 v2.1 C, §11\n{pt.basis_points(alone, 2)}" in text
    assert f"conjunto\n \n{pt.basis_points(together['rate'] - sealed['rate'], 2)}" in text
    assert all(part in text for part in ("§7b", pt.number(reais), "nivelamento", "\n2028\n"))
    dispatched.ok("whatif", 2027, "--exclude", "NOVA01", "--out", tmp_path / "resposta.xlsx")
    book = openpyxl.load_workbook(tmp_path / "resposta.xlsx")
    assert "1. Excluir NOVA01" in [cell.value for cell in book["Resposta"]["A"]]


def test_a_rule_is_tried_on_the_newest_year_or_on_all_five(february):
    def risk_free(*flags):
        return february.json("whatif", 2027, *flags)[1]["risk_free"]

    assert february.json("whatif", 2027, "--set", "averaged_years=1")[1]["beta"] == approx(
        february.parameter("beta", 2026)["value"]
    )
    too_long = february.call("whatif", 2027, "--set", "risk_free_years=12", "--recompute")
    assert risk_free("--set", "risk_free_years=12") and "cannot give risk_free" in too_long.err
    for setting in ("risk_free_years=2.5", "beta_last_month=13", "premium_first_year=1990"):
        assert february.call("whatif", 2027, "--set", setting).code == 2


def test_as_of_gives_the_rate_of_that_day(confirmed, tmp_path, monkeypatch):
    project, rates, now = confirmed.copy(tmp_path / "data"), {}, archive.now

    def on_day(number, change):
        day = date.today() + timedelta(number)
        monkeypatch.setattr(archive, "now", lambda: f"{day}T12{now()[13:]}")
        change()
        rates[day] = project.build().rate(2027)["rate"]

    on_day(1, lambda: project.append("sample_decisions", *DECISION))
    on_day(2, lambda: project.put("fred", *revised("fred/DGS10.csv", rate=0.1)))
    on_day(3, lambda: project.withdraw_last("fred").withdraw_last("inputs"))
    on_day(4, lambda: override(project, "reference,2026,risk_free,5.9%"))
    on_day(5, (project.folder.inputs / "overrides.xlsx").unlink)
    monkeypatch.setattr("warehouse.trials.request.Request.check", lambda _: None)  # days to come
    assert len(set(rates.values())) == 4
    for day, rate in [*rates.items()][:-1]:
        assert project.json("whatif", 2027, "--as-of", day)[1]["rate"] == rate
    assert "gave no rate" in project.call("whatif", 2027, "--as-of", "01/02/2020").err


def test_each_command_prints_the_real_change_of_each_year(dispatched, tmp_path, telling_changes):
    project = dispatched.copy(tmp_path / "data")
    (path := tmp_path / "overrides.csv").write_bytes(lines(*TABLES["overrides"]))
    said = project.ok("add", "overrides", path, "--append").said
    old, new = dispatched.rate(2027)["rate"], project.calculate().rate(2027)["rate"]
    assert f"2027 transmission {old:.4%} {new:.4%} {(new - old) / BP:+.2f} bp" in said
    assert "2027 distribution" in said and "2026 transmission" not in said
    identifier = said.split("Snapshot ")[1][:12]
    undone = project.ok("withdraw", identifier, "--reason", "x").said
    assert f"{new:.4%} {old:.4%} {(old - new) / BP:+.2f} bp" in undone
    assert f"{old:.4%} {new:.4%}" in project.ok("restore", identifier).said
    assert "are still in force" in project.ok("withdraw", "2027@r1", "--reason", "x").said


def test_the_worksheet_takes_terms_an_issuer_a_firm_and_sources(confirmed, tmp_path):
    project = confirmed.copy(tmp_path / "data").spoil(REGISTER, changing(["NOVA01"], spread=""))
    project.ok("worksheet", 2027, "--out", tmp_path)
    sheet, cnpj = Worksheet(tmp_path / "revisao-2027.xlsx"), invented_workbook.ISSUERS["D"][1]
    assert sheet.row("Empresas", "ED")["Empresa"].value == "Consolidated Edison"
    sheet.fill("Condições", "NOVA01", {"Spread (%)": 1.25, "Fonte": "Escritura"}).decide(
        "NOVA01", "T"
    )
    sheet.fill("Emissores", cnpj, {"Decisão": "D", "Motivo": "Concessionária"})
    sheet.fill("Amostra do beta", "ED", {"Conta no beta": "não", "Motivo": "Fusão"})
    sheet.fill("Custos", "NOVA00", {"Fonte": "Prospecto, p. 4"})
    project.put("worksheet", "r.xlsx", sheet.content)
    entries = project.sql("FROM hand_entries WHERE application_year = 2027")
    reasons = {(row["entry"], row["reason"]) for row in entries}
    assert reasons >= {
        ("typed_series", "Escritura"),
        ("issuer_ruling", "Concessionária"),
        ("firm_decision", "Fusão"),
        ("typed_cost", "Prospecto, p. 4"),
    }
    assert project.rate(2027)["debenture_yield"] == approx(confirmed.rate(2027)["debenture_yield"])
    assert "não muda nada" in project.add("worksheet", "r.xlsx", sheet.content).out


def test_the_coming_year_has_a_range_and_restating_its_premises_changes_nothing(dispatched):
    ahead = dispatched.json("outlook", "--method", METHOD)
    sentence = f"between {ahead[0]['low']:.2%} and {ahead[0]['high']:.2%}"
    assert sentence in dispatched.ok("show", 2028).said
    assert re.search(
        r"unlevered_beta: [\d.]+, as in the window of reference year 2027, which is still open",
        dispatched.ok("outlook").said,
    )
    premises = dispatched.sql(f"FROM outlook_assumptions WHERE method = '{METHOD}'")
    flags = [f"--set={row['parameter']}={row['value']:.17f}" for row in premises]
    restated = dispatched.json("outlook", "--method", METHOD, *flags)
    assert [row["wacc_after_tax"] for row in restated] == approx(
        [row["wacc_after_tax"] for row in ahead], abs=1e-12
    )
