"""Runs the SQL models in order: staging, then parameters and rates, then what describes them."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from pathlib import Path

from duckdb import DuckDBPyConnection

from ingest.errors import BadInput, WaccError
from ingest.store.archive import Snapshot
from ingest.store.datasets import DATASETS
from transforms import tables
from transforms.catalog import HERE, Method
from transforms.scenario import FieldError, Override, Scenario

SQL_FOLDER = HERE / "sql"
STAGING = (
    "staging/series",
    "staging/prices",
    "staging/debt",
    "staging/leverage",
    "staging/analyst",
)
SAMPLES = ("method/frame", "rolling/years", "rolling/debentures")
CALCULATION = (
    *SAMPLES,
    "rolling/risk_free",
    "rolling/market_premium",
    "rolling/beta",
    "fixed/windows",
    "method/coverage",
    "method/parameters",
    "method/rates",
    "review/findings",
)
REVIEW = (
    "review/changes",
    "review/attribution",
    "review/reconciliation",
    "review/backtest",
    "review/lineage",
)
MODELS = ("formulas", *STAGING, *CALCULATION, *REVIEW)

# What staging leaves and the calculation reads, grouped by the input that each table comes from.
STAGED_TABLES = {
    "ntnb": ("ntnb_quotes",),
    "fred": ("fred_series",),
    "annual_returns": ("annual_returns",),
    "embi": ("embi",),
    "prices": ("prices",),
    "leverage": ("leverage", "sec_quarters"),
    "utilities": ("utilities",),
    "debentures": ("debentures", "registers"),
    "concession_holders": ("concession_holders",),
    "issuers": ("issuers",),
    "curves": ("curves",),
    "issuance_costs": ("issuance_costs",),
    "overrides": ("overrides",),
}

# Extensions are never downloaded. Sums run on one thread, so that their last bits never vary.
CONNECTION_CONFIG: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "threads": 1,
}


def literal(text: object) -> str:
    return "'" + str(text).replace("'", "''") + "'"


def model_text(name: str) -> str:
    return (SQL_FOLDER / f"{name}.sql").read_text(encoding="utf-8")


def run_models(connection: DuckDBPyConnection, names: Iterable[str]) -> None:
    for name in names:
        connection.execute(model_text(name))


def _expose_landed(connection: DuckDBPyConnection, landed: Sequence[tuple[Snapshot, Path]]) -> None:
    for name, dataset in DATASETS.items():
        if paths := [literal(_unglobbed(path)) for s, path in landed if s.dataset == name]:
            rows = f"FROM read_parquet([{', '.join(paths)}], hive_partitioning = false)"
        else:
            types = dataset.columns | {"snapshot_id": "VARCHAR"}
            nulls = ", ".join(f'NULL::{kind} AS "{column}"' for column, kind in types.items())
            rows = f"SELECT {nulls} WHERE false"
        connection.execute(f"CREATE TEMP VIEW landed_{name} AS {rows}")


def _unglobbed(path: Path) -> str:
    """DuckDB reads brackets and stars in a path as a pattern."""
    return "".join(f"[{char}]" if char in "[*?" else char for char in str(path))


def load_snapshots(connection: DuckDBPyConnection, snapshots: Iterable[Snapshot]) -> None:
    """`recency` is higher for the newer snapshot. At one vintage, Yahoo outranks Tiingo."""
    ordered = sorted(snapshots, key=lambda s: (s.vintage or "", s.source, s.precedence))
    tables.load(
        connection,
        "in_snapshots",
        "id VARCHAR, recency INTEGER, source VARCHAR, subject VARCHAR, dataset VARCHAR, "
        "name VARCHAR, address VARCHAR, fetched_at TIMESTAMP, sha256 VARCHAR, size BIGINT, "
        "rows INTEGER, first_date DATE, last_date DATE, vintage DATE, revised_values INTEGER, "
        "notes VARCHAR[][], rejected VARCHAR",
        (vars(snapshot) | {"recency": n} for n, snapshot in enumerate(ordered)),
    )


def check_overrides(connection: DuckDBPyConnection, parquet: Path, place: str) -> None:
    query = 'SELECT "row", method, basis, year, parameter, value, reason FROM read_parquet(?)'
    for row, *fields in sorted(connection.execute(query, [_unglobbed(parquet)]).fetchall()):
        try:
            Override(*fields).check()
        except FieldError as error:
            raise BadInput(f"{place}: row {row}, column {error.column}: {error}") from None


def stage(
    connection: DuckDBPyConnection,
    landed: Sequence[tuple[Snapshot, Path]],
    rejected: Sequence[Snapshot] = (),
) -> None:
    """Create the formulas and the cleaned series from landed Parquet files."""
    for snapshot, path in landed:
        if snapshot.dataset == "overrides":
            check_overrides(connection, path, f"the overrides table ({snapshot.name})")
    load_snapshots(connection, [*(snapshot for snapshot, _ in landed), *rejected])
    _expose_landed(connection, landed)
    run_models(connection, ("formulas", *STAGING))


def calculate(connection: DuckDBPyConnection, methods: list[Method], scenario: Scenario) -> None:
    """From the cleaned series to parameters, rates and findings."""
    tables.load_all(connection, methods, scenario)
    run_models(connection, CALCULATION)
    impossible = connection.execute(
        "SELECT method, reference_year, value FROM parameters "
        "WHERE parameter = 'debt_share' AND NOT (value >= 0 AND value < 1) ORDER BY ALL"
    ).fetchall()
    for method, year, share in impossible:
        raise WaccError(
            f"{method}, reference year {year}: the capital structure solves to a debt share of "
            f"{share:.1%}, outside 0-100%. Check that year's overrides and inputs."
        )


def curve_days(connection: DuckDBPyConnection, methods: list[Method]) -> list[tuple[date, date]]:
    """For each issue date that needs a curve: that day, and the oldest day whose curve would do."""
    tables.load_all(connection, methods, Scenario())
    run_models(connection, SAMPLES)
    query = (
        "SELECT issue_date, issue_date - max(max_age) FROM curve_needs GROUP BY 1 ORDER BY 1 DESC"
    )
    return [(latest, earliest) for latest, earliest in connection.execute(query).fetchall()]


def attribute(
    connection: DuckDBPyConnection, before: Mapping[str, float], after: Mapping[str, float]
) -> dict[str, float]:
    """Each component's part in the change of the rate. Needs the formulas on the connection."""
    rows = (
        {"pair": 0, "parameter": name, "before": before.get(name), "after": after.get(name)}
        for name in {*before, *after}
    )
    layout = "pair INTEGER, parameter VARCHAR, before DOUBLE, after DOUBLE"
    tables.load(connection, "changes", layout, rows)
    run_models(connection, ["review/attribution"])
    return dict(connection.execute("SELECT parameter, contribution FROM contributions").fetchall())
