"""Opening the data folder for a question: it catches up first, if anything is behind the log."""

import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial

from ingest.analyst import editable
from ingest.errors import UsageError, WaccError
from ingest.store import log
from ingest.store.folder import DataFolder
from ingest.store.transaction import Transaction
from ingest.translation import tr
from transforms import models
from transforms.catalog import Method
from warehouse.build import builds, sealed, todays
from warehouse.changes import following, users_file
from warehouse.changes.following import Say
from warehouse.changes.update import updating
from warehouse.database import Database, scratch
from warehouse.seals import checksums, revisions

TODAY = "today"


def is_behind(folder: DataFolder) -> bool:
    with suppress(WaccError):
        place = builds.place_of(folder)
        return (
            folder.needs_migration
            or not builds.is_whole(place)
            or following.is_behind(folder, place)
            or bool(editable.edited(folder))
        )
    return True


def transaction_of(folder: DataFolder, database: Database) -> Transaction:
    """The state that those tables are of, whatever has happened since."""
    return Transaction(
        folder, log.read(folder)[: database.column("SELECT event FROM build_info")[0]]
    )


@contextmanager
def _built(folder: DataFolder) -> Iterator[Database]:
    with builds.opened(
        builds.place_of(folder), lambda: todays.inputs(transaction_of(folder, database))
    ) as database:
        yield database


def _catch_up(folder: DataFolder, say: Say) -> None:
    try:
        with updating(folder, say) as update:
            update.commit("build")
    except WaccError as error:
        # A table may be half edited, and what is in force is still known.
        if folder.needs_migration or not builds.is_whole(builds.place_of(folder)):
            raise
        say(
            tr("warning: what was changed in the data folder is not in force. {error}", error=error)
        )


def require_folder(folder: DataFolder) -> None:
    if not folder.exists:
        raise WaccError(
            tr(
                "There is no warehouse in {root}. Run `wacc run`, or `wacc run --offline` with no "
                "network.",
                root=folder.root,
            )
        )


@contextmanager
def _file_alone(folder: DataFolder, any_release: bool) -> Iterator[Database]:
    if not folder.warehouse.exists():
        require_folder(folder)
    with users_file.opened(folder.warehouse) as database:
        if not any_release and set(models.kept()) - set(database.column("SHOW TABLES")):
            raise WaccError(
                tr(
                    "{warehouse} lacks tables of this release, and its data folder is not here to "
                    "build it again. `wacc sql` still reads it.",
                    warehouse=folder.warehouse,
                )
            )
        yield database


@contextmanager
def opened(folder: DataFolder, say: Say, for_sql: bool = False) -> Iterator[Database]:
    """`for_sql`, it is the users' file, with their own tables, unless that cannot be had."""
    with ExitStack() as stack:
        database = None if folder.exists else stack.enter_context(_file_alone(folder, for_sql))
        if not database and not is_behind(folder):
            with suppress(WaccError):  # another command has just replaced it
                database = stack.enter_context(_built(folder))
        if not database:
            with folder.writing(say):
                _catch_up(folder, say)
                database = stack.enter_context(_built(folder))
        if for_sql and folder.exists and not following.is_behind(folder, builds.place_of(folder)):
            try:
                database = stack.enter_context(users_file.opened(folder.warehouse))
            except WaccError as error:  # Windows lets no one else read a file that a client holds
                say(
                    tr("{error} The tables that you made in it cannot be queried now.", error=error)
                )
        yield database


@contextmanager
def opened_or_empty(folder: DataFolder, say: Say) -> Iterator[Database]:
    """Where there is no data folder, what an empty one would give."""
    with opened(folder, say) if folder.exists else scratch() as database:
        yield database if folder.exists else database.calculate(todays.inputs(Transaction(folder)))


def year_and_version(name: int | str) -> tuple[int, str]:
    if not (found := re.fullmatch(r"([0-9]{4})(?:@(today|latest|r?[0-9]+))?", str(name).lower())):
        raise UsageError(
            tr("'{text}' is not a year such as 2027, 2027@r1 or 2027@today", text=name)
        )
    return int(found[1]), found[2] or ""


@contextmanager
def for_year(
    folder: DataFolder, today: Database, method: Method, year: int, version: str = ""
) -> Iterator[Database]:
    """The tables that answer for a year. With no version, those of its seal in force, if it is
    whole, and else today's."""
    in_force = (today.official(method, year) or {}).get("seal")
    if version == TODAY or not (version or (in_force and folder.exists)):
        yield today.of_year(year)
        return
    transaction = transaction_of(folder, today)
    (path,) = revisions.named(transaction, method.name, f"{year}@{version or 'latest'}")
    (revision,) = (each for each in revisions.every(transaction) if each.path == path)
    if revision.faults and not version:
        yield today.of_year(year)
        return
    checksums.require_none(path, revision.faults)
    inputs = partial(sealed.inputs, path, revisions.manifest(path))
    place = builds.place_of_seal(folder, str(revision.seal))
    with ExitStack() as stack:
        if builds.is_whole(place):
            database = stack.enter_context(builds.opened(place, inputs))
        else:
            database = today.calculate(inputs())
            with suppress(WaccError, OSError):  # it only saves the next question some time
                builds.write(database, place)
        query = "FROM publications WHERE path = ? AND method = ?"
        database.today, database.seal = today, today.row(query, revision.place, method.name)
        yield database
