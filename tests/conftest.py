import base64
import gc
import json
import os
import runpy
import shutil
import subprocess
import sys
from contextlib import nullcontext
from dataclasses import replace
from datetime import timedelta

import openpyxl
import pytest
from filelock import FileLock
from hypothesis import settings

from flows.server import free_port
from ingest.landing import land
from ingest.registry import SOURCES
from tests.support import february as invented_february
from tests.support import synthetic
from tests.support.given import Given
from tests.support.harness import (
    ROOT,
    SHARED,
    Project,
    Result,
    built_from,
    own_samples,
    really_building,
    without_building,
)
from tests.support.invented_workbook import ISSUERS
from tests.support.publishers import ADDRESS_SETTINGS, Publishers
from warehouse.database import scratch
from warehouse.report import drawing

# A test on one of these needs another program, or runs a whole calculation.
SLOW_FIXTURES = {"require", "first_run", "warmed", "built", "february", "offline"}
ONE_PIXEL = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
)
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=150
)
settings.load_profile("seeded")


def pytest_configure():
    gc.set_threshold(200_000)  # as the command does
    land.LONGEST_AHEAD = timedelta(1000)  # the invented series run to 2028
    guard = ROOT / "tests/support/guard"
    runpy.run_path(str(guard / "sitecustomize.py"))
    for name in list(os.environ):
        if name.startswith(("WACC_", "PREFECT_")) or name.lower().endswith("_proxy"):
            del os.environ[name]
    os.environ.update(dict.fromkeys(ADDRESS_SETTINGS, f"http://127.0.0.1:{free_port()}"))
    os.environ.update(PYTHONPATH=str(guard), WACC_HTTP_BACKOFF="0", WACC_LANG="en")
    os.environ["PREFECT_RUNNER_POLL_FREQUENCY"] = "1"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        is_slow = SLOW_FIXTURES & set(item.fixturenames)
        if is_slow and not item.get_closest_marker("journey"):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def given():
    """Runs one model on a few given rows."""
    with scratch() as database:
        yield Given(database)


@pytest.fixture(scope="session")
def require():
    """Skips for what this machine lacks, except in CI, which must have everything."""

    def check(present, reason):
        if not present:
            (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)

    return check


@pytest.fixture(scope="session")
def shared(require):
    require((SHARED / "sources").is_dir(), "the real series are not in ../shared/sources")
    return SHARED


@pytest.fixture(scope="session")
def once(tmp_path_factory):
    """A folder that is made once for all the workers. Read only: copy it to change it."""
    base = tmp_path_factory.getbasetemp()
    base = base.parent if os.environ.get("PYTEST_XDIST_WORKER") else base

    def made(name, make):
        folder, done = base / f"once-{name}", base / f"once-{name}.done"
        with FileLock(base / f"once-{name}.lock"):
            if not done.exists():
                shutil.rmtree(folder, ignore_errors=True)
                make(folder)
                done.touch()
        return folder

    return made


@pytest.fixture(scope="session")
def real(shared, once):
    return Project(once("real", lambda root: built_from(shared / "sources", root)))


@pytest.fixture(scope="session")
def real_without_workbook(real, once):
    return Project(once("no-workbook", lambda root: real.copy(root).forget("workbook").build()))


@pytest.fixture(scope="session")
def mirror(once):
    return once("mirror", synthetic.write_mirror)


@pytest.fixture(scope="session")
def built(mirror, once):
    """From the small invented mirror. `project` is a copy to change."""
    with own_samples():
        return Project(once("built", lambda root: built_from(mirror, root)))


@pytest.fixture(autouse=True)
def _with_the_small_mirror(request):
    with own_samples() if "built" in request.fixturenames else nullcontext():
        yield


@pytest.fixture(scope="session")
def sealed(built, once):
    def seal(root):
        result = built.copy(root).ok("publish", 2026, *built.accepting())
        assert "Sealed revision 1 of 2026" in result.out

    with own_samples():
        return Project(once("sealed", seal))


@pytest.fixture(scope="session")
def february_mirror(once):
    return once("february-mirror", invented_february.write_mirror)


@pytest.fixture(scope="session")
def february(february_mirror, once):
    """From the invented February, which nothing blocks. `new_february` is a copy to change."""
    return Project(once("february", lambda root: built_from(february_mirror, root)))


