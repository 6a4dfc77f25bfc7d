"""Bringing the warehouse up to date: land first, then build."""

from flows import console
from ingest.speech import tr
from ingest.store.folder import DataFolder
from ingest.upkeep import pending
from warehouse.build.builder import build


def rebuild(folder: DataFolder) -> None:
    with folder.writing(console.progress), console.step(tr("Building the warehouse")) as step:
        pending.land(folder, console.progress)
        build(folder, step.say)
