"""Writes a DuckDB file from landed snapshots, or from a publication's own copies alone."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import duckdb

from ingest.analyst import in_force
from ingest.errors import WaccError
from ingest.speech import tr
from ingest.store import archive
from ingest.store.archive import Snapshot
from ingest.store.folder import FORMAT_VERSION, DataFolder, read_json
from ingest.upkeep import pending
from transforms import engine, models
from transforms.catalog import Method, load_methods
from transforms.tables import Seals, literal
from warehouse.build import comments, stamp
from warehouse.database import Database, open_file, scratch
from warehouse.seals import checksums, revisions
from warehouse.seals.revisions import Manifest

# Analysts' tools still ship DuckDB 1.x clients, which refuse the default format of DuckDB 2.
# A draft needs no log to recover from.
_STORAGE = "TYPE duckdb, STORAGE_VERSION 'v1.0.0', RECOVERY_MODE no_wal_writes"
# The tables are small, so compression costs more time than it saves.
_UNCOMPRESSED = "SET force_compression = 'uncompressed'"


def calculation(
    connection: duckdb.DuckDBPyConnection,
    folder: DataFolder,
    snapshots: list[Snapshot],
    methods: list[Method],
    seals: Seals,
    **options: Any,
) -> engine.Calculation:
    def landed(chosen: list[Snapshot]) -> engine.Landed:
        return [(snapshot, archive.landed_paths(folder, snapshot)) for snapshot in chosen]

    standing = (each for each in seals.get("publications", ()) if not each["withdrawn"])
    sealed_at = (each.get("published_at") or "" for each in standing)
    former = in_force.replaced_since(folder, snapshots, max(sealed_at, default=""))
    aside = (s for s in archive.accepted(folder) if s.withdrawn or s.subject == in_force.DELIVERY)
    unused = [*archive.rejected(folder), *aside]
    options |= {"landed": landed(snapshots), "former": landed(former), "unused": unused}
    return engine.Calculation(connection, methods, seals=seals, **options)


def write_database(
    path: Path,
    folder: DataFolder,
    snapshots: list[Snapshot],
    methods: list[Method],
    seals: Seals,
    tables: Sequence[str] = (),
) -> None:
    """With `tables`, only those and what they need."""
    from importlib.metadata import version  # slow to import

    try:
        with scratch() as database:
            connection = database.connection
            connection.execute(f"{_UNCOMPRESSED}; ATTACH {literal(path)} AS warehouse ({_STORAGE})")
            kept = {"keep_in": "warehouse", "describe": comments.apply}
            made = calculation(connection, folder, snapshots, methods, seals, **kept)
            built = {"release": version("proret-wacc"), "data_format": FORMAT_VERSION}
            made.give("in_build", [built | {"built_at": archive.now()}])
            made.make(*(tables or models.kept()))
            # Closing would checkpoint too, but would hide a full disk.
            connection.execute("CHECKPOINT warehouse")
    except duckdb.Error as error:
        raise WaccError(
            tr(
                "The warehouse could not be built, and the last one is untouched: {error}\nIf the "
                "disk is not full, delete {landed}: it is made again from the raw files.",
                error=error,
                landed=folder.landed,
            )
        ) from error
    finally:
        stamp.write_ahead_log(path).unlink(missing_ok=True)


def _ledger_read_by(publication: Path, manifest: Manifest) -> Seals:
    """A seal carries what it read from earlier ones. Format 2 has only the figures that it used."""
    if manifest["format"] >= 3:
        return dict(read_json(publication / revisions.LEDGER)["read"])
    held = {"application_year": manifest["application_year"] - 1, "is_own": True, "binds": True}
    used = manifest.get("yearly_figures", ())
    return {"sealed_figures": [row | held for row in used if row["origin"] == "settled"]}


@contextmanager
def rebuilt(
    publication: Path, tables: Sequence[str] = (), parsed_in: DataFolder | None = None
) -> Iterator[tuple[Database, dict[str, Method], Manifest]]:
    """A warehouse from the publication alone, with the methods that it seals and its manifest.

    `parsed_in` is a folder whose Parquet of the same files saves parsing them.
    """
    marks = (revisions.MANIFEST, checksums.CHECKSUMS)
    if publication.exists() and not any((publication / name).exists() for name in marks):
        raise WaccError(
            tr(
                "{publication} is not a publication: it has no {manifest}.",
                publication=publication,
                manifest=revisions.MANIFEST,
            )
        )
    checksums.require_none(publication, checksums.altered_files(publication))
    manifest = revisions.manifest(publication)
    carried = load_methods(publication / revisions.METHOD_FOLDER)
    sealed = {name: carried[name] for name in revisions.segments(manifest)}
    with tempfile.TemporaryDirectory() as directory:
        folder = DataFolder(directory)
        folder.raw = publication.resolve() / "raw"
        snapshots, seals = archive.accepted(folder), _ledger_read_by(publication, manifest)
        for snapshot in snapshots:
            if parsed_in:
                archive.copy_parquet(parsed_in, folder, snapshot)
        pending.restore_parquet(folder, snapshots)
        write_database(folder.warehouse, folder, snapshots, [*carried.values()], seals, tables)
        with open_file(folder.warehouse) as database:
            yield database, sealed, manifest
