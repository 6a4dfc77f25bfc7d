"""What each release wrote still opens, and what it offered still works."""

import json
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

from ingest.store.folder import FORMAT_VERSION
from tests.support.harness import DISTRIBUTION, METHOD, ROOT, Project, contents, sampled
from warehouse.api import Warehouse

pytestmark = pytest.mark.slow
HERE = Path(__file__).parent
# By format: the commit, and the rate of 2026 that it seals from the real series.
RELEASES = {
    1: ("42aaf3d", 0.08289),
    2: ("fc41b12", 0.08006),
    3: ("b911343", 0.08006),
    4: ("0bafc3c", 0.08006),
    5: ("7de405f", 0.08006),
}
SEALED = {1: (2026, [METHOD]), 2: (2027, [DISTRIBUTION, METHOD])}
SEALED[3] = SEALED[4] = SEALED[5] = SEALED[2]
# The first revision was withdrawn in the folder of format 4, and rectified in that of format 5.
REVISIONS = {1: [1], 2: [1], 3: [1], 4: [1, 2], 5: [1, 2]}
only_format_1 = pytest.mark.parametrize("version", [1], scope="module")
only_format_3 = pytest.mark.parametrize("version", [3], scope="module")
with_a_worksheet = pytest.mark.parametrize("version", [3, 4], scope="module")
SEAL_WITH_THE_RELEASE = """
import sys
from pathlib import Path
from tests.support.harness import ROOT, built_from
assert ROOT == Path.cwd()
built_from(Path(sys.argv[1]), "data").ok("publish", 2026)
"""
# With all that later releases compute otherwise: one segment's tax rate, which the next year drops,
# series that are sealed with no curve, and a spread of zero.
TWO_FEBRUARIES_WITH_THE_RELEASE = """
from datetime import timedelta
from pathlib import Path
from ingest.landing import land
from tests.support import february
from tests.support.harness import DISTRIBUTION, METHOD, ROOT, built_from
assert ROOT == Path.cwd()
land.LONGEST_AHEAD = timedelta(1000)
project = built_from(february.write_mirror(Path("mirror")), "data").forget("sec")
zero = lambda row: row | {"spread": 0.0} if row["code"] in ("NOVA03", "PROX03") else row
project.spoil("snd/caracteristicas.tsv", zero).forget("b3", "2026-06-15")
rows = [f"{m},reference,2026,debenture_yield,6.5%,x" for m in (METHOD, DISTRIBUTION)]
rows += [f"{METHOD},reference,2026,issuance_cost,0.25%,x"]
rows += [f"{DISTRIBUTION},reference,2026,tax_rate,30%,x"]
project.table("overrides", "method,basis,year,parameter,value,reason", *rows)
project.build().ok("dispatch", 2027, "--accept=assumed_rule=x")
project.next_february().spoil("snd/caracteristicas.tsv", zero, 2028)
project.spoil("b3/TaxaSwap_20260615.txt", lambda row: row)
project.build().ok("dispatch", 2028, "--accept=assumed_rule=x")
"""


def checked_out(commit, target, require):
    source = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True)
    require(source.returncode == 0, f"this checkout's history lacks the commit {commit}")
    subprocess.run(["tar", "-x"], input=source.stdout, cwd=target, check=True)


def unpacked(version, target):
    with tarfile.open(HERE / f"format-{version}.tar.xz") as archive:
        archive.extractall(target, filter="data")
    return Project(target / "data")


@pytest.fixture(scope="module", params=RELEASES)
def version(request):
    return request.param


@pytest.fixture
def released(version, tmp_path):
    return unpacked(version, tmp_path)


@pytest.fixture
def rebuilt(version, once):
    return Project(once(f"format-{version}", lambda root: unpacked(version, root).build()) / "data")


def kept(project):
    files = {area: contents(project.root / area) for area in ("raw", "inputs", "publications")}
    files["raw"] = {path: data for path, data in files["raw"].items() if path.suffix != ".json"}
    return files


