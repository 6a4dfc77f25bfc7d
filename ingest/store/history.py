"""The log as a person reads it: one row for each event."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from ingest.store.archive import Snapshot
from ingest.store.log import Event, Step
from ingest.store.state import State, changes_of

_MOST_NAMED = 3


def _file_of(state: State, step: Step) -> Snapshot | None:
    file = step.get("file")
    return Snapshot(**file) if isinstance(file, dict) else state.files.get(file or "")


def _what(step: Step, file: Snapshot | None) -> tuple[str, str]:
    """What was done, and to what."""
    if "place" in step:
        return step["do"], step["place"]
    if not file:
        return "emptied", f"the table {step['table']}"
    if step["do"] == "appended":
        counts = Counter(change.table for change in changes_of(file))
        return "appended", ", ".join(f"{n} row(s) to {table}" for table, n in counts.items())
    if step["do"] == "replaced":
        return "replaced", f"the table {step['table']}"
    return "refused" if file.rejected else step["do"], f"{file.source}/{file.name}"


def rows(events: Sequence[Event]) -> Iterator[dict[str, Any]]:
    state = State()
    for event in events:
        done: dict[str, list[str]] = {}
        ids = []
        for step in event.steps:
            state.apply(step)
            file = _file_of(state, step)
            verb, subject = _what(step, file)
            done.setdefault(verb, []).append(subject)
            ids += [file.id] if file else []
        told = (
            f"{verb} {len(each)} items" if each[_MOST_NAMED:] else f"{verb} {', '.join(each)}"
            for verb, each in done.items()
        )
        yield event.rates | {
            "event": event.number,
            "happened_at": event.at,
            "command": event.command,
            "happened": "; ".join(told),
            "reason": next(filter(None, (step.get("reason") for step in event.steps)), None),
            "snapshot_ids": [*dict.fromkeys(ids)],
        }
