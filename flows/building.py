"""Bringing the warehouse up to date: land first, then build."""

from collections.abc import Callable

from ingest import pending
from ingest.store.folder import DataFolder
from warehouse.build.builder import build


def rebuild(folder: DataFolder, progress: Callable[[str], None]) -> None:
    with folder.writing(progress):
        pending.land(folder)
        build(folder, progress)
