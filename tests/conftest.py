import os
import runpy
from dataclasses import replace

import pytest
from hypothesis import settings

from flows.server import free_port
from ingest.registry import SOURCES
from tests.support import synthetic
from tests.support.harness import ROOT, SHARED, Project, built_from
from tests.support.publishers import ADDRESS_SETTINGS, Publishers

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=150
)
settings.load_profile("seeded")


def pytest_configure():
    guard = ROOT / "tests/support/guard"
    runpy.run_path(str(guard / "sitecustomize.py"))
    for name in list(os.environ):
        if name.startswith(("WACC_", "PREFECT_")) or name.lower().endswith("_proxy"):
            del os.environ[name]
    os.environ.update(dict.fromkeys(ADDRESS_SETTINGS, f"http://127.0.0.1:{free_port()}"))
    os.environ.update(PYTHONPATH=str(guard), WACC_HTTP_BACKOFF="0")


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
def real(shared, tmp_path_factory):
    """Built from the real series. Read only: copy it to change it."""
    return built_from(shared / "sources", tmp_path_factory.mktemp("real"))


@pytest.fixture(scope="session")
def mirror(tmp_path_factory):
    return synthetic.write_mirror(tmp_path_factory.mktemp("mirror"))


@pytest.fixture(scope="session")
def built(mirror, tmp_path_factory):
    """Built from the invented mirror. Read only: `project` is a copy to change."""
    return built_from(mirror, tmp_path_factory.mktemp("built"))


@pytest.fixture(scope="session")
def offline(tmp_path_factory):
    """Built with no raw data. Read only."""
    return Project(tmp_path_factory.mktemp("offline")).build()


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
