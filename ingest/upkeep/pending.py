"""Landing what a build will need. The parsers are imported late: they bring pandas, which would
double the time of a build that has nothing to land."""

from collections.abc import Callable

from ingest.analyst import in_force
from ingest.store import archive
from ingest.store.archive import Snapshot
from ingest.store.folder import INPUTS, DataFolder


def restore_parquet(folder: DataFolder, snapshots: list[Snapshot]) -> None:
    for snapshot in snapshots:
        if not archive.is_landed(folder, snapshot):
            from ingest.landing.land import reland
            from ingest.registry import SOURCES

            reland(folder, SOURCES[snapshot.source], snapshot)


def migrate(folder: DataFolder, progress: Callable[[str], None] = lambda _: None) -> None:
    """Comes before any write, since an earlier release cannot read what this one records."""
    if folder.needs_migration:
        from ingest.upkeep import migration

        migration.migrate(folder, progress)


def land(folder: DataFolder, progress: Callable[[str], None] = lambda _: None) -> None:
    """Tables put in inputs/ by hand, and Parquet that was deleted. Needs the folder's lock."""
    migrate(folder, progress)
    for name, path in in_force.table_files(folder.inputs).items():
        if not archive.find(folder, INPUTS, in_force.snapshot_id_of(name, path)):
            from ingest.landing.local import land_file
            from ingest.registry import SOURCES

            land_file(folder, SOURCES[INPUTS], path, archive.now())
    in_force.note_tables(folder)
    restore_parquet(folder, in_force.snapshots(folder))
