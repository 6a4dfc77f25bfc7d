"""Which snapshots a build reads. Light to import: it parses only when something is new."""

import re
from pathlib import Path

from ingest import archive
from ingest.archive import Snapshot
from ingest.errors import BadInput
from ingest.folder import DataFolder, read_json
from ingest.limits import read_file
from ingest.tables.text import fold

INPUTS = "inputs"
TABLE_NAMES = {
    "leverage": "alavancagem",
    "utilities": "empresas",
    "debentures": "debêntures",
    "issuers": "emissores",
    "issuance_costs": "custos de emissão",
    "curves": "curvas",
    "overrides": "ajustes",
}


def data_files(directory: Path) -> list[Path]:
    """Without the hidden, lock and thumbnail files that editors and systems leave."""
    ignored = re.compile(r"\.|~\$|thumbs\.db$|desktop\.ini$|readme", re.IGNORECASE)
    paths = sorted(directory.iterdir()) if directory.is_dir() else []
    return [path for path in paths if path.is_file() and not ignored.match(path.name)]


def table_name(file_name: str) -> str:
    stem = fold(file_name.split(".")[0])
    for name, in_portuguese in TABLE_NAMES.items():
        if stem in (fold(name), fold(in_portuguese)):
            return name
    raise BadInput(f"its name is not that of a table. Valid: {', '.join(TABLE_NAMES)}")


def table_files(directory: Path) -> dict[str, Path]:
    found: dict[str, Path] = {}
    for path in data_files(directory):
        try:
            name = table_name(path.name)
        except BadInput as error:
            raise BadInput(f"{path}: {error}") from None
        if name in found:
            raise BadInput(f"{found[name]} and {path} are both the table {name}; keep one")
        found[name] = path
    return found


def mirror_tables_path(folder: DataFolder) -> Path:
    """Holds, for each table, the snapshot that a mirror last gave and which mirror that was."""
    return folder.raw / INPUTS / "mirror.json"


def _own_table(folder: DataFolder, name: str, path: Path) -> Snapshot:
    try:
        digest = archive.sha256(read_file(path))
    except BadInput as error:
        raise BadInput(f"{path}: {error}") from None
    if known := archive.find(folder, INPUTS, archive.snapshot_id(digest, name)):
        return known
    from ingest.local import land_file
    from ingest.sources import SOURCES

    return land_file(folder, SOURCES[INPUTS], path, archive.now()).snapshot


def land_own_tables(folder: DataFolder) -> dict[str, str]:
    """The snapshot of each table in inputs/, landed now if it is new. Needs the lock."""
    files = table_files(folder.inputs)
    return {name: _own_table(folder, name, path).id for name, path in files.items()}


def current_snapshots(folder: DataFolder) -> list[Snapshot]:
    """Every publisher's snapshot, and the analyst's tables as they stand now. Needs the lock."""
    tables = {name: entry["id"] for name, entry in read_json(mirror_tables_path(folder)).items()}
    tables |= land_own_tables(folder)
    return [
        snapshot
        for snapshot in archive.accepted(folder)
        if snapshot.source != INPUTS or snapshot.id in tables.values()
    ]


def ensure_landed(folder: DataFolder, snapshots: list[Snapshot]) -> None:
    for snapshot in snapshots:
        if not archive.is_landed(folder, snapshot):
            from ingest.landing import reland
            from ingest.sources import SOURCES

            reland(folder, SOURCES[snapshot.source], snapshot)


def fingerprint(folder: DataFolder) -> str:
    """Changes whenever `current_snapshots` could. It writes nothing and takes no lock."""
    files = [
        *sorted(folder.raw.glob(f"**/{archive.RECORD}")),
        *folder.raw.glob(f"{INPUTS}/mirror.json"),
    ]
    parts = [archive.sha256(path.read_bytes()) for path in files]
    for path in data_files(folder.inputs):
        try:
            parts += [path.name, archive.sha256(read_file(path))]
        except BadInput:
            parts.append(path.name)
    return archive.sha256(ascii(parts).encode())
