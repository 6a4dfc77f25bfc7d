"""Makes the models that are asked for, each once, after those that it needs."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from graphlib import TopologicalSorter
from pathlib import Path

from duckdb import DuckDBPyConnection, Statement

from ingest.errors import BadInput, WaccError
from ingest.speech import tr
from ingest.store.archive import Snapshot
from ingest.store.datasets import DATASETS
from transforms import models, tables, wording
from transforms.catalog import Method
from transforms.scenario import FieldError, Override, Scenario
from transforms.tables import Seals, literal

# A snapshot, and its Parquet files by dataset.
Landed = Sequence[tuple[Snapshot, Mapping[str, Path]]]

# Extensions are never downloaded. Each query runs on one thread, so that its sums never vary.
# The tables are small, so the optimizers that are turned off cost more time than they save.
CONNECTION_CONFIG: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "threads": 1,
    "disabled_optimizers": "compressed_materialization,statistics_propagation,common_subplan,"
    "column_lifetime,common_subexpressions,join_filter_pushdown",
}
_WORDED = "worded"  # the one table that Python makes from another
_WORKERS = min(4, os.cpu_count() or 1)
_PARSED: dict[str, list[Statement]] = {}


def _run(connection: DuckDBPyConnection, script: str) -> None:
    """Parses each script once, since one command may make the same models several times."""
    if script not in _PARSED:
        _PARSED[script] = connection.extract_statements(script)
    for statement in _PARSED[script]:
        connection.execute(statement)


def _parquet(paths: Iterable[Path]) -> str:
    """DuckDB reads brackets and stars in a path as a pattern."""
    escaped = ("".join(f"[{c}]" if c in "[*?" else c for c in str(path)) for path in paths)
    files = ", ".join(map(literal, escaped))
    return f"read_parquet([{files}], hive_partitioning = false, union_by_name = true)"


def check_overrides(
    connection: DuckDBPyConnection, snapshot: Snapshot, parquet: Path, place: str
) -> None:
    columns = '"row", method, basis, year, parameter, value, reason'
    rows = connection.execute(f"SELECT {columns} FROM {_parquet([parquet])}").fetchall()
    for row, *fields in sorted(rows):
        try:
            Override(*fields).check(strictly=snapshot.reader > 1)
        except FieldError as error:
            raise BadInput(
                tr(
                    "{place}: row {row}, column {column}: {error}",
                    place=place,
                    row=row,
                    column=error.column,
                    error=error,
                )
            ) from None


def _check_debt_shares(connection: DuckDBPyConnection) -> None:
    impossible = connection.execute(models.models()["impossible_shares"].query).fetchall()
    for method, year, share, inputs in impossible:
        raise WaccError(
            tr(
                "{method}, reference year {year}: the capital structure solves to a debt share of "
                "{share:.1%}, outside 0-100%. Its inputs are {inputs}. Correct the override or "
                "the table behind the odd one, or take its file out with `wacc withdraw`.",
                method=method,
                year=year,
                share=share,
                inputs=inputs,
            )
        )


def _needs(name: str) -> set[str]:
    if name == _WORDED:
        return {"judged_findings"}
    return models.models()[name].needs if name in models.models() else set()


def _chain_lengths(needs: Mapping[str, set[str]]) -> dict[str, int]:
    """For each model, the longest row of others that must wait for it."""
    lengths = dict.fromkeys(needs, 0)
    for name in reversed([*TopologicalSorter(needs).static_order()]):
        for needed in needs[name]:
            lengths[needed] = max(lengths[needed], lengths[name] + 1)
    return lengths


class Calculation:
    """Works in the connection's database, which is in memory.

    `former` are the analyst's tables that those in force replaced.
    `given` are the models that it has already. `keep_in` names an attached database for the
    formulas and the models that are kept, and `describe` is then called on each as it is made.
    """

    def __init__(
        self,
        connection: DuckDBPyConnection,
        methods: Iterable[Method],
        scenario: Scenario | None = None,
        landed: Landed = (),
        unused: Sequence[Snapshot] = (),
        seals: Seals | None = None,
        former: Landed = (),
        given: Iterable[str] = (),
        keep_in: str = "memory",
        describe: Callable[[DuckDBPyConnection, str], None] = lambda cursor, name: None,
    ) -> None:
        self.connection, self._made = connection, set(given)
        self._files = {"landed": landed, "former": former}
        self._keep_in, self._describe = keep_in, describe
        self._look_in_both = f"SET search_path = 'memory.main,{keep_in}.main'"
        for snapshot, paths in landed:
            if snapshot.dataset == "overrides":
                place = tr("the overrides table ({name})", name=snapshot.name)
                check_overrides(connection, snapshot, paths["overrides"], place)
        _run(connection, f"USE {keep_in}; {models.script('formulas')}")
        describe(connection, "formulas")
        _run(connection, f"{self._look_in_both}; {models.script('helpers')}")
        _run(connection, models.script("thresholds"))
        needed = {each.name: each for method in methods for each in method.with_base}
        edition = min((each.edition for each in needed.values() if each.is_rolling), default=99)
        connection.execute(models.editions_since(edition))
        scenario = scenario or Scenario()
        self._given = tables.of_methods(needed.values(), scenario) | tables.of_scenario(scenario)
        self._given |= {f"in_{name}": rows for name, rows in (seals or {}).items()}
        self._given["in_snapshots"] = tables.of_snapshots([each for each, _ in landed], unused)
        self._given["in_former"] = tables.of_former([each for each, _ in former])

    def give(self, table: str, rows: tables.Rows) -> None:
        assert table not in self._made
        self._given[table] = rows

    def make(self, *names: str) -> None:
        """Models that do not need each other run at once, those of the longest chain first."""
        needs = self._still_to_make(names)
        self._made |= set(needs)
        chain_after = _chain_lengths(needs)
        order = TopologicalSorter(needs)
        order.prepare()
        ready: list[str] = []
        running: dict[Future[None], str] = {}
        with ThreadPoolExecutor(_WORKERS) as pool:
            while order.is_active():
                ready = sorted([*ready, *order.get_ready()], key=chain_after.__getitem__)
                while ready and len(running) < _WORKERS:
                    name = ready.pop()
                    running[pool.submit(self._make_one, name)] = name
                for task in wait(running, return_when=FIRST_COMPLETED).done:
                    task.result()
                    order.done(running.pop(task))

    def _still_to_make(self, names: Iterable[str]) -> dict[str, set[str]]:
        """Those models and all behind them, each with what it needs."""
        needs: dict[str, set[str]] = {}
        wanted = set(names) - self._made
        while wanted:
            name = wanted.pop()
            needs[name] = _needs(name) - self._made
            wanted |= needs[name] - set(needs)
        return needs

    def _make_one(self, name: str) -> None:
        with self.connection.cursor() as cursor:
            _run(cursor, f"{self._look_in_both}; SET enable_progress_bar = false")
            if model := models.models().get(name):
                home = self._keep_in if model.is_kept else "memory"
                _run(cursor, f"CREATE {model.kind} {home}.main.{name} AS {model.query}")
                self._describe(cursor, name)
            elif name == _WORDED:
                found = cursor.execute("FROM judged_findings")
                names = [column[0] for column in found.description]
                rows = [dict(zip(names, row, strict=True)) for row in found.fetchall()]
                tables.load(cursor, name, map(wording.worded, rows))
            elif name in tables.layouts():
                tables.load(cursor, name, self._given.get(name, ()))
            elif name.startswith(("landed_", "former_")):
                cursor.execute(f"CREATE VIEW {name} AS {self._rows(*name.split('_', 1))}")
            if name == "parameters":
                _check_debt_shares(cursor)

    def _rows(self, state: str, dataset: str) -> str:
        """The empty row gives every column its type, and a NULL to files that are older than it."""
        types = DATASETS[dataset].columns | {"snapshot_id": "VARCHAR"}
        nulls = ", ".join(f'NULL::{kind} AS "{column}"' for column, kind in types.items())
        rows = f"SELECT {nulls} WHERE false"
        if files := [paths[dataset] for _, paths in self._files[state] if dataset in paths]:
            rows += f" UNION ALL BY NAME FROM {_parquet(files)}"
        return rows


def attribute(
    connection: DuckDBPyConnection, pairs: Sequence[tuple[Mapping[str, float], Mapping[str, float]]]
) -> list[dict[str, float]]:
    """Each component's part in the change of the rate, for each pair of before and after.

    Needs the formulas on the connection.
    """
    rows = (
        {"pair": n, "parameter": name, "before": before.get(name), "after": after.get(name)}
        for n, (before, after) in enumerate(pairs)
        for name in {*before, *after}
    )
    tables.load(connection, "in_pairs", rows)
    parts: list[dict[str, float]] = [{} for _ in pairs]
    query = models.written_out("FROM run('contributions', changes := in_pairs)")
    for n, name, _, _, part in connection.execute(query).fetchall():
        parts[n][name] = part
    return parts
