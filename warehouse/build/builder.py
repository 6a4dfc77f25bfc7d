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
from transforms import catalog, engine, models
from transforms.catalog import Method
from transforms.scenario import Scenario
from transforms.tables import Seals, literal
from warehouse import revisions
from warehouse.build import comments, stamp
from warehouse.database import Database, scratch

# Analysts' tools still ship DuckDB 1.x clients, which refuse the default format of DuckDB 2.
# A draft needs no log to recover from.
_STORAGE = "TYPE duckdb, STORAGE_VERSION 'v1.0.0', RECOVERY_MODE no_wal_writes"
# The tables are small, so compression costs more time than it saves.
_UNCOMPRESSED = "SET force_compression = 'uncompressed'"


def _landed(folder: DataFolder, snapshots: list[Snapshot]) -> engine.Landed:
    return [(snapshot, archive.landed_paths(folder, snapshot)) for snapshot in snapshots]


def _unused(folder: DataFolder) -> list[Snapshot]:
    return [*archive.rejected(folder), *(s for s in archive.accepted(folder) if s.withdrawn)]


def write_database(
    path: Path,
    folder: DataFolder,
    snapshots: list[Snapshot],
    methods: list[Method],
    seals: Seals,
    tables: Sequence[str] = (),
) -> None:
    """With `tables`, only those and what they need."""
    try:
        with scratch() as database:
            connection = database.connection
            connection.execute(f"{_UNCOMPRESSED}; ATTACH {literal(path)} AS warehouse ({_STORAGE})")
            calculation = engine.Calculation(
                connection,
                methods,
                landed=_landed(folder, snapshots),
                unused=_unused(folder),
                seals=seals,
                keep_in="warehouse",
                describe=comments.apply,
            )
            calculation.make(*(tables or models.kept()))
            # Closing would checkpoint too, but would hide a full disk.
            connection.execute("CHECKPOINT warehouse")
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
            write_database(draft, folder, snapshots, methods, revisions.seals(folder))
            # A client's log beside the old file would make the new one unopenable.
            log = stamp.write_ahead_log(folder.warehouse)
            atomic.when_free(folder.warehouse, lambda: log.unlink(missing_ok=True))
        stamp.write(folder, built_from)


@contextmanager
def staged(
    folder: DataFolder, methods: list[Method], scenario: Scenario | None = None
) -> Iterator[Database]:
    """A calculation in memory on what is landed now. Needs the folder's lock."""
    landed = _landed(folder, in_force.snapshots(folder))
    with scratch() as database:
        database.calculation = engine.Calculation(
            database.connection, methods, scenario, landed, _unused(folder), revisions.seals(folder)
        )
        yield database
