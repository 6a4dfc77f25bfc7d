"""All that follows the log outside the build. Whatever cannot be written now is caught up later."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

import duckdb

from ingest.analyst import editable
from ingest.errors import WaccError
from ingest.store import atomic
from ingest.store.folder import DataFolder, read_json
from ingest.store.transaction import Transaction
from ingest.translation import tr
from warehouse.build import builds
from warehouse.changes import exports, users_file
from warehouse.database import Database
from warehouse.seals import public, revisions

Say = Callable[[str], None]
_DRAFTS = (*revisions.REPORT_FILES, "despacho-*", "nota-tecnica-*")


def _stamp(folder: DataFolder) -> Path:
    return folder.built / "followed.json"


def _read_stamp(folder: DataFolder) -> dict[str, Any]:
    with suppress(WaccError):
        return read_json(_stamp(folder))
    return {}


def is_behind(folder: DataFolder, build: Path) -> bool:
    """A file that its users have written to is not behind for that."""
    stamp = _read_stamp(folder)
    if stamp.get("build") != build.name or not folder.warehouse.exists():
        return True
    is_as_written = stamp["modified"] == folder.warehouse.stat().st_mtime_ns
    return stamp["event"] != exports.event_of(folder) or not (
        is_as_written or stamp["event"] == users_file.event_of(folder)
    )


def _seals_in_force(transaction: Transaction) -> set[tuple[str, int, str]]:
    in_force = revisions.in_force(revisions.every(transaction))
    return {(method, year, each.place) for (method, year), each in in_force.items()}


def _put_stale_drafts_aside(transaction: Transaction, since: int, say: Say) -> None:
    """Those of each year whose seal has changed after that event."""
    then = transaction.trial(events=transaction.events[:since])
    for method, year, _ in sorted(_seals_in_force(then) ^ _seals_in_force(transaction)):
        for scope in (revisions.DISPATCH, method):
            place = revisions.reports_folder(transaction.folder, scope, year)
            if not (drafts := [path for pattern in _DRAFTS for path in place.glob(pattern)]):
                continue
            names = (place / "anteriores" / str(n) for n in count(1))
            (aside := next(name for name in names if not name.exists())).mkdir(parents=True)
            for path in drafts:
                atomic.when_free(path, partial(path.rename, aside / path.name))
            say(tr("The earlier drafts of {year} are now in {aside}.", year=year, aside=aside))


def follow(transaction: Transaction, database: Database, say: Say) -> None:
    """Needs the folder's lock, and the build of `database`."""
    folder, event, behind = transaction.folder, len(transaction.events), []
    build, stamp = builds.place_of(folder), {"drafts": event} | _read_stamp(folder)

    @contextmanager
    def or_behind(path: Path) -> Iterator[None]:
        try:
            yield
        except (WaccError, OSError, duckdb.Error) as error:
            behind.append(path)
            say(
                tr(
                    "warning: {path} is behind, and still has what was in force before: {error} "
                    "The change itself counts, and the next command will try again.",
                    path=path,
                    error=error,
                )
            )

    with or_behind(folder.warehouse):
        stamp["copied"] = users_file.bring_up_to_date(folder, build, stamp.get("copied"), say)
        stamp["modified"] = folder.warehouse.stat().st_mtime_ns
    with or_behind(folder.exports):
        exports.write(folder, database)
    with or_behind(folder.landed):
        exports.copy_rows(transaction)
    with or_behind(folder.inputs):
        editable.show_tables(transaction, say)
    with or_behind(folder.reports):
        _put_stale_drafts_aside(transaction, stamp["drafts"], say)
        stamp["drafts"] = event
        public.bring_up_to_date(transaction, say)
    atomic.write_json(_stamp(folder), stamp | {"event": event, "build": not behind and build.name})
