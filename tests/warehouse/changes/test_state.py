"""When a command returns, all agrees with the log, and a sealed year is answered from its seal."""

import csv
import json
import shutil
from dataclasses import replace

import duckdb
import pytest
from pytest import approx

from ingest.registry import SOURCES
from ingest.store import atomic
from tests.support.harness import DISTRIBUTION, METHOD, Project, contents
from tests.support.synthetic import OVERRIDES_HEADER, lines
from tests.support.word import text_of
from warehouse.api import Warehouse

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("telling_changes")]
TAX = f"{METHOD},reference,2026,tax_rate,30%,x"
DECISIONS, PERIODS = "code,segment,reason", "year,valid_from,valid_to,reason"
ACTS = "segment,application_year,act,wacc_after_tax,wacc_before_tax,valid_from,valid_to"


@pytest.fixture
def project(dispatched, tmp_path):
    return dispatched.copy(tmp_path / "data")


@pytest.fixture(scope="module")
def taxed(dispatched, once):
    """Sealed, and then given another tax rate."""
    return Project(
        once(
            "taxed",
            lambda root: dispatched.copy(root).append("overrides", OVERRIDES_HEADER, TAX).build(),
        )
    )


def in_the_file(project, query):
    with duckdb.connect(project.folder.warehouse, read_only=True) as client:
        return client.execute(query).fetchall()


def exported_on(project, day):
    with (project.folder.exports / "rates-in-force.csv").open(encoding="utf-8") as file:
        rows = [r for r in csv.DictReader(file) if r["segment"] == "transmission"]
    return [float(r["wacc_after_tax"]) for r in rows if r["valid_from"] <= day <= r["valid_to"]]


def printed(rate):
    return round(rate["rate"], 4)


def test_adding_and_withdrawing_have_built_when_they_return(new_february, february_rate):
    query = f"SELECT rate FROM rates WHERE method = '{METHOD}' AND application_year = 2027"
    exported = (
        f"SELECT our_wacc_after_tax FROM '{new_february.folder.exports}/rate_by_year.parquet' "
        f"WHERE method = '{METHOD}' AND application_year = 2027"
    )
    said = new_february.add("overrides", "t.csv", lines(OVERRIDES_HEADER, TAX)).out
    [(rate,)] = in_the_file(new_february, query)
    assert rate > february_rate["rate"] + 5e-4 and f"{rate:.4%}" in said
    assert in_the_file(new_february, exported) == [(rate,)]
    (file,) = (each for each in new_february.state.in_force() if each.subject == "overrides")
    new_february.ok("withdraw", file.id, "--reason", "a slip")
    assert (
        in_the_file(new_february, query)
        == in_the_file(new_february, exported)
        == [(february_rate["rate"],)]
    )
    history = in_the_file(
        new_february, "SELECT command, reason, open_year, transmission FROM history"
    )
    assert history[-2:] == [
        ("add", None, 2027, rate),
        ("withdraw", "a slip", 2027, february_rate["rate"]),
    ]


def test_a_file_that_would_drop_rows_needs_append_or_replace(project):
    second = lines(DECISIONS, "NOVA05,none,x")
    refused = project.add("sample_decisions", "t.csv", second)
    assert refused.code == 1 and "drop 1 row(s) that are in force (NOVA06)" in refused.said
    for flag, codes in (("--append", ["NOVA05", "NOVA06"]), ("--replace", ["NOVA05"])):
        assert project.add("sample_decisions", "t.csv", second, flag).code == 0
        assert [row["code"] for row in project.sql("FROM sample_decisions")] == codes


def test_of_several_files_none_is_added_if_one_is_refused(project, tmp_path):
    (tmp_path / "overrides.csv").write_bytes(lines(OVERRIDES_HEADER, TAX))
    (tmp_path / "periods.csv").write_bytes(lines(PERIODS, "2028,soon,later,x"))
    before = project.folder.log.read_bytes()
    refused = project.call("add", "inputs", tmp_path / "*.csv", "--append")
    assert "None of the 2 files" in refused.said and project.folder.log.read_bytes() == before