def test_the_folder_opens_whole_and_its_seals_verify(version, released, rebuilt):
    year, methods = SEALED[version]
    latest = REVISIONS[version][-1]
    assert released.json("verify", year)[-1]["revision"] == latest
    files = "SELECT snapshot_id, name, sha256 FROM snapshots ORDER BY ALL"
    assert rebuilt.sql(files) == released.sql(files)
    assert kept(rebuilt) == kept(released)
    sealed = [(row["method"], row["revision"]) for row in rebuilt.sql("FROM publications")]
    assert sealed == [(method, each) for method in methods for each in REVISIONS[version]]
    for method in methods:
        assert rebuilt.json("verify", year, "--method", method)[-1]["revision"] == latest


def test_its_warehouse_answers_before_anyone_has_built_it_again(released):
    assert "application year 2026" in released.ok("show", 2026).out


@only_format_1
def test_its_warehouse_answers_from_python(released):
    with pytest.warns(UserWarning, match="Migrating"):
        assert len(Warehouse(released.root).explain(2026))


@pytest.mark.parametrize(
    "line",
    [
        "show 2026",
        "show --year 2026",
        "show --years 2018-2020 --method generation-2020",
        "reconcile 2026 --method generation-2020",
        "explain 2026 risk_free",
        "whatif 2026 --set risk_free@2022=5% --reading literal",
        "whatif 2011 --method distribution-2011 --exclude Allete",
        "status --year 2026",
        "diff 2026@r1 today",
        "diff 2026@latest 2020",
    ],
)
@only_format_1
def test_its_questions_still_answer(rebuilt, line):
    assert rebuilt.json(*line.split())


@pytest.mark.parametrize(
    "line",
    [
        "audit --method generation-2020",
        "outlook --years 2 --set risk_free=6%",
        "whatif 2027 --recompute --method distribution-2020",
        "diff 2027@r1 today --method distribution-2020",
    ],
)
@pytest.mark.parametrize("version", [2], scope="module")
def test_the_questions_that_format_2_added_still_answer(rebuilt, line):
    assert isinstance(rebuilt.json(*line.split()), list)


@pytest.mark.parametrize("version", [1, 2], scope="module")
def test_its_files_are_still_written(version, rebuilt, tmp_path):
    year = SEALED[version][0]
    rebuilt.ok("report", year, "--out", tmp_path)
    sealed = rebuilt.folder.publications / f"generation-2020/{year}/r1"
    expected = {path.name for path in sealed.glob("*.*")} - {"manifest.json"}
    assert {path.name for path in tmp_path.iterdir()} == expected


@with_a_worksheet
def test_its_dispatch_is_still_drafted_and_its_justification_still_holds(
    version, rebuilt, tmp_path
):
    project = rebuilt.copy(tmp_path / "data")
    drafted = {Path(line).name for line in project.ok("dispatch", 2027, "--draft").out.splitlines()}
    sealed = {path.name for path in (project.folder.publications / "dispatch/2027/r1").glob("*.*")}
    assert drafted >= sealed - {"manifest.json", "ledger.json"}
    odd = project.sql("FROM findings WHERE code = 'odd_debentures' AND year = 2027")
    # Format 3 justified a spread of 7%, which no longer blocks.
    assert {row["justified"] for row in odd} == ({True} if version > 3 else set())
    assert "Nothing to do" in project.ok("dispatch", 2027).out


@pytest.mark.parametrize("version", [4], scope="module")
def test_its_worksheet_is_still_read(rebuilt, tmp_path):
    project = rebuilt.copy(tmp_path / "data")
    (delivery,) = project.sql("FROM snapshots WHERE subject = 'delivery'")
    project.ok("withdraw", delivery["snapshot_id"], "--reason", "to deliver it again")
    project.ok("add", "worksheet", project.root / "preenchida.xlsx")
    for table in ("sample_decisions", "issuance_costs", "overrides", "rates", "justifications"):
        query = f"SELECT COLUMNS(LAMBDA name: name <> 'snapshot_id') FROM {table}"
        assert project.sql(query) == rebuilt.sql(query)


