"""Drives the product on one data folder, in this process or as the real command."""

import contextlib
import io
import json
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import psutil

from flows import cli
from flows.steps import ingestion
from ingest.analyst import in_force
from ingest.registry import SOURCES
from ingest.store import archive
from ingest.store.folder import DataFolder
from ingest.upkeep import pending
from tests.support import february
from tests.support.synthetic import OVERRIDES_HEADER, lines, write_mirror
from transforms import catalog, models
from transforms.scenario import Scenario
from warehouse.build.builder import staged
from warehouse.output.answer import to_json

ROOT = Path(__file__).parents[2]
SHARED = ROOT.parent / "shared"
METHOD = "generation-2020"
DISTRIBUTION = "distribution-2020"
BP = 1e-4


class Result(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def said(self):
        """Both streams, without the line wrapping."""
        return " ".join((self.out + self.err).split())


class Project:
    def __init__(self, root):
        self.root = Path(root)
        self.folder = DataFolder(root)
        self._calculation = self._database = None

    def copy(self, target):
        return Project(shutil.copytree(self.root, target))

    def call(self, *arguments):
        out, err = io.StringIO(), io.StringIO()
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
            try:
                code = cli.main(["--data-dir", str(self.root), *map(str, arguments)])
            except SystemExit as stop:
                code = stop.code
        return Result(code, out.getvalue(), err.getvalue())

    def ok(self, *arguments):
        result = self.call(*arguments)
        assert result.code == 0, result.err
        return result

    def command(self, *arguments):
        return [sys.executable, "-m", "flows", "--data-dir", str(self.root), *map(str, arguments)]

    def spawn(self, *arguments, **options):
        done = subprocess.run(
            self.command(*arguments), capture_output=True, text=True, timeout=600, **options
        )
        return Result(done.returncode, done.stdout, done.stderr)

    def json(self, *arguments):
        return json.loads(self.ok(*arguments, "--format", "json").out)

    def sql(self, query):
        if self._database:
            return json.loads(to_json(self._database.rows(query)))
        return self.json("sql", query)

    def calculate(self, **scenario):
        """Instead of `build`, where only queries follow: it makes just what they read."""
        with self.folder.writing():
            pending.land(self.folder)
            self._calculation = staged(self.folder, catalog.rolling_methods(), Scenario(**scenario))
            self._database = self._calculation.__enter__()
        return self

    def rate(self, year=2026, method=METHOD):
        rows = self.sql(f"FROM rates WHERE method = '{method}' AND application_year = {year}")
        return rows[0] if rows else None

    def parameter(self, name, year=2025):
        where = f"method = '{METHOD}' AND reference_year = {year} AND parameter = '{name}'"
        return next(iter(self.sql(f"FROM parameters WHERE {where}")), None)

    def findings(self, code, year=2026):
        where = f"code = '{code}' AND coalesce(year, {year}) = {year}"
        where += f" AND coalesce(method, '{METHOD}') = '{METHOD}'"
        return " ".join(row["message"] for row in self.sql(f"FROM findings WHERE {where}"))

    def blocking(self, year=2026, method=METHOD):
        """The codes that stand in the way of a seal. A justified finding does not."""
        where = f"method = '{method}' AND year = {year} OR list_contains(read_by, '{method}')"
        query = f"FROM findings WHERE blocking AND NOT justified AND ({where})"
        return [row["code"] for row in self.sql(query)]

    def accepting(self, year=2026):
        """The flags that seal a year of the small invented mirror, which no control can pass."""
        return [f"--accept={code}=invented" for code in self.blocking(year)]

    def ingest(self, mirror=None, sources=SOURCES):
        """What the ingest flow does, without Prefect's slow start."""
        with self.folder.writing():
            return {
                name: ingestion.ingest_source(self.folder, name, mirror, lambda _: None)
                for name in sources
            }

    def add(self, source, name, content):
        with tempfile.TemporaryDirectory() as directory:
            (Path(directory) / name).write_bytes(content)
            return self.call("add", source, Path(directory) / name)

    def put(self, source, name, content):
        result = self.add(source, name, content)
        assert result.code == 0, result.err
        return self

    def table(self, name, *rows):
        return self.put(name, f"{name}.csv", lines(*rows))

    def append(self, name, *rows):
        with tempfile.TemporaryDirectory() as directory:
            (path := Path(directory) / f"{name}.csv").write_bytes(lines(*rows))
            self.ok("add", name, path, "--append")
        return self

    def withdraw_last(self, source):
        """The file that was last given by hand. For the analyst's tables, the last delivery."""
        files = archive.accepted(self.folder, source)
        if source == "inputs":
            files = in_force.deliveries(self.folder)
        last = max((each for each in files if not each.withdrawn), key=lambda each: each.given_at)
        self.ok("withdraw", last.id, "--reason", "a mistake")
        return self

    def facts(self, text, column="item"):
        """The details of the first suspect of that kind, after `calculate`."""
        row = self.sql(f"FROM suspects WHERE text = '{text}' ORDER BY application_year DESC")[0]
        return json.loads(row[column] or row["details"])

    def override(self, *rows, method=METHOD):
        return self.table("overrides", OVERRIDES_HEADER, *(f"{method},{row}" for row in rows))

    def confirm_depreciation(self, *years):
        rows = (f"reference,{year},depreciation_rate,3.84%,NT 1" for year in years)
        return self.override(*rows, method=DISTRIBUTION)

    def next_february(self):
        """Each file of the invented February, as it stands a year later."""
        before, later = february.files(), february.files(february.YEAR + 1)
        changed = {n: f for n, f in later.items() if n not in before or f.rows != before[n].rows}
        for name in changed:
            self.forget_file(name)
        with tempfile.TemporaryDirectory() as directory:
            files = {name: file.content for name, file in changed.items()}
            files["inputs/issuance_costs.csv"] = later["inputs/issuance_costs.csv"].content
            outcomes = self.ingest(write_mirror(Path(directory), files))
        assert not [text for outcome in outcomes.values() for text in outcome.failures]
        return self

    def forget(self, source, subject=None):
        """As if those files had never been landed."""
        for record in list(self.folder.raw.glob(f"{source}/*/snapshot.json")):
            if subject in (None, json.loads(record.read_bytes())["subject"]):
                shutil.rmtree(record.parent)
        return self

    def forget_file(self, name):
        source, file = name.split("/")
        for path in list(self.folder.raw.glob(f"{source}/*/{file}")):
            shutil.rmtree(path.parent)
        return self

    def spoil(self, name, change, year=february.YEAR):
        """Land a file of the invented February with each row changed, or dropped by None."""
        file = february.files(year)[name]
        rows = [changed for row in file.rows if (changed := change(row))]
        return self.forget_file(name).put(*name.split("/"), file.render(rows))

    def build(self):
        self._calculation = self._database = None
        self.ok("build")
        return self


def without_standing(rows):
    """A command's rates as the table `rates` has them."""
    is_added = re.compile("standing|label|in_force_.*").fullmatch
    return [{name: value for name, value in row.items() if not is_added(name)} for row in rows]


def built_from(mirror, root):
    project = Project(root)
    failures = [text for outcome in project.ingest(mirror).values() for text in outcome.failures]
    assert not failures
    return project.build()


def wait_until(condition, seconds=240):
    """The condition's first true value. The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.2)
    return found


def processes_of(project):
    """Prefect's servers and flow runs, which all carry the data folder in their environment."""
    every = psutil.process_iter(["environ"])
    homes = ((each, (each.info["environ"] or {}).get("PREFECT_HOME", "")) for each in every)
    return [each for each, home in homes if home.startswith(str(project.folder.root))]


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


@contextlib.contextmanager
def own_samples():
    """The small mirror is of years that ANEEL has decided, and has no list of ANEEL's. So that its
    own debentures reach its rates, it is calculated as a year that is still open would be."""
    script, needed = models.script, "decided_years_need_the_list() AS "

    def changed(name):
        return script(name).replace(f"{needed}true", f"{needed}false")

    with patch.object(models, "script", changed):
        yield
