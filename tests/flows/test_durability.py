"""Kills, a full disk, two writers and an open client lose nothing."""

import resource
import shutil
import signal
import subprocess
import sys

import duckdb
import pytest

from tests.support.harness import contents, processes_of, wait_until

# Runs `wacc`, and dies by SIGKILL just before its Nth rename: every write ends in one.
DIES_AT_RENAME = """
import itertools, os, sys
from flows.cli import main
count, last = itertools.count(1), int(sys.argv[1])
sys.addaudithook(lambda event, paths: event == "os.rename" and ".partial" in str(paths[0])
    and next(count) == last and os.kill(os.getpid(), 9))
sys.exit(main(sys.argv[2:]))
"""
# Runs `wacc`, and presses Ctrl-C while it loads its commands, or a second into its query.
INTERRUPTED = """
import os, signal, sys, threading
from flows.cli import main
from warehouse.questions import query
signal.signal(signal.SIGINT, signal.default_int_handler)
def while_loading(event, details):
    if event == "import" and details[0].startswith("flows.commands"):
        signal.raise_signal(signal.SIGINT)
def interrupted_query(*arguments, answer=query.query):
    threading.Timer(1, os.kill, [os.getpid(), signal.SIGINT]).start()
    return answer(*arguments)
if sys.argv[1] == "loading":
    sys.addaudithook(while_loading)
query.query = interrupted_query
sys.exit(main(sys.argv[2:]))
"""
CHANGE = "reference,2025,debenture_yield,7%,x"

pytestmark = pytest.mark.slow


@pytest.fixture
def project(sealed, tmp_path):
    return sealed.copy(tmp_path / "data")


def assert_nothing_lost(project, sealed):
    for area in ("raw", "publications"):
        now = contents(project.root / area)
        changed = [
            path.name for path, was in contents(sealed.root / area).items() if now[path] != was
        ]
        assert changed in ([], ["mirror.json"])  # it only says which mirror was read last
    assert project.rate()["risk_free"] == sealed.rate()["risk_free"]


def assert_no_drafts(project):
    assert not list(project.root.rglob("*.partial*"))


def killed_at(rename, project, *arguments):
    command = [sys.executable, "-c", DIES_AT_RENAME, str(rename), *project.command(*arguments)[3:]]
    return subprocess.run(command, capture_output=True).returncode == -signal.SIGKILL


def test_a_run_killed_at_each_stage_loses_nothing_and_the_next_recovers(
    project, sealed, mirror, tmp_path
):
    newer = shutil.copytree(mirror, tmp_path / "mirror")
    (newer / "fred/more.csv").write_text("DATE,DGS10\n2025-12-31,9\n2026-02-02,4\n")
    rates_left = []
    for stage in (": done", "Building the warehouse"):
        command = project.command("run", "--mirror", newer)
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as run:
            assert any(stage in line for line in run.stderr)
            run.kill()
        assert_nothing_lost(project, sealed)
        rates_left.append(project.rate())
        wait_until(lambda: not processes_of(project), 60)
    assert project.spawn("run", "--mirror", newer).code == 0
    assert all(rate in (sealed.rate(), project.rate()) for rate in rates_left)
    assert project.rate()["market_premium"] < sealed.rate()["market_premium"]
    assert_no_drafts(project)


def test_a_kill_before_each_write_of_a_landing_and_a_build(project, sealed, tmp_path):
    new = tmp_path / "more.csv"
    new.write_text("DATE,DGS10\n2025-12-31,9\n2026-02-02,4\n")
    for arguments, writes in ((["add", "fred", new], 3), (["build"], 2)):
        for rename in range(1, writes + 1):
            assert killed_at(rename, project, *arguments)
            assert_nothing_lost(project, sealed)
        project.ok(*arguments)
    assert project.rate()["market_premium"] < sealed.rate()["market_premium"]
    assert_no_drafts(project)


def test_a_killed_publication_leaves_no_revision(project, sealed):
    project.override(CHANGE).build()
    for rename in (1, 12):
        assert killed_at(rename, project, "publish", 2026, "--rectify", "x", *sealed.accepting())
        assert_nothing_lost(project, sealed)
        assert not list(project.root.glob("publications/*/2026/r2"))
    project.ok("publish", 2026, "--rectify", "x", *sealed.accepting())
    assert [row["revision"] for row in project.json("verify", 2026)] == [1, 2]
    assert_no_drafts(project)


@pytest.mark.parametrize("arguments", [["build"], ["publish", 2026, "--rectify", "x"]], ids=str)
def test_a_disk_that_takes_no_more(project, sealed, arguments):
    arguments = arguments + sealed.accepting() * (arguments[0] == "publish")
    before = project.override(CHANGE).build().folder.warehouse.read_bytes()
    result = project.spawn(
        *arguments, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))
    )
    assert result.code == 1 and "Traceback" not in result.err and "File too large" in result.err
    assert project.folder.warehouse.read_bytes() == before
    assert_nothing_lost(project, sealed)
    assert_no_drafts(project)
    project.ok(*arguments)


def test_a_second_writer_waits_for_the_first(project, sealed):
    with project.folder.writing():
        builds = [
            subprocess.Popen(project.command("build"), stderr=subprocess.PIPE, text=True)
            for _ in range(2)
        ]
        assert all("waiting for it" in build.stderr.readline() for build in builds)
        assert project.rate() == sealed.rate()
        project.override(CHANGE)
    for build in builds:
        build.communicate(timeout=240)
    assert [build.returncode for build in builds] == [0, 0]
    assert project.rate()["debenture_yield"] == 0.07


@pytest.mark.parametrize("read_only", [True, False])
def test_an_open_client_blocks_neither_a_question_nor_a_build(project, read_only):
    project.override(CHANGE)
    with duckdb.connect(project.folder.warehouse, read_only=read_only) as client:
        if not read_only:
            client.execute("CREATE TABLE mine AS FROM rates")
        assert project.spawn("show").code == 0
        assert project.spawn("build").code == 0
        assert client.execute("FROM rates").fetchall()
    assert project.rate()["debenture_yield"] == 0.07


@pytest.mark.parametrize("moment", ["loading", "querying"])
def test_ctrl_c_prints_no_traceback(built, moment):
    endless = built.command("sql", "SELECT sum(range) FROM range(10000000000000)")[3:]
    command = [sys.executable, "-c", INTERRUPTED, moment, *endless]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert done.returncode == 130 and "Traceback" not in done.stderr
