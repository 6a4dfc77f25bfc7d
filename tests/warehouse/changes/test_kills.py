"""A command that is stopped after any of its writes leaves the state before, or the state after."""

import json
import os
import shutil
from pathlib import Path

import duckdb
import pytest

from ingest.analyst import deliveries
from ingest.store.analyst_tables import TABLES
from ingest.store.transaction import Transaction
from tests.support import february as world
from tests.support.harness import METHOD, Project
from tests.support.synthetic import OVERRIDES_HEADER, lines
from tests.support.worksheet import Worksheet

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("telling_changes")]
TAX = f"{METHOD},reference,2026,tax_rate,30%,x"


def stopped_copies(project, arguments, target, monkeypatch):
    """The folder as a kill would leave it after each write. Every write ends in one of these calls,
    and changes no file in its place, so links are as good as copies."""
    copies, is_copying = [], []

    def watch(name):
        real = getattr(os, name)

        def then_copy(*paths, **options):
            real(*paths, **options)
            written = Path(paths[-1])
            if (
                written.is_relative_to(project.root)
                and ".partial" not in str(written)
                and not is_copying
            ):
                is_copying.append(True)
                copy = shutil.copytree(
                    project.root, target / str(len(copies)), copy_function=os.link
                )
                copies.append(Project(copy))
                is_copying.clear()

        return then_copy

    with monkeypatch.context() as patch:
        for name in ("replace", "rename", "unlink"):
            patch.setattr(os, name, watch(name))
        project.ok(*arguments)
    return copies


def seen(project):
    """What is in force once a question has been asked, which all that others read must agree on."""
    shown = project.json("show")
    transaction = Transaction(project.folder)
    with duckdb.connect(project.folder.warehouse, read_only=True) as client:
        in_the_file = client.execute("SELECT event FROM build_info").fetchall()
        rates = client.execute("FROM rate_by_year").fetchall()
    exports = project.folder.exports
    event = len(transaction.events)
    assert (
        in_the_file
        == [(event,)]
        == [(json.loads((exports / "built-from.json").read_bytes())["event"],)]
    )
    return {
        "answers": (shown, rates, (exports / "rates-in-force.csv").read_bytes()),
        "tables": {name: deliveries.current(transaction, name) for name in TABLES},
        "files": sorted(each.sha256 for each in transaction.state.in_force()),
        "seals": {place: seal.withdrawn for place, seal in transaction.state.seals.items()},
        "editable": sorted(path.name for path in project.folder.inputs.glob("[a-z]*")),
    }


def a_worksheet(project, tmp_path):
    project.ok("worksheet", 2027, "--out", tmp_path)
    sheet = Worksheet(tmp_path / "revisao-2027.xlsx").decide("NOVA05", "nenhum")
    sheet.fill("Amostra do beta", "PCG", {"Conta no beta": "não", "Motivo": "x"})
    return "add", "worksheet", sheet.save(tmp_path / "filled.xlsx")


def a_whole_table(project, tmp_path):
    (path := tmp_path / "t.csv").write_bytes(lines(OVERRIDES_HEADER, TAX))
    return "add", "overrides", path, "--replace"


def two_files(project, tmp_path):
    for name in ("fred/DGS10.csv", "fred/DGS10-more.csv"):
        rows = world.files(2028)["fred/DGS10.csv"].content.splitlines()
        (tmp_path / Path(name).name).write_bytes(b"\n".join(rows[: -len(name)]))
    return "add", "fred", tmp_path / "DGS10.csv", tmp_path / "DGS10-more.csv"


def a_withdrawn_file(project, tmp_path):
    project.append("overrides", OVERRIDES_HEADER, TAX)
    return "withdraw", project.state.deliveries[-1].id, "--reason", "x"


def a_rectification(project, tmp_path):
    project.append("overrides", OVERRIDES_HEADER, TAX)
    return "dispatch", 2027, "--rectify", "x"


def a_withdrawn_seal(project, tmp_path):
    return "withdraw", "2027@r1", "--reason", "x"


def a_restored_seal(project, tmp_path):
    project.ok("withdraw", "2027@r1", "--reason", "x")
    return "restore", "2027@r1"


@pytest.mark.parametrize(
    "command",
    [
        a_worksheet,
        a_whole_table,
        two_files,
        a_withdrawn_file,
        a_rectification,
        a_withdrawn_seal,
        a_restored_seal,
    ],
)
def test_a_kill_after_each_write_leaves_before_or_after(dispatched, tmp_path, monkeypatch, command):
    project = dispatched.copy(tmp_path / "data")
    arguments, before = command(project, tmp_path), seen(project)
    copies = stopped_copies(project, arguments, tmp_path / "stopped", monkeypatch)
    after = seen(project)
    found = [seen(each) for each in copies]
    first_after = found.index(after)
    assert before != after and len(found) > 3
    assert found == [before] * first_after + [after] * (len(found) - first_after)
