"""Blocking findings stop a seal, and a seal settles the next February."""

import json
import shutil

import docx
import pytest

from tests.support import invented_workbook
from tests.support.harness import DISTRIBUTION, METHOD
from tests.support.synthetic import BETAS
from transforms import catalog

REASON = "NT 12/2027 <confirma> a quota"


def test_a_blocking_finding_is_shown_first_and_stops_a_seal(built):
    out = built.ok("show", 2026).out
    assert out.index("BLOCKING (control_failed)") < out.index("Equity")
    assert built.ok("show").out.startswith("BLOCKING")
    result = built.call("publish", 2026, "--accept", "control_failed=x")
    assert result.code == 1 and '--accept small_register="REASON"' in result.said
    assert "control_failed" not in result.err and not built.folder.publications.exists()


@pytest.mark.parametrize("flag", ["thin_beta", "thin_beta= ", "anchored_premium=x"])
def test_an_acceptance_needs_a_blocking_code_and_a_reason(built, flag):
    assert built.call("publish", 2026, "--accept", flag).code == 2


@pytest.mark.slow
def test_an_accepted_findings_reason_goes_into_the_seal_and_the_annex(new_february, empty):
    project, chosen = new_february.build(), ("--method", DISTRIBUTION)
    project.ok("publish", 2027, *chosen, "--accept", f"assumed_rule={REASON}")
    sealed = project.folder.publications / DISTRIBUTION / "2027/r1"
    manifest = json.loads((sealed / "manifest.json").read_bytes())
    assert manifest["accepted"] == {"assumed_rule": REASON}
    assert sum(row["origin"] == "settled" for row in manifest["yearly_figures"]) == 4 * 8
    text = " ".join(p.text for p in docx.Document(next(sealed.glob("*.docx"))).paragraphs)
    assert REASON in text
    assert "Perspectiva" not in next(sealed.glob("*.html")).read_text("utf-8")
    assert empty.json("verify", sealed)[0]["agreement"] == "to the last bit"
    assert REASON in project.ok("show", 2027, *chosen).said
    assert "No input changed" in project.ok("diff", "2027@r1", "today", *chosen).out


@pytest.mark.slow
def test_a_seal_settles_the_next_year_which_then_verifies_without_it(
    new_february, empty, tmp_path, monkeypatch
):
    # As in a February for which neither a workbook nor this release has the year before.
    method = catalog.method_named(METHOD)
    toml = tmp_path / "methods" / f"{METHOD}.toml"
    shutil.copytree(catalog.METHODS_FOLDER, toml.parent)
    text = toml.read_text("utf-8")
    start, end = (
        text.index('[[published]]\nsource = "Despacho'),
        text.index("# Why a figure differs"),
    )
    toml.write_text(text[:start] + text[end:], "utf-8")
    monkeypatch.setattr("transforms.catalog.METHODS_FOLDER", toml.parent)
    blocks = method.definition["published"][:1]
    monkeypatch.setitem(method.definition, "published", blocks)
    project = new_february.forget("workbook").put(
        "workbook", "a.xlsx", invented_workbook.content(2024)
    )
    rows = (
        f"{row['date']},{curve},1825,{row[curve.lower()]}"
        for row in invented_workbook.listed(2025)
        for curve in ("PRE", "DIC")
    )
    project.table("curves", "date,curve,calendar_days,rate_pct", *rows).build()
    assert "2025" in project.findings("unsettled_years", 2027)
    sealed_beta = project.parameter("beta", 2025)["value"]
    project.ok("publish", 2026)
    project.append(
        "utilities",
        "ticker,year,td_share_pct",
        *(f"{t},2025,{60 + n}" for n, t in enumerate(BETAS)),
    ).build()
    where = (
        f"(method, application_year, reference_year, parameter) = ('{METHOD}', 2027, 2025, 'beta')"
    )
    (figure,) = project.sql(f"FROM yearly_figures WHERE {where}")
    assert (figure["value"], figure["settled_by"]) == (sealed_beta, "seal")
    assert project.parameter("beta", 2025)["value"] != sealed_beta
    assert "2025 by the sealed publication 2026@r1" in project.ok("show", 2027).said
    project.ok("publish", 2027)
    home = project.folder.publications / METHOD
    assert empty.json("verify", home / "2027/r1")[0]["agreement"] == "to the last bit"
    with (home / "2026/r1/manifest.json").open("a") as manifest:
        manifest.write(" ")
    assert project.calculate().findings("damaged_publication") and project.findings(
        "unsettled_years", 2027
    )
