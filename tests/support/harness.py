"""Drives the product on one data folder, in this process or as the real command."""

import contextlib
import io
import json
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import psutil

from flows import cli
from flows.steps import ingestion
from ingest.analyst import editable
from ingest.registry import SOURCES
from ingest.store import archive, log
from ingest.store.analyst_tables import TABLES
from ingest.store.folder import DataFolder
from ingest.store.transaction import Transaction
from tests.support import february
from tests.support.synthetic import OVERRIDES_HEADER, lines, write_mirror
from transforms import models
from transforms.scenario import Scenario
from warehouse.build import builds, todays
from warehouse.changes.update import Update, updating
from warehouse.output.answer import to_json
from warehouse.questions import movement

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
        if self.folder.needs_migration or editable.edited(self.folder):
            with without_building(), updating(self.folder, lambda _: None):
                pass
        self._calculation = builds.last(self.folder)
        inputs = replace(todays.inputs(Transaction(self.folder)), scenario=Scenario(**scenario))
        self._database = self._calculation.__enter__()[0].calculate(inputs)
        return self

    @property
    def state(self):
        return Transaction(self.folder).state

    @property
    def rejected(self):
        return [each for each in self.state.files.values() if each.rejected]

    def rate(self, year=2026, method=METHOD):
        rows = self.sql(f"FROM rates WHERE method = '{method}' AND application_year = {year}")
        return without_standing(rows)[0] if rows else None

    def parameter(self, name, year=2025):
        where = f"method = '{METHOD}' AND reference_year = {year} AND parameter = '{name}'"
        return next(iter(self.sql(f"FROM parameters WHERE {where}")), None)

    def findings(self, code, year=2026):
        """The messages of that code, or of the text of that name."""
        where = f"'{code}' IN (code, text) AND coalesce(application_year, {year}) = {year}"
        where += f" AND coalesce(method, '{METHOD}') = '{METHOD}' ORDER BY message"
        calculated = self if self._database else Project(self.root).calculate()
        found = calculated.sql(f"FROM judged_findings JOIN worded USING (id) WHERE {where}")
        return " ".join(row["message"] for row in found)

    def blocking(self, year=2026, method=METHOD):
        """The codes that stand in the way of a seal. A justified finding does not."""
        where = f"method = '{method}' AND year = {year} OR list_contains(read_by, '{method}')"
        query = f"FROM findings WHERE blocking AND NOT justified AND ({where})"
        return [row["code"] for row in self.sql(query)]

    def accepting(self, year=2026):
        """The flags that seal a year of the small invented mirror, which no control can pass."""
        return [f"--accept={code}=invented" for code in self.blocking(year)]

    def ingest(self, mirror=None, sources=SOURCES):
        """What the ingest flow does, without Prefect's slow start and without building."""
        with without_building(), updating(self.folder, lambda _: None) as update:
            outcomes = {
                name: ingestion.ingest_source(update, name, mirror, lambda _: None)
                for name in sources
            }
            update.commit("ingest")
        return outcomes

    def add(self, source, name, content, *flags):
        with tempfile.TemporaryDirectory() as directory:
            (Path(directory) / name).write_bytes(content)
            return self.call("add", source, Path(directory) / name, *flags)

    def put(self, source, name, content):
        result = self.add(source, name, content, *["--replace"] * (source in TABLES))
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
        files = self.state.deliveries if source == "inputs" else self.state.accepted(source)
        last = max(
            (each for each in files if not each.withdrawn),
            key=lambda each: each.added_at or each.fetched_at,
        )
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

    def _forget(self, is_meant):
        """As if those files had never been landed."""
        keys = {key for key, file in self.state.files.items() if is_meant(file)}

        def names_one(step):
            file = step.get("file")
            return (archive.Snapshot(**file).key if isinstance(file, dict) else file) in keys

        events = log.read(self.folder)
        self.folder.log.unlink()
        log.append(
            self.folder,
            *(replace(e, steps=[s for s in e.steps if not names_one(s)]) for e in events),
        )
        for key in keys:
            shutil.rmtree(self.folder.raw / key)
        return self

    def forget(self, source, subject=None):
        return self._forget(lambda file: file.source == source and subject in (None, file.subject))

    def forget_file(self, name):
        return self._forget(lambda file: f"{file.source}/{file.name}" == name)

    def spoil(self, name, change, year=february.YEAR):
        """Land a file of the invented February with each row changed, or dropped by None."""
        file = february.files(year)[name]
        rows = [changed for row in file.rows if (changed := change(row))]
        return self.forget_file(name).put(*name.split("/"), file.render(rows))

    def build(self):
        self._calculation = self._database = None
        with updating(self.folder, lambda _: None) as update:
            update.commit("build")
        return self


def without_standing(rows):
    is_added = re.compile("standing|label|in_force_.*").fullmatch
    return [{name: value for name, value in row.items() if not is_added(name)} for row in rows]


def sampled(cases, count):
    """A seeded few of cases that are slow together. EVERY_CASE=1 runs them all."""
    cases = [*cases]
    return cases if os.environ.get("EVERY_CASE") else random.Random(0).sample(cases, count)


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


_COMMIT = Update.commit
_REAL = [
    (o, n, vars(o)[n]) for o, n in ((Update, "commit"), (Update, "gave_rates"), (movement, "text"))
]


@contextlib.contextmanager
def really_building():
    with contextlib.ExitStack() as stack:
        for each in _REAL:
            stack.enter_context(patch.object(*each))
        yield


@contextlib.contextmanager
def without_building(commands=("add", "withdraw", "restore", "ingest", "edit")):
    """Those commands only write their event, and say nothing of the rates. The next question then
    catches up, so a test that makes five changes pays for one build."""

    def commit(update, command, whatever_it_gives=False):
        if command not in commands:
            return _COMMIT(update, command, whatever_it_gives)
        events, steps = update.transaction.events, update.transaction.steps
        update._append(*[log.Event(len(events) + 1, archive.now(), command, steps)] * bool(steps))
        editable.show_tables(update.transaction, update.say)
        return update.so_far()

    with (
        patch.object(Update, "commit", commit),
        patch.object(Update, "gave_rates", True),
        patch.object(movement, "text", lambda *_: ""),
    ):
        yield
