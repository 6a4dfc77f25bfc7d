"""Putting the analyst's tables in force, from a mirror or one by one."""

from dataclasses import replace
from pathlib import Path

from ingest.analyst import in_force
from ingest.analyst.parser import SOURCE
from ingest.errors import BadInput
from ingest.landing.land import Incoming, Landing, land, landed_frame
from ingest.landing.local import land_file
from ingest.landing.outcome import Outcome
from ingest.speech import tr
from ingest.store import archive, atomic
from ingest.store.archive import Snapshot
from ingest.store.folder import DataFolder, read_json
from ingest.tables import limits
from ingest.tables.sheets import is_workbook


def ingest_tables(folder: DataFolder, mirror: Path | None) -> Outcome:
    outcome = Outcome(SOURCE.name)
    at = archive.now()

    def landed(path: Path) -> Snapshot:
        landing = land_file(folder, SOURCE, path, at)
        outcome.count(landing.snapshot, landing.is_new)
        return landing.snapshot

    try:
        own = in_force.table_files(folder.inputs)
        for path in own.values():
            landed(path)
        if mirror:
            offered = in_force.table_files(mirror / SOURCE.name)
            snapshots = {name: landed(path) for name, path in offered.items() if name not in own}
            outcome.remarks += _follow_mirror(folder, mirror, snapshots, set(offered))
            outcome.remarks += [
                tr("{own} replaces the mirror's", own=own[name]) for name in own if name in offered
            ]
    except BadInput as error:
        outcome.failures.append(str(error))
        outcome.advice = tr("Correct the table, or take it out of the folder, and run again.")
    if outcome.state == "skipped":
        outcome.remarks.append(tr("no table in {inputs}", inputs=folder.inputs))
    return outcome


def _follow_mirror(
    folder: DataFolder, mirror: Path, snapshots: dict[str, Snapshot], offered: set[str]
) -> list[str]:
    """Put the mirror's tables in force, and withdraw those that this same mirror has dropped."""
    pointer = in_force.mirror_tables_path(folder)
    before = read_json(pointer)
    address = mirror.resolve().as_uri()
    dropped = [n for n, entry in before.items() if entry["mirror"] == address and n not in offered]
    after = {name: entry for name, entry in before.items() if name not in dropped}
    after |= {name: {"id": snapshot.id, "mirror": address} for name, snapshot in snapshots.items()}
    if after != before:
        atomic.write_json(pointer, dict(sorted(after.items())))
    return [tr("{name} is gone from the mirror and no longer used", name=name) for name in dropped]


def _file_name(table: str, data: bytes) -> str:
    suffix = ".csv" if not is_workbook(data) else ".xlsx" if data.startswith(b"PK") else ".xls"
    return table + (".csv.gz" if data.startswith(b"\x1f\x8b") else suffix)


def put_in_force(folder: DataFolder, table: Snapshot) -> str | None:
    """Copy a landed table into inputs/, and give the snapshot of the one that it replaces."""
    data = archive.raw_bytes(folder, table)
    target = folder.inputs / _file_name(table.subject, data)
    old = in_force.table_files(folder.inputs).get(table.subject)
    if old is None:
        atomic.write_bytes(target, data)
        return None
    kept = Incoming(old.name, limits.read_file(old), f"inputs/{old.name}")
    replaced = land(folder, SOURCE, kept, archive.now()).snapshot.id
    # Overwritten and then renamed, so that there is never a moment with two tables or none.
    atomic.write_bytes(old, data)
    old.replace(target)
    return replaced


def land_table(folder: DataFolder, path: Path, table: str | None) -> Landing:
    """A valid table, which is not yet in force."""
    try:
        table = table or in_force.table_name(path.name)
        data = limits.read_file(path)
    except BadInput as error:
        raise BadInput(tr("{path}: {error}", path=path, error=error)) from None
    file = Incoming(_file_name(table, data), data, path.name, by_hand=True)
    landing = land(folder, SOURCE, file, archive.now())
    if landing.snapshot.rejected:
        raise BadInput(
            tr(
                "{path}: {rejected} [table {table}]",
                path=path,
                rejected=landing.snapshot.rejected,
                table=table,
            )
        )
    landed_frame(folder, SOURCE, landing.snapshot)
    return landing


def replace_table(folder: DataFolder, table: Snapshot) -> None:
    """The one that it replaces stays in the archive."""
    if (replaced := put_in_force(folder, table)) != table.id:
        archive.write_record(folder, replace(table, replaced=replaced))


def named_firms(folder: DataFolder) -> dict[str, int | None]:
    """The utilities table's tickers, each with its CIK where the table gives one."""
    tables = (each for each in in_force.readable_snapshots(folder) if each.dataset == "utilities")
    firms: dict[str, int | None] = {}
    for table in tables:
        for row in landed_frame(folder, SOURCE, table).to_dict("records"):
            cik = int(row["cik"]) if (row.get("cik") or 0) > 0 else None
            firms[row["ticker"]] = cik or firms.get(row["ticker"])
    return firms
