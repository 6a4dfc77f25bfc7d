"""The one way to a rate: it makes the models that are asked for, and never the same table twice.

A table is known by a key, which is a hash of its query and of the digests of the tables that it
reads. A small table's digest is a hash of its rows, so a change stops spreading where it changes
nothing. Any other's digest is its key.
"""

import os
from collections.abc import Iterable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from functools import cache, cached_property
from graphlib import TopologicalSorter
from itertools import count
from typing import Any, NamedTuple

from duckdb import DuckDBPyConnection, Statement

from ingest.errors import WaccError
from ingest.store.archive import sha256
from ingest.translation import tr
from transforms import landed, models, tables
from transforms.inputs import Inputs
from transforms.python_models import PYTHON_MODELS

# Extensions are never downloaded. Each query runs on one thread, so that its sums never vary.
# The tables are small, so the optimizers that are turned off cost more time than they save.
CONNECTION_CONFIG: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "threads": 1,
    "disabled_optimizers": "compressed_materialization,statistics_propagation,common_subplan,"
    "column_lifetime,common_subexpressions,join_filter_pushdown",
}
_WORKERS = min(4, os.cpu_count() or 1)
_MOST_ROWS_HASHED = 3_000
# A rule that restates gives a reference year other figures than it had in the earlier rates, and a
# calculation holds one set. So these models take their rows of the earlier application years from
# the calculation without that rule. Each has its column for the year, or none to take every row.
_BEFORE_RESTATING = {
    **dict.fromkeys(("findings", "finding_rows"), "year"),
    **dict.fromkeys(
        (
            "figures_of_rates",
            "hand_entries",
            "controls",
            "sensitivities",
            "preview_backtest",
            "outlook",
            "outlook_backtest",
        ),
        "application_year",
    ),
    **dict.fromkeys(("audit", "reconciliation"), None),
}
_PARSED: dict[str, list[Statement]] = {}


class Made(NamedTuple):
    key: str
    digest: str
    table: str  # where it is


def _hash(*parts: object) -> str:
    return sha256(repr(parts).encode())[:32]


def rows_of(result: DuckDBPyConnection) -> list[dict[str, Any]]:
    names = [column[0] for column in result.description or ()]
    return [dict(zip(names, values, strict=True)) for values in result.fetchall()]


def _run(connection: DuckDBPyConnection, script: str) -> DuckDBPyConnection:
    """Parses each script once, since one command may make the same models several times."""
    if script not in _PARSED:
        _PARSED[script] = connection.extract_statements(script)
    for statement in _PARSED[script]:
        connection.execute(statement)
    return connection


@cache
def _needs(name: str) -> list[str]:
    model = PYTHON_MODELS.get(name) or models.models().get(name)
    return sorted(model.needs) if model else []


def _chain_lengths(needs: Mapping[str, set[str]]) -> dict[str, int]:
    """For each model, the longest row of others that must wait for it."""
    lengths = dict.fromkeys(needs, 0)
    for name in reversed([*TopologicalSorter(needs).static_order()]):
        for needed in needs[name]:
            lengths[needed] = max(lengths[needed], lengths[name] + 1)
    return lengths


def _check_debt_shares(connection: DuckDBPyConnection) -> None:
    for row in rows_of(connection.execute(models.models()["impossible_shares"].query)):
        raise WaccError(
            tr(
                "{method}, reference year {reference_year}: the capital structure solves to a debt "
                "share of {value:.1%}, outside 0-100%. Its inputs are {inputs}. Correct the "
                "override or the table behind the odd one, or take its file out with `wacc "
                "withdraw`.",
                **row,
            )
        )


class Engine:
    """Works in the connection's database, which is in memory. `made` are tables that exist."""

    def __init__(self, connection: DuckDBPyConnection, made: Iterable[Made] = ()) -> None:
        self.connection = connection
        self.made = {each.key: each for each in made}
        self._macros: set[str] = set()
        self._numbers = count()

    def new_schema(self, macros: str) -> tuple[str, str]:
        """For one calculation. With it, the schema of those macros."""
        own, shared = f"memory.calculation_{next(self._numbers)}", f"memory.m{_hash(macros)}"
        with self.connection.cursor() as cursor:
            cursor.execute(f"CREATE SCHEMA {own}")
            if shared not in self._macros:
                _run(cursor.execute(f"CREATE SCHEMA {shared}; USE {shared}"), macros)
                self._macros.add(shared)
        return own, shared


