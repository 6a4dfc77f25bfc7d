"""Whether the warehouse on disk is the one that today's data and code would build."""

import hashlib
import os
from functools import cache
from pathlib import Path

from ingest.analyst import in_force
from ingest.errors import WaccError
from ingest.speech import tr
from ingest.store import archive, atomic
from ingest.store.folder import DataFolder, read_json
from warehouse.seals import checksums, records, revisions

STALE = tr(
    "The data, the code or the file changed after this warehouse was built: run `wacc build`."
)
_READ_LATER = (checksums.CHECKSUMS, revisions.MANIFEST, revisions.LEDGER)
_PACKAGES = ("ingest", "transforms", "warehouse")


@cache
def code_digest() -> str:
    root = Path(__file__).parents[2]
    digest = hashlib.sha256()
    for package in _PACKAGES:
        for place, folders, names in os.walk(root / package):
            folders[:] = sorted(set(folders) - {"__pycache__"})
            for name in sorted(names):
                if name.endswith((".py", ".sql", ".toml", ".html")):
                    digest.update(name.encode() + Path(place, name).read_bytes())
    return digest.hexdigest()


def fingerprint(folder: DataFolder, new: revisions.Revision | None = None) -> list[str]:
    """Of a publication, the files that later years read count. Sealing checks the others."""
    sealed = []
    paths = {place: folder.root / place for place in revisions.on_disk(folder)}
    paths |= {new.place: new.path} if new else {}
    for place in sorted(paths):
        files = [path for path in paths[place].iterdir() if path.name in _READ_LATER]
        sealed += [place, *sorted(map(archive.file_sha256, files))]
    withdrawn = [place for place, record in records.read(folder).items() if record.withdrawn]
    return [code_digest(), in_force.fingerprint(folder), *sealed, "withdrawn:", *withdrawn]


def write_ahead_log(database: Path) -> Path:
    return database.with_name(f"{database.name}.wal")


def path_of(folder: DataFolder) -> Path:
    return folder.root / ".warehouse-stamp.json"


def write(folder: DataFolder, built_from: list[str]) -> None:
    modified = folder.warehouse.stat().st_mtime_ns
    digest = archive.file_sha256(folder.warehouse)
    stamp = {"built_from": built_from, "modified": modified, "sha256": digest}
    atomic.write_json(path_of(folder), stamp)


def is_current(folder: DataFolder) -> bool:
    """False too when a client has written to the file since it was built."""
    try:
        stamp = read_json(path_of(folder))
        return (
            stamp.get("built_from") == fingerprint(folder)
            and not write_ahead_log(folder.warehouse).exists()
            and (
                stamp["modified"] == folder.warehouse.stat().st_mtime_ns
                or stamp["sha256"] == archive.file_sha256(folder.warehouse)
            )
        )
    except (OSError, WaccError):
        return False
