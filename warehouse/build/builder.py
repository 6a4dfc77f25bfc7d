"""Builds the DuckDB file aside, then swaps it in, so that readers never see half of one."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import duckdb

from ingest.analyst import in_force
from ingest.errors import WaccError
from ingest.store import archive, atomic
from ingest.store.archive import Snapshot
from ingest.store.folder import DataFolder
from transforms import catalog, engine, tables
from transforms.catalog import Method
from transforms.scenario import Scenario
from warehouse import revisions
from warehouse.build import comments, stamp
from warehouse.database import Database, Row, scratch

# Analysts' tools still ship DuckDB 1.x clients, which refuse the default format of DuckDB 2.
_STORAGE = {"storage_compatibility_version": "v1.0.0"}
# The tables are small, so these optimizers and compression cost more time than they save.
_TUNING = {
    "disabled_optimizers": "compressed_materialization,statistics_propagation,common_subplan,"
    "column_lifetime,common_subexpressions,join_filter_pushdown",
    "force_compression": "uncompressed",
}
_PUBLICATIONS_LAYOUT = (
    "method VARCHAR, application_year INTEGER, revision INTEGER, published_at TIMESTAMP, "
    "wacc_after_tax DOUBLE, wacc_before_tax DOUBLE, reason VARCHAR, code_version VARCHAR, "
    "seal VARCHAR, path VARCHAR"
)


def _landed(folder: DataFolder, snapshots: list[Snapshot]) -> list[tuple[Snapshot, Path]]:
    return [(snapshot, archive.landed_path(folder, snapshot)) for snapshot in snapshots]


def write_database(
    path: Path,
    folder: DataFolder,
    snapshots: list[Snapshot],
    methods: list[Method],
    publications: Sequence[Row] = (),
) -> None:
    landed = _landed(folder, snapshots)
    publications_sql = Path(__file__).with_name("publications.sql").read_text(encoding="utf-8")
    try:
        with duckdb.connect(
            path, config=engine.CONNECTION_CONFIG | _STORAGE | _TUNING
        ) as connection:
            connection.execute("SET enable_progress_bar = false; BEGIN")
            engine.stage(connection, landed, archive.rejected(folder))
            engine.calculate(connection, methods, Scenario())
            engine.run_models(connection, engine.REVIEW)
            tables.load(connection, "in_publications", _PUBLICATIONS_LAYOUT, publications)
            connection.execute(publications_sql)
            comments.apply(connection, [*map(engine.model_text, engine.MODELS), publications_sql])
            # Closing would checkpoint too, but would hide a full disk.
            connection.execute("COMMIT; CHECKPOINT")
    except duckdb.Error as error:
        raise WaccError(
            f"The warehouse could not be built, and the last one is untouched: {error}\n"
            f"If the disk is not full, delete {folder.landed}: it is made again from the raw files."
        ) from error
    finally:
        stamp.write_ahead_log(path).unlink(missing_ok=True)


def build(folder: DataFolder, progress: Callable[[str], None] = lambda _: None) -> None:
    with folder.writing(progress):
        # Taken first: a table edited during the build then leaves the warehouse marked as stale.
        built_from = stamp.fingerprint(folder)
        snapshots = in_force.snapshots(folder)
        progress(f"Building the warehouse from {len(snapshots)} landed file(s)...")
        with atomic.replacing(folder.warehouse) as draft:
            methods = list(catalog.methods().values())
            write_database(draft, folder, snapshots, methods, revisions.table_rows(folder))
            # A client's log beside the old file would make the new one unopenable.
            stamp.write_ahead_log(folder.warehouse).unlink(missing_ok=True)
        stamp.write(folder, built_from)


@contextmanager
def staged(folder: DataFolder) -> Iterator[Database]:
    """The cleaned series of what is landed now, in memory. Needs the folder's lock."""
    landed = _landed(folder, in_force.snapshots(folder))
    with scratch() as database:
        engine.stage(database.connection, landed)
        yield database