@pytest.fixture(scope="session")
def february_rate(february):
    return february.rate(2027)


@pytest.fixture(scope="session")
def confirmed(february, once):
    """The invented February with the depreciation rate confirmed, so that both segments seal."""

    def confirm(root):
        february.copy(root).forget("sec").confirm_depreciation(2026).build()

    return Project(once("confirmed", confirm))


@pytest.fixture(scope="session")
def dispatched(february, once):
    """2027 sealed for both segments, with a decision, a ruling, costs and an override."""

    def seal(root):
        project = february.copy(root).forget("sec").confirm_depreciation(2026)
        project.table("sample_decisions", "code,segment,reason", "NOVA06,none,bridge loan")
        project.table("issuers", "cnpj,segment", f"{ISSUERS['D'][1]},D")
        project.build().ok("dispatch", 2027)

    return Project(once("dispatched", seal))


@pytest.fixture(scope="session")
def year_after(dispatched, once):
    """The same folder in February 2028, built."""

    return Project(once("year-after", lambda root: dispatched.copy(root).next_february().build()))


@pytest.fixture(scope="session")
def offline(once):
    """Built with no raw data."""
    return Project(once("offline", lambda root: Project(root).build()))


@pytest.fixture(scope="session")
def first_run(once):
    """`wacc run --offline` on a new folder, with what it printed."""

    def run(root):
        result = Project(root).spawn("run", "--offline")
        (root / "result.json").write_text(json.dumps(result))

    project = Project(once("first-run", run))
    return project, Result(*json.loads((project.root / "result.json").read_text()))


@pytest.fixture(scope="session")
def warmed(once):
    """Gives a folder Prefect's database ready made, which is half the time of a first download."""
    first = once("first-download", lambda root: Project(root).spawn("ingest", "workbook"))

    def warm(project, home="prefect"):
        shutil.copytree(first / "prefect", project.root / home)
        return project

    return warm


@pytest.fixture(scope="session", autouse=True)
def draw_chart():
    """Most tests never look at a chart, so none is drawn. This is what draws one."""
    drawn = drawing.svg
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(drawing, "svg", lambda *_: "<svg/>")
        patch.setattr(drawing, "png", lambda *_: ONE_PIXEL)
        yield drawn


@pytest.fixture(scope="session", autouse=True)
def _changes_are_built_when_asked():
    """Nor do they read what a change says of its effect, or need it built at once."""
    with without_building(("add", "withdraw", "restore")):
        yield


@pytest.fixture
def telling_changes():
    with really_building():
        yield


@pytest.fixture(scope="session")
def wheel(once):
    def build(folder):
        command = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "-d", folder]
        subprocess.run(command, cwd=ROOT, check=True, capture_output=True)

    return next(once("wheel", build).glob("*.whl"))


@pytest.fixture
def new_february(february, tmp_path):
    return february.copy(tmp_path / "february")


@pytest.fixture
def project(built, tmp_path):
    return built.copy(tmp_path / "data")


@pytest.fixture
def empty(tmp_path):
    return Project(tmp_path / "empty")


@pytest.fixture
def publishers(mirror, monkeypatch):
    server = Publishers(mirror)
    for setting, name in ADDRESS_SETTINGS.items():
        monkeypatch.setenv(setting, f"{server.url}/{name}")
    for name, source in SOURCES.items():  # recorded data ages, and the tests must not
        monkeypatch.setitem(SOURCES, name, replace(source, stale_after_days=None))
    yield server
    server.stop()


@pytest.fixture(scope="session")
def recalculate(require, tmp_path_factory):
    require(shutil.which("localc"), "LibreOffice Calc is not installed")
    work = tmp_path_factory.mktemp("libreoffice")

    def run(book):
        book.save(work / "book.xlsx")  # openpyxl drops every cached value
        profile = f"-env:UserInstallation={(work / 'profile').as_uri()}"
        convert = ["--headless", "--convert-to", "xlsx", "--outdir", "out", "book.xlsx"]
        subprocess.run(["soffice", profile, *convert], cwd=work, check=True, capture_output=True)
        return openpyxl.load_workbook(work / "out/book.xlsx", data_only=True)

    return run


@pytest.fixture(scope="session")
def without_sec(real, once):
    """As the pandas reference has the real series."""
    return Project(once("no-sec", lambda root: real.copy(root).forget("sec").build()))
