"""publish, verify and diff."""

import json
import shutil
from datetime import date

import pytest
from pytest import approx

from tests.support import synthetic
from tests.support.harness import METHOD, contents
from warehouse.seals import checksums


@pytest.fixture
def project(sealed, tmp_path):
    return sealed.copy(tmp_path / "data")


def revision(project, number=1):
    return project.folder.publications / METHOD / "2026" / f"r{number}"


def revise_quotes(project):
    days = synthetic.weekdays(date(2025, 12, 1), date(2026, 2, 27))
    return project.put("tesouro", "new.csv", synthetic.tesouro_csv(days, buy="8,00")).build()


def test_the_manifest_names_code_rules_and_every_input(sealed, mirror):
    manifest = json.loads((revision(sealed) / "manifest.json").read_bytes())
    assert manifest["result"] == sealed.rate() and manifest["code"]["version"]
    assert "depreciation_rate" in {rule["parameter"] for rule in manifest["rules"]}
    assert {file["name"] for file in manifest["inputs"]} == {p.name for p in mirror.glob("*/*")}
    assert set(contents(mirror).values()) <= set(contents(revision(sealed)).values())


@pytest.mark.parametrize(
    ("year", "missing"), [(2027, "no data yet for"), (2019, "has no data for")]
)
def test_a_year_that_is_not_computed_is_refused(project, year, missing):
    result = project.call("publish", year)
    assert result.code == 1 and "not computed" in result.err and missing in result.said
    assert [path.name for path in (project.folder.publications / METHOD).iterdir()] == ["2026"]


def test_publishing_again_does_nothing(project):
    before = contents(project.folder.publications)
    assert "Nothing to do" in project.ok("publish", 2026).out
    assert contents(project.folder.publications) == before


def test_new_data_leaves_the_seal_and_needs_a_rectification(project, sealed):
    revise_quotes(project)
    assert "to the last bit" in project.ok("verify", 2026).out
    assert project.findings("differs_from_sealed")
    assert "--rectify" in project.call("publish", 2026).err
    project.ok("publish", 2026, "--rectify", "cotações revistas", *project.accepting())
    assert contents(revision(project)) == contents(revision(sealed))
    assert [
        (r["revision"], r["is_current"], r["reason"]) for r in project.sql("FROM publications")
    ] == [
        (1, False, None),
        (2, True, "cotações revistas"),
    ]
    assert "cotações revistas" in (revision(project, 2) / "relatorio-2026.html").read_text("utf-8")
    assert project.json("diff", "2026@r1", "2026@r2") == project.json("diff", "2026@r1", "today")


def test_a_publication_verifies_on_its_own_elsewhere(sealed, empty, tmp_path):
    copy = shutil.copytree(revision(sealed), tmp_path / "received")
    assert empty.json("verify", copy)[0]["agreement"] == "to the last bit"
    assert not empty.root.exists()


def test_one_changed_byte_in_any_file_fails_and_names_it(project):
    for name, content in contents(revision(project)).items():
        path, middle = revision(project) / name, len(content) // 2
        path.write_bytes(content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :])
        result = project.call("verify", 2026)
        assert result.code == 1 and path.name in result.err
        path.write_bytes(content)


def test_a_result_edited_with_its_checksum_fails_the_recalculation(project):
    path = revision(project) / "manifest.json"
    manifest = json.loads(path.read_bytes())
    manifest["result"]["wacc_after_tax"] += 1e-9
    path.write_text(json.dumps(manifest))
    (path.parent / "SHA256SUMS").write_bytes(checksums.listing(checksums.digests(path.parent)))
    assert "do not give the sealed result" in project.call("verify", 2026).err


def test_a_report_cannot_be_written_into_a_publication(project):
    assert project.call("report", 2026, "--out", revision(project)).code == 2


def test_diff_names_each_changed_input_and_its_effect(project, sealed):
    assert "No input changed" in project.ok("diff", "2026@r1", "today").out
    revise_quotes(project.override("reference,2025,issuance_cost,1%,x"))
    rows = project.json("diff", "2026@r1", "2026")
    inputs = {row["name"]: row for row in rows if row["kind"] == "input"}
    assert set(inputs) == {"ntnb", "overrides", "interaction"}
    assert (inputs["ntnb"]["changed"], inputs["overrides"]["new"]) == (23, 1)
    change = project.rate()["rate"] - sealed.rate()["rate"]
    for kind in ("input", "component"):
        assert sum(row["effect"] for row in rows if row["kind"] == kind) == approx(
            change, abs=1e-13
        )


def test_diff_between_years_tells_what_left_and_entered_each_window(sealed):
    windows = {r["name"]: r for r in sealed.json("diff", 2026, 2027) if r["kind"] == "window"}
    assert (windows["risk_free"]["removed"], windows["risk_free"]["new"]) == (261, 22)
    assert windows["debenture_yield"]["removed"] == 1


def test_the_real_dispatch_seals_and_verifies_after_new_data(real, shared, tmp_path):
    project = real.copy(tmp_path / "data")
    project.ok("publish", 2026)
    project.ok("add", "yahoo", shared / "samples/yfinance_export_SP500TR.csv")
    assert project.build().json("verify", 2026)[0]["agreement"] == "to the last bit"
    assert project.call("publish", 2027).code == 1