def test_a_change_that_leaves_no_rate_is_refused(project):
    before = project.folder.log.read_bytes()
    rows = (
        f"{METHOD},reference,2026,{each},x"
        for each in ("debt_to_ebitda,6", "depreciation_rate,10%")
    )
    refused = project.add("overrides", "t.csv", lines(OVERRIDES_HEADER, *rows), "--append")
    assert "outside 0-100%" in refused.said and project.folder.log.read_bytes() == before


def test_a_build_keeps_what_a_user_made_in_the_file(project):
    with duckdb.connect(project.folder.warehouse) as client:
        client.execute(
            "CREATE TABLE mine AS SELECT 7 AS n; COMMENT ON TABLE mine IS 'mine'; CREATE VIEW "
            "taxes AS SELECT DISTINCT tax_rate FROM rates WHERE application_year = 2027; CREATE "
            "MACRO twice(n) AS 2 * n; CREATE SCHEMA own; CREATE TABLE own.rates AS SELECT 1; DROP "
            "TABLE history; CREATE TABLE history AS SELECT 'mine' AS whose"
        )
    assert (
        "now my_history_1"
        in project.add("overrides", "t.csv", lines(OVERRIDES_HEADER, TAX), "--append").said
    )
    project.ok("build")
    assert project.sql(
        "SELECT twice(n) AS n, tax_rate, whose FROM mine, taxes, own.rates, my_history_1"
    ) == [{"n": 14, "tax_rate": 0.3, "whose": "mine"}]
    assert in_the_file(
        project,
        "SELECT count(*) FROM duckdb_columns() WHERE table_name = 'history' AND comment IS NULL",
    ) == [(0,)]


def test_what_a_user_changes_in_our_tables_reaches_no_answer(project):
    sealed = project.json("show")
    with duckdb.connect(project.folder.warehouse) as client:
        client.execute("UPDATE rates SET wacc_after_tax = 0.5, rate = 0.5")
    assert project.json("show") == sealed


def test_a_file_that_a_client_holds_is_behind_and_the_change_still_counts(project, monkeypatch):
    swap = atomic._swap

    def held(draft, target):
        if target == project.folder.warehouse:
            raise PermissionError(13, "in use")
        swap(draft, target)

    query = f"SELECT tax_rate FROM rates WHERE method = '{METHOD}' AND application_year = 2027"
    with monkeypatch.context() as patch:
        patch.setattr(atomic, "_swap", held)
        added = project.add("overrides", "t.csv", lines(OVERRIDES_HEADER, TAX), "--append")
        assert added.code == 0 and "warehouse.duckdb is behind" in added.said
        assert project.sql(query) == [{"tax_rate": 0.3}] and in_the_file(project, query) == [
            (0.34,)
        ]
    project.ok("show")
    assert in_the_file(project, query) == [(0.3,)]


def test_any_command_catches_up_files_that_are_behind(project, dispatched):
    project.ok("withdraw", "2027@r1", "--reason", "x")
    shutil.copytree(dispatched.folder.exports, project.folder.exports, dirs_exist_ok=True)
    shutil.copyfile(dispatched.folder.warehouse, project.folder.warehouse)
    assert "already withdrawn" in project.call("withdraw", "2027@r1", "--reason", "x").said
    assert not exported_on(project, "2027-05-01")
    assert not in_the_file(project, "FROM publications WHERE is_current")


def test_an_edit_in_inputs_becomes_an_event_and_is_looked_at_before_a_seal(project):
    (path,) = project.folder.inputs.glob("sample_decisions.*")
    path.write_bytes(lines(DECISIONS, "NOVA06,none,bridge loan", "NOVA05,oops,x"))
    asked = project.ok("show", "2027@today")
    assert "is not in force" in asked.said and "row 3" in asked.said
    path.write_bytes(path.read_bytes().replace(b"oops", b"none"))
    assert "only now been taken in" in project.call("dispatch", 2027, "--rectify", "x").said
    last = project.sql("FROM history")[-1]
    assert (last["command"], last["happened"]) == ("edit", "appended 1 row(s) to sample_decisions")


