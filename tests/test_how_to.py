"""The commands of docs/how-to.md do what the page says, run as they are written."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from flows import cli
from tests.support import faults, invented_workbook
from tests.support.harness import DISTRIBUTION, METHOD, ROOT, Project, contents
from tests.support.synthetic import BETAS
from tests.support.word import text_of

pytestmark = pytest.mark.slow
PAGE = "".join((ROOT / f"docs/{n}.md").read_text("utf-8") for n in ("how-to", "changing-the-rule"))
SECTIONS = dict(re.findall(r"(?ms)^## ([^\n]*)\n(.*?)(?=^## |\Z)", PAGE))


@pytest.fixture
def start(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda project: project.copy(tmp_path / "data")


def blocks(heading, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", SECTIONS[heading])


def follow(heading, block=None):
    for table in blocks(heading, "csv"):
        Path(re.search(r"`(\w+\.csv)`", SECTIONS[heading])[1]).write_text(table, "utf-8")
    scripts = blocks(heading, "sh")
    for line in ("".join(scripts) if block is None else scripts[block]).splitlines():
        program, *arguments = shlex.split(line)
        if program == "cp":
            shutil.copytree(*arguments[1:])
        elif program != "wacc":
            program = sys.executable if program == "python" else program
            subprocess.run([program, *arguments], check=True)
        else:
            assert cli.main(arguments) == 0, line


def is_sealed(project):
    return bool(project.sql("FROM rate_by_year WHERE application_year = 2027 AND is_official"))


def test_practise_safely(start, confirmed):
    project = start(confirmed).build()
    before = contents(project.root)
    follow("Practise safely")
    assert is_sealed(Project("practice")) and contents(project.root) == before


def test_answer_a_challenge_find_a_rate_and_preview_the_next(start, dispatched, capsys):
    start(dispatched)
    follow("Answer a challenge")
    assert "3. Anos da janela" in text_of("resposta.docx")
    follow("Find the rate for a review's date")
    follow("Preview next year's rate")
    said = capsys.readouterr().out
    assert "Despacho 675/2026" in said and "For 2028, expect" in said


def test_undo_a_dispatch(start, dispatched):
    project = start(dispatched)
    follow("Undo a dispatch", 0)
    assert not is_sealed(project)
    follow("Undo a dispatch", 1)
    assert is_sealed(project)


def test_adopt_aneels_figures(start, year_after):
    project = start(year_after)
    rows = faults.aneels_list_of_2026(lambda row: row["code"] != "NOVA01" and row)
    Path("Anexo_Memoria_de_Calculo_WACC_2027.xlsx").write_bytes(
        invented_workbook.agreeing_with(rows)
    )
    follow("Adopt ANEEL's figures")
    assert "workbook of 2027" in project.rate(2028)["settled_by"]
    assert "ledger_conflict" not in project.blocking(2028)


def test_change_the_tax_rate(start, confirmed):
    project = start(confirmed)
    follow("Change the tax rate for good")
    assert [project.rate(2027, each)["tax_rate"] for each in (METHOD, DISTRIBUTION)] == [0.3, 0.3]
    assert not project.blocking(2027)


def test_add_a_firm(start, confirmed, capsys):
    start(confirmed)
    follow("Add a US firm")
    assert "the prices of DUK" in capsys.readouterr().out


def test_remove_a_firm(start, confirmed):
    project = start(confirmed)
    follow("Remove a US firm")
    firms = project.sql(f"FROM beta_sample WHERE method = '{METHOD}' AND reference_year = 2026")
    assert "OGE" in BETAS and {row["ticker"] for row in firms if row["included"]} == set(BETAS) - {
        "OGE"
    }


def test_backfill(start, real, shared):
    project = start(real)
    _, *arguments = shlex.split(blocks("Backfill past years", "sh")[0])
    result = project.spawn(*arguments, "--mirror", shared / "sources")
    assert result.code == 0 and "Next:" not in result.err, result.err
    assert sorted(each.name for each in project.folder.reports.iterdir()) == [
        "2020",
        "2021",
        "2022",
    ]


def test_query(start, february):
    start(february).build()
    follow("Query from Excel")
    assert 2027 in [cell.value for cell in openpyxl.load_workbook("rates.xlsx").active["B"]]


def test_a_second_backup_restores_the_later_state(start, confirmed, dispatched):
    earlier = start(confirmed)
    follow("Restore a backup", 0)
    shutil.rmtree(earlier.root)
    start(dispatched)
    follow("Restore a backup")
    assert is_sealed(Project("restored/data"))
    with pytest.raises(subprocess.CalledProcessError):
        follow("Restore a backup", 1)


def test_record_the_signed_act(start, dispatched):
    project = start(dispatched)
    follow("Record the signed act")
    in_force = project.sql("FROM rates_in_force WHERE application_year = 2027")
    assert {row["act"] for row in in_force} == {"Despacho 500/2027"}


def test_study_a_proposal_and_put_it_in_force(start, dispatched, capsys):
    start(dispatched)
    follow("Study a proposal")
    assert "Proposta piso" in text_of("estudo.docx")
    follow("Put it in force")
    assert "From application year 2028, beta_floor = 0.35" in capsys.readouterr().out
