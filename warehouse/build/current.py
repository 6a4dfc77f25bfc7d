"""Opening the warehouse for a question, which needs the tables of this release."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ingest.errors import WaccError
from ingest.speech import tr
from ingest.store.folder import DataFolder
from ingest.upkeep import pending
from transforms import models
from warehouse.build.builder import build
from warehouse.database import Database, open_warehouse


def _is_of_this_release(database: Database) -> bool:
    return set(models.kept()) <= set(database.column("SHOW TABLES"))


@contextmanager
def opened(folder: DataFolder, progress: Callable[[str], None]) -> Iterator[Database]:
    """One that an earlier release built is built again first."""
    with open_warehouse(folder) as database:
        if _is_of_this_release(database):
            yield database
            return
    if not folder.marker.exists():
        raise WaccError(
            tr(
                "{warehouse} lacks tables of this release, and its data folder is not here to "
                "build it again. `wacc sql` still reads it.",
                warehouse=folder.warehouse,
            )
        )
    progress(
        tr("The warehouse lacks tables of this release, so it is built again. Rates may change.")
    )
    with folder.writing(progress):
        pending.land(folder)
        build(folder)
    with open_warehouse(folder) as database:
        yield database
