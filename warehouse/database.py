"""Tables to read: those of a DuckDB file, or those of a calculation, made as they are read."""

import os
import tempfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import duckdb

from ingest.store.state import Change
from transforms import engine, models, rules
from transforms.catalog import Method
from transforms.engine import Calculation, Engine
from transforms.inputs import Inputs

Row = dict[str, Any]
_YEAR = "application_year"
_QUERIES = Path(__file__).parent / "queries"
_MOST_MEMORY = "400MB"


def is_derived(parameter: Row) -> bool:
    """For a debt share or a levered beta: whether it follows from the year's other parameters."""
    if parameter["origin"] == "published":
        return bool(parameter["is_derived"])
    return bool(parameter["origin"] not in ("override", "settled"))


class Database:
    """`inputs` gives what its tables were calculated from."""

    def __init__(
        self, engine: Engine, inputs: Callable[[], Inputs], calculation: Calculation | None = None
    ) -> None:
        self.engine, self._inputs, self.calculation = engine, inputs, calculation
        self.connection = calculation.connection if calculation else engine.connection
        # A seal's tables have its row of publications, and today's tables for what is in force.
        self.seal: Row | None = None
        self.today = self
        self._tables: dict[str, list[Row]] = {}

    @cached_property
    def inputs(self) -> Inputs:
        return self._inputs()

    def calculate(self, inputs: Inputs) -> "Database":
        """It reuses each table that this one, or any calculation from it, has from the same."""
        return Database(self.engine, lambda: inputs, Calculation(self.engine, inputs))

    def under(self, **changes: Any) -> "Database":
        """The changes are to fields of its Scenario."""
        scenario = replace(self.inputs.scenario, **changes)
        return self.calculate(replace(self.inputs, scenario=scenario))

    def of_year(self, year: int) -> "Database":
        """With its reference years as that year's rate has them, before any later restating."""
        query = (
            "SELECT first_application_year FROM rules WHERE restates AND first_application_year > ?"
        )
        later = self.column(query, year)
        if later and min(later) <= self.inputs.scenario.rules_until:
            return self.under(rules_until=min(later) - 1)
        return self

    def dated_rules(self, method: Method) -> list[Row]:
        return [row for row in self._whole("method_rules") if row["method"] == method.name]

    def rule(self, method: Method, name: str, reference_year: int) -> Row:
        """The row of method_rules. An override or a seal may have changed a constant since."""
        return dict(rules.in_force(self.dated_rules(method), name, reference_year))

    def reference_years(self, method: Method, year: int) -> range:
        if not method.is_rolling:
            return range(year, year + 1)
        return rules.years_drawn_on(self.dated_rules(method), year)

    def with_rules(self, year: int, settings: Mapping[str, str]) -> "Database":
        """Under those rules from that application year on, in both segments."""
        rows = (rules.tried(name, value, year) for name, value in settings.items())
        return self.calculate(
            self.inputs.with_changes([Change("rules", None, row) for row in rows])
        )

    def _execute(self, query: str, parameters: object) -> duckdb.DuckDBPyConnection:
        if self.calculation:
            self.calculation.make(*models.named_in(query))
        return self.connection.execute(query, parameters)

    def rows(self, query: str, *parameters: object, **named: object) -> list[Row]:
        return engine.rows_of(self._execute(query, named or parameters))

    def ask(self, name: str, **parameters: object) -> list[Row]:
        """The rows of that file of queries/."""
        return self.rows((_QUERIES / f"{name}.sql").read_text(encoding="utf-8"), **parameters)

    def row(self, query: str, *parameters: object) -> Row | None:
        return next(iter(self.rows(query, *parameters)), None)

    def column(self, query: str, *parameters: object) -> list[Any]:
        return [values[0] for values in self._execute(query, parameters).fetchall()]

    def _whole(self, table: str) -> list[Row]:
        """One query serves every year, since a query costs the same for one year as for all."""
        if table not in self._tables:
            self._tables[table] = self.rows(f"FROM {table}")
        return self._tables[table]

    def _of_year(self, table: str, method: Method, year: int, key: str = _YEAR) -> list[Row]:
        return [r for r in self._whole(table) if (r["method"], r[key]) == (method.name, year)]

    def rate(self, method: Method, year: int) -> Row | None:
        return next(iter(self._of_year("rates", method, year)), None)

    def rate_to_seal(self, method: Method, year: int) -> Row:
        """Without its standing, which sealing changes."""
        return {
            name: v for name, v in (self.rate(method, year) or {}).items() if name != "standing"
        }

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
        years = self.reference_years(method, year)
        query = f"FROM {table} WHERE method = ? AND reference_year BETWEEN ? AND ?"
        return self.rows(query, method.name, years[0], years[-1])

    def official(self, method: Method, year: int) -> Row | None:
        return next(iter(self.today._of_year("official_rates", method, year)), None)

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
        """What doubts the rate: neither justified, nor accepted in the seal of that same rate."""
        return [row for row in self.blocking(method, year) if not row["accepted"]]

    def weigh(self, year: int, changes: list[Row]) -> dict[tuple[str, str], Row]:
        """The rows of scenario_effects for each subject's changes, by subject and method."""
        asked = {"asked": [row | {_YEAR: year} for row in changes]}
        weighing = self.calculate(replace(self.inputs, asked=asked))
        rows = weighing.rows("FROM scenario_effects WHERE purpose = 'given'")
        return {(row["subject"], row["method"]): row for row in rows}

    def attribute(self, pairs: list[tuple[Mapping[str, float], Mapping[str, float]]]) -> list[Row]:
        """Each component's part in the change of the rate, for each pair of before and after."""
        rows = [
            {"pair": n, "parameter": name, "before": before.get(name), "after": after.get(name)}
            for n, (before, after) in enumerate(pairs)
            for name in sorted({*before, *after})
        ]
        parts: list[Row] = [{} for _ in pairs]
        for row in self.calculate(Inputs([], asked={"pairs": rows})).rows("FROM attributed"):
            parts[row["pair"]][row["parameter"]] = row["contribution"]
        return parts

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
        years = self.reference_years(method, year)
        names = [each.name for each in method.with_base]
        return self.ask("files_used", methods=names, first=years[0], last=years[-1], year=year)


@contextmanager
def scratch() -> Iterator[Database]:
    """It has no table, so what is calculated from it is calculated from nothing."""
    # Past the limit, tables wait in that folder, which DuckDB makes and removes by itself.
    overflow = Path(tempfile.gettempdir()) / f"wacc-{os.urandom(8).hex()}"
    limits = {"memory_limit": _MOST_MEMORY, "temp_directory": str(overflow)}
    with duckdb.connect(config=engine.CONNECTION_CONFIG | limits) as connection:
        connection.execute("SET enable_progress_bar = false")
        yield Database(Engine(connection), lambda: Inputs([]))
