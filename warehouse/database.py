"""Reading a warehouse, and scratch databases for recalculating from one."""

import shutil
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import duckdb

from ingest.errors import WaccError
from ingest.store.folder import DataFolder
from transforms import engine, models
from transforms.catalog import Method
from transforms.scenario import Scenario
from transforms.tables import literal

Row = dict[str, Any]


def is_derived(parameter: Row) -> bool:
    """For a debt share or a levered beta: whether it follows from the year's other parameters."""
    if parameter["origin"] == "published":
        return "derived from published figures" in parameter["citation"]
    return bool(parameter["origin"] not in ("override", "settled"))


class Database:
    def __init__(self, connection: duckdb.DuckDBPyConnection, path: Path | None = None) -> None:
        self.connection = connection
        self.path = path
        self.calculation: engine.Calculation | None = None  # where tables are made on demand

    def _execute(self, query: str, parameters: Sequence[object]) -> duckdb.DuckDBPyConnection:
        if self.calculation:
            self.calculation.make(*models.named_in(query))
        return self.connection.execute(query, parameters)

    def rows(self, query: str, *parameters: object) -> list[Row]:
        result = self._execute(query, parameters)
        names = [column[0] for column in result.description or ()]
        return [dict(zip(names, values, strict=True)) for values in result.fetchall()]

    def row(self, query: str, *parameters: object) -> Row | None:
        return next(iter(self.rows(query, *parameters)), None)

    def column(self, query: str, *parameters: object) -> list[Any]:
        return [values[0] for values in self._execute(query, parameters).fetchall()]

    def rate(self, method: Method, year: int) -> Row | None:
        return self.row("FROM rates WHERE method = ? AND application_year = ?", method.name, year)

    def components(self, method: Method, year: int) -> dict[str, Row]:
        query = "FROM rate_components WHERE method = ? AND application_year = ?"
        return {row["parameter"]: row for row in self.rows(query, method.name, year)}

    def parameters(self, method: Method, year: int) -> dict[tuple[int, str], Row]:
        """The parameters of the application year's reference years, by year and name."""
        rows = self.of_reference_years("parameters", method, year)
        return {(row["reference_year"], row["parameter"]): row for row in rows}

    def yearly_figures(self, method: Method, year: int) -> dict[tuple[int, str], Row]:
        """The same as the rate uses them: settled where they are, else our own."""
        own = self.parameters(method, year)
        query = "FROM yearly_figures WHERE method = ? AND application_year = ?"
        no_window = dict.fromkeys(("window_start", "window_end", "observations"))
        found = {}
        for row in self.rows(query, method.name, year):
            key = (row["reference_year"], row["parameter"])
            found[key] = (no_window if row["origin"] == "settled" else own[key]) | row
        return found

    def of_reference_years(self, table: str, method: Method, year: int) -> list[Row]:
        years = method.reference_years(year)
        query = f"FROM {table} WHERE method = ? AND reference_year BETWEEN ? AND ?"
        return self.rows(query, method.name, years[0], years[-1])

    def official(self, method: Method, year: int) -> Row | None:
        query = "FROM official_rates WHERE method = ? AND application_year = ?"
        return self.row(query, method.name, year)

    def published(self, method: Method, year: int) -> dict[str, Row]:
        """`printed` is the figure to show, which six published places may round to another."""
        query = "FROM published WHERE method = ? AND basis = 'application' AND year = ?"
        official = self.official(method, year) or {}
        printed = {} if official.get("seal") else official
        return {
            row["parameter"]: row | {"printed": printed.get(row["parameter"]) or row["value"]}
            for row in self.rows(query, method.name, year)
        }

    def findings(self, method: Method, year: int) -> list[Row]:
        """The year's own, and those about the files that the method reads. Blocking ones first."""
        query = "FROM findings WHERE method = $1 AND year = $2 OR list_contains(read_by, $1)"
        rows = self.rows(query, method.name, year)
        return sorted(rows, key=lambda row: (not row["blocking"], row["severity"] == "info"))

    def blocking(self, method: Method, year: int) -> list[Row]:
        return [row for row in self.findings(method, year) if row["blocking"]]

    def bridge(self, method: Method, year: int, comparison: str) -> list[Row]:
        query = "FROM rate_bridges WHERE method = ? AND application_year = ? AND comparison = ?"
        return self.rows(query, method.name, year, comparison)

    def files_used(self, method: Method, year: int) -> list[Row]:
        """Behind the rate, and behind the controls of its settled years."""
        years = method.reference_years(year)
        return self.rows(
            """
            FROM snapshots WHERE rejected IS NULL AND withdrawn IS NULL AND snapshot_id IN (
                SELECT snapshot_id FROM parameter_snapshots
                WHERE list_contains($1, method) AND reference_year BETWEEN $2 AND $3
                UNION SELECT snapshot_id FROM overrides
                WHERE list_contains($1, method) AND basis = 'application' AND year = $4
                UNION SELECT snapshot_id FROM published WHERE list_contains($1, method)
            ) ORDER BY source, subject, vintage, snapshot_id
            """,
            *([each.name for each in method.with_base], years[0], years[-1], year),
        )


@contextmanager
def scratch() -> Iterator[Database]:
    with duckdb.connect(config=engine.CONNECTION_CONFIG | {"temp_directory": ""}) as connection:
        connection.execute("SET enable_progress_bar = false")
        yield Database(connection)


def _attach(database: Database, path: Path, alias: str) -> None:
    database.connection.execute(f"ATTACH {literal(path)} AS {alias} (READ_ONLY, TYPE duckdb)")


@contextmanager
def open_file(path: Path) -> Iterator[Database]:
    with scratch() as database, ExitStack() as stack:
        try:
            _attach(database, path, "warehouse")
        except duckdb.Error:
            # A client that has it open for writing locks readers out, but not a copy.
            copy = Path(stack.enter_context(tempfile.TemporaryDirectory())) / path.name
            shutil.copyfile(path, copy)
            try:
                _attach(database, copy, "warehouse")
            except duckdb.Error as error:
                raise WaccError(
                    f"{path} cannot be opened. Run `wacc build` to make it again."
                ) from error
            path = copy
        database.connection.execute("USE warehouse")
        database.path = path
        yield database


@contextmanager
def open_warehouse(folder: DataFolder) -> Iterator[Database]:
    if not folder.warehouse.exists():
        raise WaccError(
            f"There is no warehouse in {folder.root}. Run `wacc run`, or `wacc run --offline` "
            "with no network."
        )
    with open_file(folder.warehouse) as database:
        yield database


@contextmanager
def recalculated(
    base: Database,
    methods: Sequence[Method],
    scenario: Scenario,
    replaced: Mapping[str, Database] | None = None,
) -> Iterator[Database]:
    """Run methods again, in memory, on the cleaned series of `base`. A table is made when it is
    first read. `replaced` names the staging tables to take from another warehouse."""
    staging = models.kept("staging")
    with scratch() as database:
        aliases: dict[Path | None, str] = {}
        for table in staging:
            path = (replaced or {}).get(table, base).path
            if path and path not in aliases:
                aliases[path] = f"source_{len(aliases)}"
                _attach(database, path, aliases[path])
            database.connection.execute(f"CREATE VIEW {table} AS FROM {aliases[path]}.{table}")
        database.calculation = engine.Calculation(
            database.connection, methods, scenario, given=staging
        )
        yield database
