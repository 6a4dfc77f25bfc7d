"""The folder inputs/: it shows the analyst's own tables as they stand, and takes edits to them.

A hidden file says what we last wrote there, which tells a person's edit from a file that is only
behind the log. The readers are imported late, since nearly every command finds no edit.
"""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ingest.analyst import deliveries
from ingest.store import archive, atomic
from ingest.store.analyst_tables import TABLES, table_files
from ingest.store.folder import DataFolder, read_json
from ingest.store.state import Change
from ingest.store.transaction import Transaction
from ingest.translation import tr

if TYPE_CHECKING:
    from ingest.analyst.intake import TableFile


def _record(folder: DataFolder) -> Path:
    return folder.inputs / ".as-written.json"


def edited(folder: DataFolder) -> dict[str, Path | None]:
    """Each table whose file is not the one that we wrote. None is for a file that is gone."""
    written, files = read_json(_record(folder)), table_files(folder.inputs)
    return {
        name: files.get(name)
        for name in (*files, *written)
        if name not in files
        or archive.file_sha256(files[name]) != written.get(name, {}).get("sha256")
    }


def _as_xlsx(transaction: Transaction, name: str) -> bytes:
    from ingest.analyst import templates

    rows = deliveries.current(transaction, name)
    return templates.as_xlsx(name, map(rows.__getitem__, sorted(rows)))


def _keep(transaction: Transaction, file: str, data: bytes) -> Path:
    place = transaction.folder.reports / "tabelas-anteriores" / f"{len(transaction.events)}-{file}"
    atomic.write_bytes(place, data)
    return place


def take_edits(
    transaction: Transaction, check: Callable[["TableFile", list[Change]], None]
) -> Iterator[str]:
    """An edit to our own file changes only the rows that were edited, so it undoes nothing that the
    file did not yet show. A new file is a whole table. Gives what to say of each."""
    written = read_json(_record(transaction.folder))
    for name, path in edited(transaction.folder).items():
        if path is None:
            if transaction.state.table(name).is_own:
                kept = _keep(transaction, f"{name}.xlsx", _as_xlsx(transaction, name))
                transaction.do({"do": "replaced", "table": name, "file": None})
                yield tr(
                    "The file of {name} is gone from the folder inputs, so your rows of that table "
                    'are out of force. To put them back: wacc add {name} "{kept}"',
                    name=name,
                    kept=kept,
                )
            continue
        from ingest.analyst import intake

        file, in_force = intake.read(transaction, path, name), deliveries.current(transaction, name)
        taken = tr("{file} was edited in the folder inputs, and is now in force.", file=path.name)
        if name in written:
            then = transaction.trial(events=transaction.events[: written[name]["event"]])
            edits = deliveries.differences(name, deliveries.current(then, name), file.rows)
            changes = [Change(name, in_force.get(each.key), each.after) for each in edits]
            if changes := [each for each in changes if each.before != each.after]:
                check(file, changes)
                file.deliver(transaction, changes)
                yield taken
        elif file.rows != in_force or not transaction.state.table(name).is_own:
            check(file, deliveries.differences(name, in_force, file.rows))
            file.replace(transaction)
            yield taken


def _content(transaction: Transaction, name: str, shown: Path | None) -> tuple[str, bytes]:
    """A file that has the right rows stays as the person saved it."""
    from ingest.analyst import intake
    from ingest.tables.sheets import is_workbook

    table, rows = transaction.state.table(name), deliveries.current(transaction, name)
    if shown and intake.read(transaction, shown, name).rows == rows:
        data = shown.read_bytes()
        is_well_named = is_workbook(data) == shown.suffix.lower().startswith(".xls")
        return shown.name if is_well_named else intake.file_name(name, data), data
    if table.whole and not table.changes:
        data = transaction.archive.read(table.whole)
    else:
        data = _as_xlsx(transaction, name)
    return intake.file_name(name, data), data


def _as_written(transaction: Transaction, name: str, data: bytes) -> dict[str, Any]:
    version = transaction.state.table(name).version
    return {"sha256": archive.sha256(data), "version": version, "event": len(transaction.events)}


def mark_as_written(transaction: Transaction, files: dict[str, Path]) -> None:
    written = {n: _as_written(transaction, n, path.read_bytes()) for n, path in files.items()}
    atomic.write_json(_record(transaction.folder), written)


def show_tables(transaction: Transaction, say: Callable[[str], None]) -> None:
    """Every edit must have been taken first."""
    folder = transaction.folder
    written: dict[str, Any] = read_json(_record(folder))
    files, changed = table_files(folder.inputs), edited(folder)
    for name in TABLES:
        table, path = transaction.state.table(name), files.get(name)
        is_as_written = (
            name not in changed and written.get(name, {}).get("version") == table.version
        )
        if (is_as_written and table.is_own) or not (table.is_own or path or name in written):
            continue
        if table.is_own:
            file_name, data = _content(transaction, name, path if name in changed else None)
            is_theirs = path is not None and name in changed and path.read_bytes() == data
            # A person's own file may have columns and sheets that the table lacks.
            if path and not is_theirs and (name in changed or written[name].get("is_theirs")):
                kept = _keep(transaction, path.name, path.read_bytes())
                say(
                    tr("{file} is written anew. As you saved it: {kept}", file=path.name, kept=kept)
                )
            # Overwritten and then renamed, so that there is never a moment with two files or none.
            if not path or path.read_bytes() != data:
                atomic.write_bytes(path or folder.inputs / file_name, data)
            if path and path.name != file_name:
                atomic.when_free(path, partial(path.replace, folder.inputs / file_name))
            written[name] = _as_written(transaction, name, data) | {"is_theirs": is_theirs}
        else:
            written.pop(name, None)
            if path:
                atomic.when_free(path, path.unlink)
        atomic.write_json(_record(folder), written)
