"""Makes the models that are asked for, each once, after those that it needs."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from pathlib import Path

from duckdb import DuckDBPyConnection

from ingest.errors import BadInput, WaccError
from ingest.store.archive import Snapshot
from ingest.store.datasets import DATASETS
from transforms import models, tables
from transforms.catalog import Method
from transforms.scenario import FieldError, Override, Scenario
from transforms.tables import Seals, literal

# A snapshot, and its Parquet files by dataset.
Landed = Sequence[tuple[Snapshot, Mapping[str, Path]]]

# Extensions are never downloaded. Sums run on one thread, so that their last bits never vary.
# The tables are small, so the optimizers that are turned off cost more time than they save.
CONNECTION_CONFIG: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "threads": 1,
    "disabled_optimizers": "compressed_materialization,statistics_propagation,common_subplan,"
    "column_lifetime,common_subexpressions,join_filter_pushdown",
}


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
            raise BadInput(f"{place}: row {row}, column {error.column}: {error}") from None


class Calculation:
    """`given` are the models that the connection has already, from a built warehouse."""

    def __init__(
        self,
        connection: DuckDBPyConnection,
        methods: Iterable[Method],
        scenario: Scenario | None = None,
        landed: Landed = (),
        unused: Sequence[Snapshot] = (),
        seals: Seals | None = None,
        given: Iterable[str] = (),
    ) -> None:
        self.connection, self._landed, self._made = connection, landed, set(given)
        for snapshot, paths in landed:
            if snapshot.dataset == "overrides":
                place = f"the overrides table ({snapshot.name})"
                check_overrides(connection, snapshot, paths["overrides"], place)
        connection.execute(models.macros("formulas") + models.macros("helpers"))
        needed = {each.name: each for method in methods for each in method.with_base}
        tables.load_all(connection, list(needed.values()), scenario or Scenario())
        tables.load_snapshots(connection, [snapshot for snapshot, _ in landed], unused)
        tables.load_seals(connection, seals or Seals())

    def make(self, *names: str) -> None:
        for name in names:
            if name in self._made:
                continue
            self._made.add(name)
            if model := models.models().get(name):
                self.make(*sorted(model.needs))
                kind = "TABLE" if model.is_kept else "TEMP TABLE"
                self.connection.execute(f"CREATE {kind} {name} AS {model.query}")
            elif name.startswith("landed_"):
                self._expose(name.removeprefix("landed_"))
            if name == "parameters":
                self._check_debt_shares()

    def _expose(self, dataset: str) -> None:
        """The empty row gives every column its type, and a NULL to files that are older than it."""
        types = DATASETS[dataset].columns | {"snapshot_id": "VARCHAR"}
        nulls = ", ".join(f'NULL::{kind} AS "{column}"' for column, kind in types.items())
        rows = f"SELECT {nulls} WHERE false"
        if files := [paths[dataset] for _, paths in self._landed if dataset in paths]:
            rows += f" UNION ALL BY NAME FROM {_parquet(files)}"
        self.connection.execute(f"CREATE TEMP VIEW landed_{dataset} AS {rows}")

    def _check_debt_shares(self) -> None:
        impossible = self.connection.execute(
            """
            SELECT method, reference_year, value, (
                SELECT string_agg(printf('%s %.4g (%s)', parameter, value, origin), ', ')
                FROM yearly_inputs WHERE (method, reference_year) = (p.method, p.reference_year)
            ) FROM parameters p WHERE parameter = 'debt_share' AND NOT (value >= 0 AND value < 1)
            ORDER BY reference_year, method DESC
            """
        ).fetchall()
        for method, year, share, inputs in impossible:
            raise WaccError(
                f"{method}, reference year {year}: the capital structure solves to a debt share of "
                f"{share:.1%}, outside 0-100%. Its inputs are {inputs}. Correct the override or "
                "the table behind the odd one, or take its file out with `wacc withdraw`."
            )

    def curve_days(self) -> list[tuple[date, date]]:
        """For each issue date that needs a curve: that day, and the oldest day that would do."""
        self.make("curve_needs")
        return self.connection.execute(
            "SELECT issue_date, issue_date - max(max_age) FROM curve_needs WHERE is_required "
            "GROUP BY 1 ORDER BY 1 DESC"
        ).fetchall()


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
    layout = "pair INTEGER, parameter VARCHAR, before DOUBLE, after DOUBLE"
    tables.load(connection, "changes", layout, rows)
    parts: list[dict[str, float]] = [{} for _ in pairs]
    for n, name, _, _, part in connection.execute(
        models.models()["contributions"].query
    ).fetchall():
        parts[n][name] = part
    return parts
