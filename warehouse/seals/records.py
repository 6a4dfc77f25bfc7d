"""What the data folder remembers of each seal, outside the seal's own files.

A record holds the sealed rates, so that they are known even if the publication is lost, and says
whether the seal is withdrawn. The publication's files never change.
"""

from dataclasses import asdict, dataclass, field
from typing import Any

from ingest.errors import WaccError
from ingest.speech import tr
from ingest.store import atomic
from ingest.store.folder import DataFolder, read_json


@dataclass(frozen=True)
class Record:
    rates: dict[str, Any] = field(default_factory=dict)  # by method: after and before tax
    binds: bool | None = None
    withdrawn: str | None = None  # why it is out of force
    history: list[list[str]] = field(default_factory=list)  # [when, what, why]


def read(folder: DataFolder) -> dict[str, Record]:
    """By each publication's place in the data folder."""
    try:
        return {place: Record(**each) for place, each in read_json(folder.seal_records).items()}
    except TypeError as error:
        raise WaccError(
            tr(
                "{seal_records} is damaged ({error}). Restore it from a backup.",
                seal_records=folder.seal_records,
                error=error,
            )
        ) from error


def update(folder: DataFolder, changed: dict[str, Record]) -> None:
    """Needs the folder's lock."""
    if changed:
        every = read(folder) | changed
        atomic.write_json(folder.seal_records, {p: asdict(every[p]) for p in sorted(every)})
