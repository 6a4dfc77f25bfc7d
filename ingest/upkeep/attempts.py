"""Each source's last attempt and last success, and whether someone must act on it."""

from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from ingest.analyst.intake import mirror_id
from ingest.errors import WaccError
from ingest.registry import SOURCES
from ingest.store import archive, atomic, log
from ingest.store.folder import DataFolder, read_json
from ingest.store.state import State, fold
from ingest.translation import from_stored, to_stored, tr

WHOLE_INGESTION = "all"  # the key of the last ingestion in which all that February needs served
SOUND, UNSOUND = ("fresh", "unchanged"), ("failed", "stale")
# Sources are fetched once a month, so their data may age by that much between two sound runs.
_DAYS_BETWEEN_RUNS = 31
Attempt = dict[str, Any]


class Trouble(NamedTuple):
    source: str
    since: str  # a day
    cause: str
    remedy: str

    @property
    def text(self) -> str:
        return tr(
            "{source}, since {since}: {cause}. {remedy}",
            source=self.source,
            since=self.since,
            cause=self.cause,
            remedy=self.remedy,
        ).strip()


def read(folder: DataFolder) -> dict[str, Attempt]:
    try:
        return read_json(folder.last_ingestion)
    except WaccError:
        return {}


def last_success(attempt: Attempt) -> str | None:
    """Earlier releases recorded only the last attempt."""
    return attempt["at"] if attempt.get("state") in SOUND else attempt.get("succeeded_at")


def _next(last: Attempt, line: dict[str, str], mirror: str | None) -> Attempt:
    at = archive.now()
    had_files = last.get("mirror") == mirror and (last.get("state") in SOUND or "lost" in last)
    is_lost = (
        bool(mirror) and line["state"] == "skipped" and had_files and line["source"] != "inputs"
    )
    is_failing = is_lost or line["state"] in UNSOUND
    facts = {
        "mirror": mirror,
        "succeeded_at": last_success(last),
        "lost": is_lost and "yes",
        "failing_since": is_failing and last.get("failing_since", at),
    }
    told = {key: to_stored(line[key]) for key in ("detail", "advice")}
    return line | told | {"at": at} | {name: str(value) for name, value in facts.items() if value}


def record(
    folder: DataFolder, lines: list[dict[str, str]], mirror: str | None, is_whole: bool
) -> None:
    known, mirror = read(folder), mirror and mirror_id(Path(mirror))
    known |= {line["source"]: _next(known.get(line["source"], {}), line, mirror) for line in lines}
    if is_whole:
        known[WHOLE_INGESTION] = {"at": archive.now()}
    atomic.write_json(folder.last_ingestion, known)


def _overdue(state: State, name: str, attempt: Attempt) -> Trouble | None:
    limit = SOURCES[name].stale_after_days
    ends = [each.vintage for each in state.accepted(name) if each.vintage and not each.withdrawn]
    if not limit or not ends:
        return None
    end = date.fromisoformat(max(ends))
    was_old_when_fetched = (
        "at" in attempt and (date.fromisoformat(attempt["at"][:10]) - end).days > limit
    )
    if not was_old_when_fetched and (date.today() - end).days <= limit + _DAYS_BETWEEN_RUNS:
        return None
    remedy = tr(
        "Run `wacc ingest {name}`, and check that the monthly run still happens.", name=name
    )
    if attempt.get("mirror"):
        remedy = tr("Put newer files in the mirror, and run again.")
    return Trouble(name, str(end), tr("its data ends on {end}, which is overdue", end=end), remedy)


def troubles(folder: DataFolder, names: Iterable[str] = SOURCES) -> Iterator[Trouble]:
    known, state = read(folder), fold(log.read(folder))
    for name in names:
        attempt = known.get(name, {})
        since = str(attempt.get("failing_since", attempt.get("at", "")))[:10]
        if "lost" in attempt:
            yield Trouble(
                name, since, tr("the mirror has lost its files"), tr("Put them back in the mirror.")
            )
        elif attempt.get("state") in UNSOUND:
            cause, remedy = (from_stored(attempt.get(key, "")) for key in ("detail", "advice"))
            yield Trouble(name, since, cause, remedy)
        elif attempt.get("state") != "skipped" and (overdue := _overdue(state, name, attempt)):
            yield overdue