class Calculation:
    """Has its own schema, in which each table that it has made or reused is under its name."""

    def __init__(self, engine: Engine, inputs: Inputs) -> None:
        self.engine, self.inputs = engine, inputs
        self._schema, self._macros = engine.new_schema(models.macros(inputs.edition))
        self.connection = self._cursor()
        self.made: dict[str, Made] = {}
        self._contents: dict[str, str] = {}  # of the given tables, as JSON
        self._in_schema: set[str] = set()

    def _cursor(self) -> DuckDBPyConnection:
        settings = f"SET search_path = '{self._schema},{self._macros}'"
        return self.engine.connection.cursor().execute(
            f"{settings}; SET enable_progress_bar = false"
        )

    @cached_property
    def _given(self) -> dict[str, tables.Rows]:
        return tables.given(self.inputs)

    @cached_property
    def _former(self) -> "Calculation":
        return Calculation(self.engine, self.inputs.before_rules_of(self.inputs.restated_in[-1]))

    def _query(self, name: str) -> str:
        """With the earlier rows that it takes from the former calculation, if any."""
        query = models.models()[name].query
        if name not in _BEFORE_RESTATING or not self.inputs.restated_in:
            return query
        earlier, year = f"FROM {self._former.made[name].table}", self.inputs.restated_in[-1]
        if not (column := _BEFORE_RESTATING[name]):
            return earlier
        is_earlier = f"coalesce({column} < {year}, false)"
        return (
            f"{earlier} WHERE {is_earlier} UNION ALL BY NAME FROM ({query}) WHERE NOT {is_earlier}"
        )

    def make(self, *names: str) -> None:
        """Afterwards, `connection` can read them."""
        self.reach(*names)
        self._bring_in(names)

    def reach(self, *names: str) -> None:
        """Models that do not need each other run at once, those of the longest chain first."""
        needs = self._still_to_make(names)
        if self.inputs.restated_in and (spliced := needs.keys() & _BEFORE_RESTATING):
            self._former.reach(*spliced)
        chain_after = _chain_lengths(needs)
        order = TopologicalSorter(needs)
        order.prepare()
        waiting: list[str] = []
        running: dict[Future[Made], str] = {}
        with ThreadPoolExecutor(_WORKERS) as pool:
            while order.is_active():
                while ready := order.get_ready():
                    waiting += [name for name in ready if not self._find(name)]
                    order.done(*(name for name in ready if name in self.made))
                waiting.sort(key=chain_after.__getitem__)
                while waiting and len(running) < _WORKERS:
                    self._bring_in(_needs(name := waiting.pop()))
                    running[pool.submit(self._make_one, name)] = name
                for task in wait(running, return_when=FIRST_COMPLETED).done:
                    name, made = running.pop(task), task.result()
                    self.made[name] = self.engine.made[made.key] = made
                    order.done(name)

    def _still_to_make(self, names: Iterable[str]) -> dict[str, set[str]]:
        """Those models and all behind them, each with what it needs."""
        needs: dict[str, set[str]] = {}
        wanted = set(names) - set(self.made)
        while wanted:
            name = wanted.pop()
            needs[name] = {each for each in _needs(name) if each not in self.made}
            wanted |= {each for each in needs[name] if each not in needs}
        return needs

    def _key(self, name: str) -> str:
        if name.startswith("landed_"):
            return _hash(name, landed.identity(self.inputs.files, name.removeprefix("landed_")))
        if name in models.models() or name in PYTHON_MODELS:
            query = models.models()[name].query if name in models.models() else ""
            digests = [self.made[each].digest for each in _needs(name)]
            if name in _BEFORE_RESTATING and self.inputs.restated_in:
                digests += [self._former.made[name].digest, str(self.inputs.restated_in[-1])]
            return _hash(name, query, self._macros, digests)
        if name not in self._contents:
            dataset = name.removeprefix("files_")
            is_of_files = dataset != name
            rows = (
                landed.file_rows(self.inputs.files, dataset)
                if is_of_files
                else self._given.get(name, ())
            )
            self._contents[name] = tables.as_json(tables.layout(name), rows)
        return _hash(name, self._contents[name])

    def _find(self, name: str) -> bool:
        """Whether it needs no running. An input is loaded only once something must read it."""
        key = self._key(name)
        if key in self.engine.made:
            self.made[name] = self.engine.made[key]
        elif name not in models.models() and name not in PYTHON_MODELS:
            self.made[name] = Made(key, key, f"{self._schema}.{name}")
        return name in self.made

    def _bring_in(self, names: Iterable[str]) -> None:
        for name in sorted(set(names) - self._in_schema):
            made = self.made[name]
            self._in_schema.add(name)
            # Another calculation may have loaded this input since it was found here.
            if known := self.engine.made.get(made.key):
                self.made[name] = known
                self.connection.execute(f"CREATE VIEW {name} AS FROM {known.table}")
                continue
            if name.startswith("landed_"):
                dataset = name.removeprefix("landed_")
                landed.create(self.connection, self.inputs.files, dataset, made.table)
            else:
                tables.load(self.connection, made.table, tables.layout(name), self._contents[name])
            self.engine.made[made.key] = made

    def _make_one(self, name: str) -> Made:
        key = digest = self._key(name)
        with self._cursor() as cursor:
            if name in models.models():
                [(size,)] = _run(
                    cursor, f"CREATE OR REPLACE TABLE {name} AS {self._query(name)}"
                ).fetchall()
                if size <= _MOST_ROWS_HASHED:
                    content = f"SELECT md5(string_agg(to_json(each))) FROM {name} each"
                    digest = _hash(name, _run(cursor, content).fetchall())
            else:
                made_by, layout = PYTHON_MODELS[name], tables.layout(name)
                read = (rows_of(cursor.execute(f"FROM {each}")) for each in made_by.needs)
                content = tables.as_json(layout, made_by.function(*read))
                tables.load(cursor, name, layout, content)
                digest = _hash(name, content)
            if name == "parameters":
                _check_debt_shares(cursor)
        self._in_schema.add(name)
        return Made(key, digest, f"{self._schema}.{name}")
