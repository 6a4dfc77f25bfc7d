"""The register against CVM, and a February with CVM alone."""

import pytest
from pytest import approx

from tests.support import february as world
from tests.support import invented_cvm, synthetic
from tests.support.harness import BP, DISTRIBUTION, METHOD, Project

REGISTER = "snd/caracteristicas.tsv"


@pytest.fixture(scope="module")
def witnessed(february, once):
    def land(root):
        files = invented_cvm.files(world.files()[REGISTER].rows)
        february.copy(root).forget("sec").ingest(synthetic.write_mirror(root / "m", files), ["cvm"])

    return Project(once("witnessed", land))


@pytest.fixture
def project(witnessed, tmp_path):
    return witnessed.copy(tmp_path / "data")


def without_snd(project):
    """The last export is of the year before."""
    rows = [row for row in world.files()[REGISTER].rows if row["date"].year < 2026]
    old = world.files()[REGISTER].render(rows).replace(b"20/01/2027", b"20/01/2026")
    return project.forget("snd").put("snd", "old.tsv", old)


def test_each_difference_is_named_and_weighed_back_to_the_truth(project, february_rate):
    def spoilt(row):
        dearer = row | {"spread": row["spread"] + 0.5}
        return {"NOVA05": dearer, "NOVA04": None}.get(row["code"], row)

    project.spoil(REGISTER, spoilt).calculate()
    assert "NOVA05 in rate (DI + 1.95%" in project.findings("cvm_disagrees", 2027)
    assert "CVM-2026-104 (GRUPO DELTA" in project.findings("register_lacks", 2027)
    assert "6 of the 7 debentures" in project.findings("cvm_confirms", 2027)
    effects = project.sql(
        f"SELECT sum(effect) AS both FROM findings WHERE method = '{METHOD}' AND year = 2027"
        " AND code IN ('cvm_disagrees', 'register_lacks')"
    )
    moved = project.rate(2027)["rate"] - february_rate["rate"]
    assert effects[0]["both"] == approx(moved, abs=0.01 * BP)


def test_with_cvm_alone_the_rate_is_the_same_and_a_missing_offering_blocks(project, february):
    without_snd(project).calculate()
    for method in (METHOD, DISTRIBUTION):
        rate, expected = project.rate(2027, method), february.rate(2027, method)
        assert (rate["status"], rate["rate"]) == ("computed", approx(expected["rate"], abs=1e-5))
    assert "private issues are unseen" in project.findings("cvm_alone", 2027)
    assert not project.blocking(2027)
    project.forget_file("cvm/requerimento_202604.json").calculate()
    assert project.blocking(2027) == ["cvm_lacks_details"]


@pytest.mark.slow
def test_a_series_sealed_before_its_ticker_is_the_same_series_after(project, new_february):
    def next_year(folder, code):
        folder.table("sample_decisions", "code,segment,reason", f"{code},none,bridge loan")
        folder.forget("inputs", "issuance_costs").confirm_depreciation(2026)
        folder.build().ok("dispatch", 2027)
        return folder.next_february().forget("cvm").calculate()

    late, usual = next_year(without_snd(project), "CVM-2026-106"), next_year(new_february, "NOVA06")
    assert late.rate(2028)["rate"] == approx(usual.rate(2028)["rate"], abs=1e-12)
    assert not late.blocking(2028) and not late.findings("unused_decisions", 2028)
