"""The choice between the older issuance costs and ANEEL's last figure."""

import pytest
from pytest import approx

from tests.support.harness import BP
from tests.support.invented_workbook import figures
from tests.support.worksheet import Worksheet


def cost_rows(project, out):
    project.ok("worksheet", 2027, "--out", out)
    sheet = Worksheet(out)
    rows = sheet.rows("Valores fixados")
    return sheet, [row for row in rows if "emissão" in (row["Parâmetro"].value or "")]


@pytest.mark.slow
def test_it_is_offered_while_the_year_has_no_cost_and_has_the_stated_effect(confirmed, tmp_path):
    assert not cost_rows(confirmed, tmp_path / "with.xlsx")[1]
    project = confirmed.copy(tmp_path / "data").table("issuance_costs", "code,amount,cost").build()
    before = project.rate(2027)
    sheet, (row,) = cost_rows(project, tmp_path / "without.xlsx")
    assert not project.blocking(2027)
    assert row["Valor"].value == approx(figures(2025)["issuance_cost"])
    assert row["Em lugar de"].value == approx(before["issuance_cost"])
    summary = " ".join(str(cell.value) for line in sheet.book["Resumo"] for cell in line)
    assert "a partir do ano de referência 2035 não restará nenhuma" in summary
    project.ok("add", "worksheet", sheet.save(tmp_path / "untouched.xlsx"))
    assert project.rate(2027) == before
    row["Motivo"].value = "Mantido o valor de 2025"
    project.ok("add", "worksheet", sheet.save(tmp_path / "frozen.xlsx"))
    moved = project.rate(2027)["rate"] - before["rate"]
    assert moved != 0 and moved / BP == approx(row["Efeito (pb)"].value, abs=0.006)
    assert not project.blocking(2027)