def test_what_leaves_the_folder_inputs_is_said_and_kept(project):
    (path,) = project.folder.inputs.glob("sample_decisions.*")
    mine = lines(f"{DECISIONS},checked_by", "NOVA06,none,bridge loan,Ana", "NOVA05,none,x,Ana")
    path.write_bytes(mine)
    assert "was edited in the folder inputs" in project.ok("show").said
    project.append("sample_decisions", DECISIONS, "NOVA04,none,y")
    kept = project.folder.reports / "tabelas-anteriores"
    assert [each.read_bytes() for each in kept.iterdir()] == [mine]
    rows = project.sql("SELECT code FROM sample_decisions")
    next(project.folder.inputs.glob("sample_decisions.*")).unlink()
    assert "out of force" in project.ok("show").said
    project.ok("add", "sample_decisions", *kept.glob("*.xlsx"))
    assert project.sql("SELECT code FROM sample_decisions") == rows


def test_a_sealed_year_is_answered_from_its_seal(taxed, dispatched, tmp_path):
    sealed, today = dispatched.rate(2027), taxed.rate(2027)
    query = f"SELECT standing FROM rates WHERE method = '{METHOD}' AND application_year = 2027"
    assert [each.sql(query)[0]["standing"] for each in (dispatched, taxed)] == [
        "in_force",
        "recomputation",
    ]
    warehouse = Warehouse(taxed.root)
    answers = [
        *taxed.json("show", 2027),
        *taxed.json("show", "2027@r1"),
        *(row for row in taxed.json("show") if row["application_year"] == 2027),
        *warehouse.rates().query("application_year == 2027").to_dict("records"),
    ]
    assert [(r["rate"], r["tax_rate"], r["standing"]) for r in answers] == [
        (sealed["rate"], 0.34, "in_force")
    ] * 4
    for name, rate in (("2027", sealed), ("2027@r1", sealed), ("2027@today", today)):
        assert taxed.json("explain", name)[0]["value"] == rate["wacc_before_tax"]
        assert warehouse.explain(name)["value"][0] == rate["wacc_before_tax"]
        assert (
            f"{rate['rate']:.2%} after tax, {rate['wacc_before_tax']:.2%}"
            in taxed.ok("show", name).said
        )
    taxed.ok("report", 2027, "--out", tmp_path)
    assert (
        contents(tmp_path).items() <= contents(taxed.root / "publications/dispatch/2027/r1").items()
    )


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (["2027,2027-07-01,2028-06-30,x"], "by its seal or its act"),
        (["2026,2026-03-01,2027-06-30,x"], "2027 would start on 2027-03-01"),
        (["2028,2028-04-01,2029-02-28,x"], "2028 would start on 2028-04-01"),
    ],
)
def test_a_sealed_period_cannot_be_moved_by_the_table(project, rows, said):
    refused = project.add("periods", "t.csv", lines(PERIODS, *rows))
    assert refused.code == 1 and said in refused.said


def test_periods_that_leave_a_year_no_days_are_refused(new_february):
    rows = ("2026,2026-03-01,2027-12-31,x", "2028,2028-01-01,2029-02-28,x")
    refused = new_february.add("periods", "t.csv", lines(PERIODS, *rows))
    assert refused.code == 1 and "2027 would run from 2028-01-01 to 2027-12-31" in refused.said


def test_an_appeal_granted_from_a_day_leaves_the_first_revision_until_then(
    taxed, dispatched, tmp_path
):
    project, drafts = taxed.copy(tmp_path / "data"), tmp_path / "data/reports/dispatch/2027"
    first, second = printed(dispatched.rate(2027)), printed(taxed.rate(2027))
    assert project.call("dispatch", 2027, "--rectify", "x", "--from", "2027-02-01").code == 2
    said = project.ok("dispatch", 2027, "--rectify", "an appeal", "--from", "12/04/2027").said
    assert f"transmission 2027-04-12 2028-02-29 {first:.2%}" in said
    days = ("2027-03-15", "2027-04-11", "2027-04-12", "2028-02-29")
    assert [exported_on(project, day) for day in days] == [[first], [first], [second], [second]]
    assert "em vigor até 11 de abril de 2027" in text_of(drafts / "despacho-2027.docx")
    shown = [project.json("show", name)[0] for name in ("2027@r1", "2027")]
    assert [(row["standing"], row["in_force_from"]) for row in shown] == [
        ("in_force", "2027-03-01"),
        ("in_force", "2027-04-12"),
    ]
    later = project.call("dispatch", 2027, "--rectify", "x", "--from", "2027-05-01")
    assert later.code == 1 and "wacc withdraw 2027@r2" in later.said

    project.ok("withdraw", "2027@r2", "--reason", "x")
    assert exported_on(project, "2027-04-12") == [first]
    assert f"{first:.2%}".replace(".", ",") in text_of(drafts / "despacho-2027.docx")


