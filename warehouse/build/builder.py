"""Builds the DuckDB file aside, then swaps it in, so that readers never see half of one."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ingest.analyst import in_force
from ingest.speech import tr
from ingest.store import atomic
from ingest.store.folder import DataFolder, spare_of
from transforms import catalog, supported
from transforms.catalog import Method
from transforms.scenario import Scenario
from warehouse.build import exports, ledger, stamp, writer
from warehouse.database import Database, scratch
from warehouse.seals import public
from warehouse.seals.revisions import Revision


def build(folder: DataFolder, progress: Callable[[str], None] = lambda _: None) -> None:
    with building(folder, progress):
        pass


@contextmanager
def building(
    folder: DataFolder, progress: Callable[[str], None], new: Revision | None = None
) -> Iterator[None]:
    """Builds on entry, and swaps the file in on exit. `new` is a seal that the caller puts in its
    place in between."""
    supported.check(catalog.methods().values())
    with folder.writing(progress):
        # Taken first: a table edited during the build then leaves the warehouse marked as stale.
        built_from = stamp.fingerprint(folder, new)
        snapshots = in_force.snapshots(folder)
        progress(tr("Building the warehouse from {count} stored file(s)...", count=len(snapshots)))
        with atomic.replacing(folder.warehouse) as draft:
            methods = list(catalog.methods().values())
            writer.write_database(draft, folder, snapshots, methods, ledger.seals(folder, new))
            yield
            # A client's log beside the old file would make the new one unopenable.
            log = stamp.write_ahead_log(folder.warehouse)
            atomic.when_free(folder.warehouse, lambda: log.unlink(missing_ok=True))
        if sys.platform == "win32":
            atomic.write_bytes(spare_of(folder.warehouse), folder.warehouse.read_bytes())
        exports.write(folder)  # before the stamp, so that a failure leaves the build to be redone
        public.bring_up_to_date(folder, progress)
        stamp.write(folder, built_from)


@contextmanager
def staged(
    folder: DataFolder, methods: list[Method], scenario: Scenario | None = None
) -> Iterator[Database]:
    """A calculation in memory on what is landed now. Needs the folder's lock."""
    supported.check(catalog.methods().values())
    snapshots, seals = in_force.snapshots(folder), ledger.seals(folder)
    with scratch() as database:
        database.calculation = writer.calculation(
            database.connection, folder, snapshots, methods, seals, scenario=scenario
        )
        yield database
