"""Reading a warehouse, and scratch databases for recalculating from one."""

import shutil
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import duckdb

from ingest.errors import WaccError
from ingest.speech import tr
from ingest.store.folder import DataFolder, spare_of
from transforms import engine, models
from transforms.catalog import Method
from transforms.scenario import Scenario
from transforms.tables import literal

Row = dict[str, Any]
_YEAR = "application_year"
_QUERIES = Path(__file__).parent / "queries"


def is_derived(parameter: Row) -> bool:
    """For a debt share or a levered beta: whether it follows from the year's other parameters."""
    if parameter["origin"] == "published":
        return bool(parameter["is_derived"])
    return bool(parameter["origin"] not in ("override", "settled"))


class Database:
    def __init__(self, connection: duckdb.DuckDBPyConnection, path: Path | None = None) -> None:
        self.connection = connection
        self.path = path
        self.calculation: engine.Calculation | None = None  # where tables are made on demand
        self._tables: dict[str, list[Row]] = {}

    def _execute(self, query: str, parameters: object) -> duckdb.DuckDBPyConnection:
        if self.calculation:
            self.calculation.make(*models.named_in(query))
        return self.connection.execute(query, parameters)

    def rows(self, query: str, *parameters: object, **named: object) -> list[Row]:
        result = self._execute(query, named or parameters)
        names = [column[0] for column in result.description or ()]
        return [dict(zip(names, values, strict=True)) for values in result.fetchall()]

    def ask(self, name: str, **parameters: object) -> list[Row]:
        """The rows of that file of queries/."""
        return self.rows((_QUERIES / f"{name}.sql").read_text(encoding="utf-8"), **parameters)

    def row(self, query: str, *parameters: object) -> Row | None:
        return next(iter(self.rows(query, *parameters)), None)

    def column(self, query: str, *parameters: object) -> list[Any]:
        return [values[0] for values in self._execute(query, parameters).fetchall()]

    def _of_year(self, table: str, method: Method, year: int, key: str = _YEAR) -> list[Row]:
        """One query serves every year, since a query costs the same for one year as for all."""
        if table not in self._tables:
            self._tables[table] = self.rows(f"FROM {table}")
        return [r for r in self._tables[table] if (r["method"], r[key]) == (method.name, year)]

    def rate(self, method: Method, year: int) -> Row | None:
        return next(iter(self._of_year("rates", method, year)), None)

    def is_computed(self, method: Method, year: int) -> bool:
        rate = self.rate(method, year)
        return rate is not None and rate["status"] == "computed"

    def components(self, method: Method, year: int) -> dict[str, Row]:
        return {row["parameter"]: row for row in self._of_year("rate_components", method, year)}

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
        return next(iter(self._of_year("official_rates", method, year)), None)

    def published(self, method: Method, year: int) -> dict[str, Row]:
        """`printed` is the figure to show, which six published places may round to another."""
        official = self.official(method, year) or {}
        printed = {} if official.get("seal") else official
        return {
            row["parameter"]: row | {"printed": printed.get(row["parameter"]) or row["value"]}
            for row in self._of_year("published", method, year, "year")
            if row["basis"] == "application"
        }

    def findings(self, method: Method, year: int) -> list[Row]:
        """The year's own, and those about the files that the method reads. Blocking ones first."""
        rows = self._of_year("findings", method, year, "year")
        rows += [row for row in self._tables["findings"] if method.name in (row["read_by"] or ())]
        return sorted(rows, key=lambda row: (not row["blocking"], row["severity"] == "info"))

    def hand_entries(self, method: Method, year: int) -> list[Row]:
        return self._of_year("hand_entries", method, year)

    def blocking(self, method: Method, year: int) -> list[Row]:
        return [row for row in self.findings(method, year) if row["blocking"]]

    def pending(self, method: Method, year: int) -> list[Row]:
        """What keeps the year from being sealed."""
        return [row for row in self.blocking(method, year) if not row["justified"]]

    def unaccepted(self, method: Method, year: int) -> list[Row]:
        """What doubts the rate: neither justified, nor accepted in the seal of that same rate."""
        return [row for row in self.blocking(method, year) if not row["accepted"]]

    def weigh(self, year: int, changes: list[Row]) -> dict[tuple[str, str], Row]:
        """The rows of scenario_effects for each subject's changes, by subject and method. Ask it
        once, of a recalculation that has run no scenario yet."""
        assert self.calculation
        self.calculation.give("in_asked", [row | {_YEAR: year} for row in changes])
        rows = self.rows("FROM scenario_effects WHERE purpose = 'given'")
        return {(row["subject"], row["method"]): row for row in rows}

    def effects(self, year: int, changes: list[Row]) -> dict[tuple[str, str], float]:
        """The same, as this year's rate less the rate under those changes."""
        return {key: row["effect_now"] for key, row in self.weigh(year, changes).items()}

    def set_by_hand(self, method: Method, year: int) -> list[str]:
        """The figures of the rate's newest year that an override took the place of data for."""
        query = (
            "SELECT DISTINCT parameter FROM hand_entries WHERE method = ? AND application_year = ? "
            "AND entry = 'override' AND TRY_CAST(subject AS INTEGER) >= application_year - 1 "
            "AND parameter NOT IN (SELECT parameter FROM method_rules) ORDER BY parameter"
        )
        return self.column(query, method.name, year)

    def bridge(self, method: Method, year: int, comparison: str) -> list[Row]:
        query = "FROM rate_bridges WHERE method = ? AND application_year = ? AND comparison = ?"
        return self.rows(query, method.name, year, comparison)

    def files_used(self, method: Method, year: int) -> list[Row]:
        """Behind the rate, and behind the controls of its settled years."""
        years = method.reference_years(year)
        names = [each.name for each in method.with_base]
        return self.ask("files_used", methods=names, first=years[0], last=years[-1], year=year)


