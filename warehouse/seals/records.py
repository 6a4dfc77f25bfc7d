"""The seals that the log does not name yet: an earlier format's, and those put here by hand."""

from collections.abc import Iterator
from typing import Any

from ingest.store import archive
from ingest.store.folder import DataFolder, read_json
from ingest.store.log import Step
from ingest.store.state import Seal, State
from warehouse.seals import revisions


def unlogged(folder: DataFolder, state: State) -> list[Step]:
    places = (place for place in revisions.on_disk(folder) if place not in state.seals)
    return [revisions.at(folder, Seal(place)).sealing for place in places]


def of_earlier_format(folder: DataFolder) -> Iterator[tuple[str, Step, dict[str, Any]]]:
    """Each seal with its moment, and with its old record."""
    register, records = (read_json(folder.root / n) for n in ("seals.json", "seal-records.json"))
    for place in sorted({*revisions.on_disk(folder), *register, *records}):
        record = records.get(place, {})
        known = Seal(place, register.get(place), record.get("rates", {}), record.get("binds"))
        revision = revisions.at(folder, known)
        moments = [(revision.manifest or {}).get("published_at") or archive.now()]
        moments += [at for at, *_ in record.get("history", ())]
        yield min(moments), revision.sealing, record