@only_format_3
def test_the_constants_of_its_seal_carry_forward(rebuilt, tmp_path):
    project = rebuilt.copy(tmp_path / "data").next_february().calculate()
    assert [project.rate(2028, m)["tax_rate"] for m in (METHOD, DISTRIBUTION)] == [0.3, 0.3]
    assert "assumed_rule" not in project.blocking(2028, DISTRIBUTION)


def test_seals_that_format_3_made_by_its_own_rules_verify(require, tmp_path):
    checked_out("b911343", tmp_path, require)
    command = [sys.executable, "-c", TWO_FEBRUARIES_WITH_THE_RELEASE]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    project = Project(tmp_path / "data")
    assert [len(project.json("verify", year)) for year in (2027, 2028)] == [2, 2]


@only_format_1
def test_its_python_calls_still_answer(rebuilt):
    warehouse = Warehouse(rebuilt.root)
    frames = [
        warehouse.rates("gas-2012"),
        warehouse.table("findings"),
        warehouse.sql("SELECT di_real_yield(1, 0.01, NULL, 0.03)"),
        warehouse.reconcile("generation-2020"),
        warehouse.explain(2026, "beta", "generation-2020"),
        warehouse.whatif(2026, {"risk_free": 0.05}, reading="literal"),
    ]
    assert all(len(frame) for frame in frames)
    assert frames[2].iloc[0, 0] == pytest.approx(1.01 * 1.03 - 1)


@pytest.mark.parametrize("version", sampled(RELEASES, 1), scope="module")
def test_a_seal_that_the_release_makes_from_the_real_series_verifies(
    version, shared, require, tmp_path
):
    commit, rate = RELEASES[version]
    checked_out(commit, tmp_path, require)
    command = [sys.executable, "-c", SEAL_WITH_THE_RELEASE, shared / "sources"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    (row,) = Project(tmp_path / "data").json("verify", 2026)
    assert round(row["wacc_after_tax"], 5) == rate


@only_format_1
def test_what_a_newer_check_refuses_stays_in_use_and_becomes_a_finding(rebuilt):
    assert json.loads((rebuilt.root / "format.json").read_bytes()) == {"format": FORMAT_VERSION}
    assert "is ambiguous" in rebuilt.findings("fails_new_check")
    assert "AEE.csv" in rebuilt.findings("read_otherwise")
    assert rebuilt.sql("FROM curves WHERE from_analyst")


@only_format_1
def test_a_migration_cut_short_is_taken_up_again_and_parquet_is_made_as_it_was(released, rebuilt):
    released.ok("status")
    (released.root / "format.json").write_text('{"format": 1}')
    shutil.rmtree(released.folder.landed)
    released.calculate()
    for query in ("FROM prices", "FROM curves ORDER BY ALL", "FROM findings WHERE method IS NULL"):
        assert released.sql(query) == rebuilt.sql(query)


@pytest.mark.parametrize("version", [2], scope="module")
def test_its_seals_enter_the_ledger_from_the_files_that_they_carry(rebuilt, tmp_path):
    project = rebuilt.copy(tmp_path / "data").next_february().calculate()
    before = [project.rate(2028, method)["rate"] for method in (METHOD, DISTRIBUTION)]
    project.table("issuance_costs", "code,amount,cost")
    project.table("sample_decisions", "code,segment,reason").calculate()
    assert [project.rate(2028, method)["rate"] for method in (METHOD, DISTRIBUTION)] == before
    (row,) = project.sql("FROM sealed_series WHERE code = 'NOVA07'")
    assert (row["reason_code"], row["dic"]) == ("decided_out", pytest.approx(0.055))


@only_format_1
def test_its_practice_seal_keeps_the_yields_that_it_sealed_and_settles_nothing(rebuilt):
    (row,) = rebuilt.sql("FROM sealed_series WHERE code = 'BBBB11'")
    assert row["stated_real_yield"] == pytest.approx(1.01 * 1.035 - 1)
    assert not rebuilt.sql("FROM debenture_sample WHERE sealed_in NOT NULL")
