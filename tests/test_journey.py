"""One February from a mirror to a verified seal, as the analyst goes through it."""

import pytest

from tests.support.worksheet import Worksheet


@pytest.mark.journey
def test_from_the_mirror_to_a_verified_seal(new_february, february_rate, tmp_path):
    project = new_february
    assert "BLOCKING (assumed_rule)" in project.call("dispatch", 2027).said
    project.ok("worksheet", 2027, "--out", tmp_path)
    sheet = Worksheet(tmp_path / "revisao-2027.xlsx")
    sheet.fill("Valores fixados", "Distribuição", {"Motivo": "Nota Técnica nº 1"})
    project.put("worksheet", "revisao.xlsx", sheet.content)
    assert "despacho-2027.docx" in project.ok("dispatch", 2027).out
    transmission = project.json("verify", 2027)[0]
    assert transmission["wacc_after_tax"] == february_rate["rate"]