@contextmanager
def scratch() -> Iterator[Database]:
    with duckdb.connect(config=engine.CONNECTION_CONFIG | {"temp_directory": ""}) as connection:
        connection.execute("SET enable_progress_bar = false")
        yield Database(connection)


def _attach(database: Database, path: Path, alias: str) -> None:
    database.connection.execute(f"ATTACH {literal(path)} AS {alias} (READ_ONLY, TYPE duckdb)")


def _unlocked_copy(path: Path, directory: Path) -> Path:
    """A client that has the file open for writing locks readers out."""
    try:
        return Path(shutil.copyfile(path, directory / path.name))
    except PermissionError:
        if spare_of(path).exists():
            return spare_of(path)
        raise WaccError(
            tr(
                "{path} cannot be read while another program has it open. Close it there, or open "
                "it read-only (duckdb -readonly), and run again.",
                path=path,
            )
        ) from None


@contextmanager
def open_file(path: Path) -> Iterator[Database]:
    # The copy goes last, since Windows cannot delete a file that is open.
    with ExitStack() as stack, scratch() as database:
        try:
            _attach(database, path, "warehouse")
        except duckdb.Error:
            copy = _unlocked_copy(path, Path(stack.enter_context(tempfile.TemporaryDirectory())))
            try:
                _attach(database, copy, "warehouse")
            except duckdb.Error as error:
                raise WaccError(
                    tr("{path} cannot be opened. Run `wacc build` to make it again.", path=path)
                ) from error
            path = copy
        database.connection.execute("USE warehouse")
        database.path = path
        yield database


@contextmanager
def open_warehouse(folder: DataFolder) -> Iterator[Database]:
    if not folder.warehouse.exists():
        raise WaccError(
            tr(
                "There is no warehouse in {root}. Run `wacc run`, or `wacc run --offline` with no "
                "network.",
                root=folder.root,
            )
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
