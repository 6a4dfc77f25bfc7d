"""warehouse.duckdb, the users' copy of the last build. What they make in it stays."""

import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path

import duckdb

from ingest.errors import WaccError
from ingest.store import atomic
from ingest.store.folder import DataFolder
from ingest.translation import tr
from transforms import models
from transforms.inputs import Inputs
from transforms.tables import literal
from warehouse.build import builds
from warehouse.database import Database, scratch

_RELATIONS = (
    "SELECT table_name, table_type, table_comment FROM information_schema.tables "
    "WHERE table_catalog = 'users' AND table_schema = 'main'"
)
_MACROS = "SELECT DISTINCT function_name FROM duckdb_functions() WHERE database_name = 'ours'"


def _log_of(database: Path) -> Path:
    """DuckDB's own, with what a client has written and not yet put into the file."""
    return database.with_name(f"{database.name}.wal")


def _copy(source: Path, target: Path) -> Path:
    for old, new in ((source, target), (_log_of(source), _log_of(target))):
        if old.exists():
            shutil.copyfile(old, new)
    return target


@contextmanager
def opened(path: Path) -> Iterator[Database]:
    """For reading. A client that has it open for writing locks readers out, so a copy is read."""

    def no_inputs() -> Inputs:
        raise WaccError(tr("This needs the whole data folder, and only {path} is here.", path=path))

    attach = "ATTACH {} AS users (READ_ONLY, TYPE duckdb); USE users"
    # The copy goes last, since Windows cannot delete a file that is open.
    with ExitStack() as stack, scratch() as nothing:
        try:
            nothing.connection.execute(attach.format(literal(path)))
        except duckdb.Error:
            try:
                directory = Path(stack.enter_context(tempfile.TemporaryDirectory()))
                nothing.connection.execute(
                    attach.format(literal(_copy(path, directory / path.name)))
                )
            except (duckdb.Error, PermissionError) as error:
                raise WaccError(
                    tr(
                        "{path} cannot be read. It is damaged, or another program holds it.",
                        path=path,
                    )
                ) from error
        yield Database(nothing.engine, no_inputs)


def event_of(folder: DataFolder) -> int | None:
    """The last one that the file includes."""
    with suppress(WaccError, duckdb.Error), opened(folder.warehouse) as database:
        return int(database.column("SELECT max(event) FROM build_info")[0] or 0)
    return None


def _replace_ours(connection: duckdb.DuckDBPyConnection, say: Callable[[str], None]) -> None:
    """Ours have our names, and a comment."""
    relations = connection.execute(_RELATIONS).fetchall()
    taken = {name.lower() for name, *_ in relations}
    for name, kind, comment in relations:
        kind = "VIEW" if kind == "VIEW" else "TABLE"
        if name.lower() in models.kept() and comment:
            connection.execute(f"DROP {kind} users.{name}")
        elif name.lower() in models.kept():
            other = next(
                f"my_{name}_{n}" for n in count(1) if f"my_{name.lower()}_{n}" not in taken
            )
            connection.execute(f"ALTER {kind} users.{name} RENAME TO {other}")
            say(
                tr(
                    "Your table {name} has the name of one of ours, so it is now {other}.",
                    name=name,
                    other=other,
                )
            )
    for (name,) in connection.execute(_MACROS).fetchall():
        connection.execute(f"DROP MACRO IF EXISTS users.{name}")
    connection.execute("COPY FROM DATABASE ours TO users; CHECKPOINT users")


def _merge(users: Path, ours: Path, draft: Path, say: Callable[[str], None]) -> None:
    with scratch() as nothing:
        try:
            nothing.connection.execute(
                f"ATTACH {literal(_copy(users, draft))} AS users (TYPE duckdb)"
            )
        except duckdb.Error:
            names = (users.with_stem(f"{users.stem}-damaged-{n}") for n in count(1))
            aside = _copy(users, next(name for name in names if not name.exists()))
            say(
                tr(
                    "{users} could not be read. It is kept as {aside}.",
                    users=users,
                    aside=aside.name,
                )
            )
            _log_of(draft).unlink(missing_ok=True)
            shutil.copyfile(ours, draft)
            return
        nothing.connection.execute(f"ATTACH {literal(ours)} AS ours (READ_ONLY)")
        _replace_ours(nothing.connection, say)


def bring_up_to_date(
    folder: DataFolder, build: Path, copied_at: int | None, say: Callable[[str], None]
) -> int | None:
    """`copied_at` is the file's time while it is a mere copy, with nothing of theirs to keep. Gives
    the new such time."""
    users, ours = folder.warehouse, build / builds.KEPT
    is_a_copy = not users.exists() or (
        users.stat().st_mtime_ns == copied_at and not _log_of(users).exists()
    )
    with atomic.replacing(users) as draft:
        if is_a_copy:
            shutil.copyfile(ours, draft)
        else:
            _merge(users, ours, draft, say)
        # A client's log beside the old file would make the new one unopenable.
        atomic.when_free(users, lambda: _log_of(users).unlink(missing_ok=True))
    return users.stat().st_mtime_ns if is_a_copy else None