def test_a_rectification_with_no_day_is_retroactive_and_leaves_no_stale_draft(taxed, tmp_path):
    project, drafts = taxed.copy(tmp_path / "data"), tmp_path / "data/reports/dispatch/2027"
    project.ok("dispatch", 2027, "--draft")
    project.ok("dispatch", 2027, "--rectify", "x", "--period", "2027-02-15", "2028-02-14")
    assert "efeitos retroativos a 15 de fevereiro de 2027" in text_of(drafts / "despacho-2027.docx")
    assert exported_on(project, "2027-02-15") == [printed(taxed.rate(2027))]
    assert sorted(path.name for path in drafts.glob("[a-z]*.*")) == [
        "despacho-2027.docx",
        "nota-tecnica-2027.docx",
    ]
    assert [*drafts.glob("anteriores/*/anexo-2027.docx")]
    assert (
        "2027@r1 is not in force" in project.ok("report", "2027@r1", "--out", tmp_path / "r1").said
    )
    assert {row["standing"] for row in json.loads((tmp_path / "r1/rates.json").read_bytes())} == {
        "superseded"
    }


def test_the_signed_act_prevails_and_any_difference_from_the_seal_is_reported(project, dispatched):
    ours = printed(dispatched.rate(2027))
    rows = (
        f"transmission,2027,Despacho 1/2027,{ours},,01/07/2027,30/06/2028",
        "distribution,2027,Despacho 1/2027,9%,13.64%,01/03/2027,29/02/2028",
        "transmission,2026,Despacho 2/2026,8.01%,,01/03/2026,30/06/2027",
        "distribution,2011,REN 457/2011,7.5%,,09/11/2011,01/03/2012",
    )
    said = project.add("acts", "t.csv", lines(ACTS, *rows)).said
    assert "transmission 2027-03-01 2027-06-30" in said
    assert [exported_on(project, day) for day in ("2027-05-01", "2027-07-01")] == [[0.0801], [ours]]
    in_force = {
        (r["segment"], r["application_year"]): r
        for r in project.sql("FROM rate_by_year WHERE is_official")
    }
    signed = in_force["transmission", 2027]
    assert signed["seal"] and signed["act"] == "Despacho 1/2027" and not signed["period_is_assumed"]
    assert in_force["distribution", 2027]["wacc_after_tax"] == 0.09
    assert not in_force["transmission", 2026]["is_second_hand"]
    assert in_force["distribution", 2011]["valid_from"] == "2011-11-09"
    reported = project.sql("SELECT method FROM findings WHERE code = 'act_differs' ORDER BY 1")
    assert [row["method"] for row in reported] == [DISTRIBUTION, METHOD]


def test_the_two_earlier_rates_ship_with_no_period(offline):
    rows = json.loads((offline.folder.exports / "rates-in-force.json").read_bytes())
    early = [
        (r["segment"], r["wacc_after_tax"], r["valid_from"])
        for r in rows
        if r["application_year"] < 2018
    ]
    assert early == [("generation", approx(0.0716), None), ("distribution", approx(0.075), None)]


def test_a_seal_keeps_its_rows_whatever_a_later_reader_makes_of_its_files(dispatched, monkeypatch):
    def otherwise(content, subject, parse=SOURCES["fred"].parse):
        parsed = parse(content, subject)
        parsed.frame["value"] *= 2
        return parsed

    monkeypatch.setitem(SOURCES, "fred", replace(SOURCES["fred"], parse=otherwise))
    said = dispatched.ok("verify", 2027).said
    assert "to the last bit" in said and "would read a sealed file otherwise" in said


def test_a_seal_that_is_copied_in_is_announced(confirmed, dispatched, tmp_path):
    project = confirmed.copy(tmp_path / "data").build()
    shutil.copytree(dispatched.root / "publications", project.root / "publications")
    assert "publications/dispatch/2027/r1 was not in the log" in project.ok("show").err
