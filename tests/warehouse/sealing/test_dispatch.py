"""One command seals both segments, and the rate in force comes first."""

import json

import docx
import pytest

from tests.support.harness import DISTRIBUTION, METHOD, contents
from warehouse import output


def official(project, method=METHOD):
    rows = project.sql(f"FROM official_rates WHERE method = '{method}'")
    return {row["application_year"]: row for row in rows}


def test_from_the_mirror_to_one_verified_seal_with_one_annex(dispatched):
    sealed = dispatched.folder.publications / "dispatch/2027/r1"
    rows = dispatched.json("verify", 2027)
    assert [(row["method"], row["agreement"]) for row in rows] == [
        (METHOD, "to the last bit"),
        (DISTRIBUTION, "to the last bit"),
    ]
    assert {row["seal"] for row in rows} == {r["seal"] for r in dispatched.sql("FROM publications")}
    (annex,) = sealed.glob("*.docx")
    lines = [[cell.text for cell in row.cells] for row in docx.Document(annex).tables[0].rows]
    printed = [
        output.figure("wacc_after_tax", row["wacc_after_tax"]).replace(".", ",") for row in rows
    ]
    assert lines[0][1:3] == ["Geração e Transmissão", "Distribuição"]
    assert ["Real, depois de impostos", *printed, " "] in lines
    assert len(json.loads((sealed / "rates.json").read_bytes())) == 2


def test_sealing_it_again_in_whole_or_in_part_does_nothing(dispatched):
    before = contents(dispatched.folder.publications)
    for command in (["dispatch"], ["publish"], ["publish", "--method", DISTRIBUTION]):
        assert "Nothing to do" in dispatched.ok(*command, 2027).out
    assert contents(dispatched.folder.publications) == before


def test_one_blocked_segment_seals_neither_and_the_draft_is_still_written(new_february):
    result = new_february.build().call("dispatch", 2027)
    assert result.code == 1 and "BLOCKING (assumed_rule)" in result.said
    draft = new_february.ok("dispatch", 2027, "--draft")
    assert "BLOCKING (assumed_rule)" in draft.said and len(draft.out.splitlines()) == 9
    assert not new_february.folder.publications.exists()


def test_the_rate_in_force_is_the_printed_one(offline):
    rates = official(offline)
    assert [rates[year]["wacc_after_tax"] for year in (2018, 2024, 2025)] == [
        0.0771,
        0.0756,
        0.0789,
    ]
    assert (rates[2026]["wacc_after_tax"], rates[2026]["wacc_before_tax"]) == (0.08, 0.1211)
    assert "Despacho 675/2026" in rates[2026]["source"] and 2027 not in rates
    said = offline.ok("show", 2026).said
    assert said.index("In force for 2026: 8.00% after tax, 12.11% before") < said.index(
        "Recomputed"
    )
    assert offline.json("diff", 2024, 2025)[0]["before"] == 0.0756


def test_a_seal_fixes_the_rate_in_force_unless_aneel_had_decided_the_year(dispatched, sealed):
    for method in (METHOD, DISTRIBUTION):
        row = official(dispatched, method)[2027]
        assert row["wacc_after_tax"] == round(dispatched.rate(2027, method)["rate"], 4)
        assert row["source"].endswith("2027@r1")
    assert official(sealed)[2026]["wacc_after_tax"] == 0.08 != round(sealed.rate()["rate"], 4)


@pytest.mark.slow
def test_a_seal_of_a_decided_year_is_not_in_force_where_the_official_rate_is_unknown(new_february):
    accepted = [
        f"--accept={code}=practice" for code in new_february.build().blocking(2026, DISTRIBUTION)
    ]
    new_february.ok("publish", 2026, "--method", DISTRIBUTION, *accepted)
    assert 2026 not in official(new_february, DISTRIBUTION)
    said = new_february.ok("show", 2026, "--method", DISTRIBUTION).said
    assert "We know of no official rate for 2026" in said and "In force for" not in said
