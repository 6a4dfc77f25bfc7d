"""The log: all that has happened to a data folder, one event a line. Events are only ever added.

A command writes its files first, and then one event. Without that event, nothing has happened.
"""

import json
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time
from itertools import takewhile
from typing import Any

from ingest.errors import WaccError
from ingest.store import atomic
from ingest.store.folder import DataFolder
from ingest.translation import tr

# Its key "do" is added, appended, replaced, sealed, withdrawn or restored. state.py reads the rest.
Step = dict[str, Any]


@dataclass(frozen=True)
class Event:
    number: int
    at: str
    command: str
    steps: list[Step]
    rates: dict[str, Any] = field(default_factory=dict)  # the open year, and its rates afterwards


def read(folder: DataFolder) -> list[Event]:
    if not folder.exists:
        return []
    events: list[Event] = []
    try:
        for line in atomic.read_bytes(folder.log).splitlines():
            event = Event(**json.loads(line))
            if event.number != len(events) + 1:
                raise ValueError(tr("an event is missing"))
            events.append(event)
    except (FileNotFoundError, ValueError, TypeError) as error:
        raise WaccError(
            tr(
                "{path} is lost, or damaged at line {line}. It says what is in force, so restore "
                "it from a backup.",
                path=folder.log,
                line=len(events) + 1,
            )
        ) from error
    return events


def content(folder: DataFolder, *more: Event) -> bytes:
    """The log's bytes, as they would be with more events."""
    before = atomic.read_bytes(folder.log) if folder.log.exists() else b""
    lines = (json.dumps(vars(each), ensure_ascii=False, default=str) + "\n" for each in more)
    return before + "".join(lines).encode()


def append(folder: DataFolder, *events: Event) -> None:
    """Needs the folder's lock. The file is replaced whole, so no reader meets half a line."""
    atomic.write_bytes(folder.log, content(folder, *events))


def up_to(events: list[Event], day: date) -> list[Event]:
    """To the end of that day, in this computer's time zone."""
    end = datetime.combine(day, time.max).astimezone(UTC).isoformat(timespec="microseconds")
    return list(takewhile(lambda event: event.at <= end, events))
