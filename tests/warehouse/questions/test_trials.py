"""Trying a change gives what making it gives, and stores nothing."""

from datetime import date, timedelta

import openpyxl
import pytest
from pytest import approx

from ingest.analyst.in_force import TABLE_NAMES
from ingest.registry import SOURCES
from ingest.store import archive
from tests.support import february as world
from tests.support import invented_cvm, invented_workbook
from tests.support.faults import COSTS, REGISTER, changing, override, typed
from tests.support.harness import BP, DISTRIBUTION, METHOD, contents
from tests.support.synthetic import DEBENTURES_HEADER, OVERRIDES_HEADER, lines
from tests.support.word import text_of
from tests.support.worksheet import Worksheet
from warehouse.api import Warehouse
from warehouse.report import portuguese as pt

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


@pytest.mark.parametrize("kind", ["worksheet", *SOURCES, *TABLE_NAMES])
def test_trying_a_file_gives_what_adding_it_gives(confirmed, tmp_path, request, kind):
    mirror = request.getfixturevalue("shared") / "sources" if kind == "damodaran" else None
    project = confirmed.copy(tmp_path / "data")
    name, content = file_of(kind, project, tmp_path, mirror)
    (path := tmp_path / name).write_bytes(content)
    before = contents(project.root)
    _, tried = project.json("whatif", 2027, "--with", kind, path, "--method", "distribution")
    assert contents(project.root) == before
    is_table = kind in TABLE_NAMES or kind == "inputs"
    project.ok("add", kind, path, *["--append"] * is_table)
    assert tried.items() >= project.calculate().rate(2027, DISTRIBUTION).items()


def test_a_challenge_of_three_items_against_a_sealed_year(dispatched, tmp_path):
    flags = ["--exclude", "NOVA01", "--include", "NOVA06", "--set", "risk_free_years=5"]
    flags += ["--asset-base", "2000000000"]
    sealed, together = dispatched.json("whatif", 2027, *flags)
    assert (sealed["standing"], together["standing"]) == ("in_force", "scenario")
    reais = 2e9 * (together["wacc_before_tax"] - sealed["wacc_before_tax"])
    assert together["effect_in_reais"] == approx(reais) and reais
    dispatched.ok("whatif", 2027, *flags, "--out", tmp_path / "resposta.docx")
    text = text_of(tmp_path / "resposta.docx")
    alone = Warehouse(dispatched.root).whatif(2027, include=["nova06"])["rate"].diff().iloc[1]
    assert f"transmissão\nPRORET 12.3 v2.1 C, §11\n{pt.basis_points(alone, 2)}" in text
    assert f"conjunto\n\n{pt.basis_points(together['rate'] - sealed['rate'], 2)}" in text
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


def test_the_coming_year_has_one_figure_and_a_range(dispatched):
    (shown,), ahead = (
        dispatched.json("show", 2028),
        dispatched.json("outlook", "--method", METHOD)[0],
    )
    assert shown["rate"] == ahead["wacc_after_tax"] and ahead["low"] < shown["rate"] < ahead["high"]
    sentence = f"between {ahead['low']:.2%} and {ahead['high']:.2%}"
    for command in (["show", 2028], ["outlook"]):
        assert sentence in dispatched.ok(*command).said
