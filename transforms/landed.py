"""The tables landed_DATASET and files_DATASET: the rows of the files in force, and those files."""

import io
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from ingest.store.datasets import DATASETS
from ingest.store.state import Key, Row, changes_of
from transforms import tables
from transforms.inputs import File
from transforms.tables import literal

# Their files are ranked against each other.
_OF_DEBENTURES = ("register", "cvm_series", "debentures")


def _changes(files: Sequence[File], dataset: str) -> dict[Key, Row]:
    """The rows that deliveries changed. One that was dropped has no snapshot_id."""
    return {
        change.key: change.row | {"snapshot_id": file.id if change.after else None}
        for file, _ in files
        for change in changes_of(file)
        if change.table == dataset
    }


def identity(files: Sequence[File], dataset: str) -> list[Any]:
    """What decides the rows, without reading any."""
    digests = sorted(file.parquet[dataset] for file, _ in files if dataset in file.parquet)
    return [digests, sorted(map(str, _changes(files, dataset).items()))]


def file_rows(files: Sequence[File], dataset: str) -> list[Row]:
    datasets = set(_OF_DEBENTURES if dataset == "debentures" else [dataset])
    own = [
        file
        for file, _ in files
        if file.dataset in datasets or any(each.table in datasets for each in changes_of(file))
    ]
    ranked = sorted(own, key=lambda file: file.precedence)
    return [vars(file) | {"recency": n} for n, file in enumerate(ranked)]


def _parquet(paths: Iterable[Path]) -> str:
    """DuckDB reads brackets and stars in a path as a pattern."""
    escaped = ("".join(f"[{c}]" if c in "[*?" else c for c in str(path)) for path in paths)
    files = ", ".join(map(literal, escaped))
    return f"read_parquet([{files}], hive_partitioning = false, union_by_name = true)"


def _in_memory(connection: DuckDBPyConnection, contents: list[bytes], table: str) -> str:
    import pyarrow as pa  # slow to import
    import pyarrow.parquet as pq

    parts = [pq.ParquetFile(io.BytesIO(each)).read() for each in contents]
    connection.register("unwritten", pa.concat_tables(parts, promote_options="default"))
    connection.execute(f"CREATE OR REPLACE TABLE {table} AS FROM unwritten")
    connection.unregister("unwritten")
    return table


def create(connection: DuckDBPyConnection, files: Sequence[File], dataset: str, name: str) -> None:
    layout = DATASETS[dataset].columns | {"snapshot_id": "VARCHAR"}
    # The empty row gives every column its type, and a NULL to files that are older than it.
    nulls = ", ".join(f'NULL::{kind} AS "{column}"' for column, kind in layout.items())
    rows = f"SELECT {nulls} WHERE false"
    ranked = sorted(files, key=lambda each: each.snapshot.precedence)
    kept = [archive.rows_of(file, dataset) for file, archive in ranked if dataset in file.parquet]
    if paths := [each for each in kept if isinstance(each, Path)]:
        rows += f" UNION ALL BY NAME FROM {_parquet(paths)}"
    if contents := [each for each in kept if isinstance(each, bytes)]:
        rows += f" UNION ALL BY NAME FROM {_in_memory(connection, contents, f'{name}_unwritten')}"
    if changes := _changes(files, dataset):
        tables.load(connection, f"{name}_changes", layout, tables.as_json(layout, changes.values()))
        key = ", ".join(f'"{column}"' for column in DATASETS[dataset].key)
        rows = (
            f"FROM ({rows}) ANTI JOIN {name}_changes USING ({key}) "
            f"UNION ALL BY NAME FROM {name}_changes WHERE snapshot_id IS NOT NULL ORDER BY {key}"
        )
    connection.execute(f"CREATE OR REPLACE VIEW {name} AS {rows}")
