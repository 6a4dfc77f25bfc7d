"""The raw archive: every distinct file, with a record of where and when it came from."""

import hashlib
import re
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from ingest.errors import WaccError
from ingest.speech import tr
from ingest.store import atomic
from ingest.store.datasets import COMPANIONS
from ingest.store.folder import INPUTS, DataFolder, read_json

RECORD = "snapshot.json"
REJECTED = "rejected"


@dataclass(frozen=True)
class Snapshot:
    id: str
    source: str
    name: str
    address: str
    fetched_at: str
    sha256: str
    size: int
    downloaded: bool = False
    subject: str = ""  # what the file is about: a series, a ticker, a day, a table
    dataset: str = ""
    rows: int = 0
    first_date: str | None = None
    last_date: str | None = None
    vintage: str | None = None  # how recent the content is, by its own account
    served_again_at: str | None = None  # the publisher went back to these bytes
    revised_values: int = 0
    compared_with: str | None = None
    notes: list[list[str]] = field(default_factory=list)  # [kind, detail] from the reader
    rejected: str | None = None
    reader: int = 1  # the edition of the readers that accepted it
    added_at: str | None = None  # when it was last given by hand
    replaced: str | None = None  # for an analyst's table, the one that it took the place of
    withdrawn: str | None = None  # why it is out of use
    history: list[list[str]] = field(default_factory=list)  # [when, what, why]
    changes: list[list[Any]] = field(default_factory=list)  # of a delivery: see deliveries.py

    @property
    def precedence(self) -> tuple[str, str, str, str, int, str]:
        """The winner sorts last: the newest content, then the last given by hand, then Yahoo over
        Tiingo, then the last to arrive, since a revision can keep the last date."""
        arrival = self.served_again_at or self.fetched_at
        return (self.vintage or "", self.added_at or "", self.source, arrival, self.rows, self.id)

    @property
    def given_at(self) -> str:
        return self.added_at or self.fetched_at

    @property
    def label(self) -> str:
        return f"{self.source}/{self.name} ({self.id})"

    @property
    def how_to_withdraw(self) -> str:
        return tr('wacc withdraw {id} --reason "WHY"', id=self.id)

    def restored(self, at: str) -> "Snapshot":
        if not self.withdrawn:
            return self
        return replace(self, withdrawn=None, history=[*self.history, [at, "restored", ""]])


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")


def sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def file_sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def snapshot_id(digest: str, named_subject: str) -> str:
    """Where only the file's name says what it is about, that name is part of its identity."""
    return (sha256(f"{named_subject}:{digest}".encode()) if named_subject else digest)[:12]


def safe_name(name: str) -> str:
    cleaned = re.sub(r"[^A-Za-z0-9._^-]+", "_", name).lstrip(".")[-100:]
    return cleaned if cleaned.lower() not in ("", RECORD) else f"file_{cleaned}"


def home(folder: DataFolder, snapshot: Snapshot) -> Path:
    area = folder.raw / REJECTED if snapshot.rejected else folder.raw
    return area / snapshot.source / snapshot.id


def landed_paths(folder: DataFolder, snapshot: Snapshot) -> dict[str, Path]:
    datasets = (snapshot.dataset, *COMPANIONS.get(snapshot.dataset, ()))
    return {name: folder.landed / name / f"{snapshot.id}.parquet" for name in datasets}


def landed_path(folder: DataFolder, snapshot: Snapshot) -> Path:
    return landed_paths(folder, snapshot)[snapshot.dataset]


def _is_whole(parquet: Path) -> bool:
    """A Parquet file that is whole ends with its magic number."""
    try:
        with parquet.open("rb") as file:
            file.seek(-4, 2)
            return file.read() == b"PAR1"
    except OSError:
        return False


def is_landed(folder: DataFolder, snapshot: Snapshot) -> bool:
    return all(map(_is_whole, landed_paths(folder, snapshot).values()))


def digest_path(parquet: Path) -> Path:
    """Hidden, so that the folder opens as one dataset."""
    return parquet.with_name(f".{parquet.stem}.sha256")


def copy_parquet(source: DataFolder, target: DataFolder, snapshot: Snapshot) -> None:
    """Only what is still as its parser wrote it. Anything else is left to be parsed again."""
    for dataset, path in landed_paths(source, snapshot).items():
        with suppress(OSError):
            data, copy = path.read_bytes(), landed_paths(target, snapshot)[dataset]
            if sha256(data).encode() == digest_path(path).read_bytes():
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_bytes(data)


def store(folder: DataFolder, snapshot: Snapshot, data: bytes) -> None:
    """The record goes last: a snapshot exists from the moment that it has one."""
    atomic.write_bytes(home(folder, snapshot) / snapshot.name, data)
    write_record(folder, snapshot)


def write_record(folder: DataFolder, snapshot: Snapshot) -> None:
    atomic.write_json(home(folder, snapshot) / RECORD, asdict(snapshot))


def raw_bytes(folder: DataFolder, snapshot: Snapshot) -> bytes:
    path = home(folder, snapshot) / snapshot.name
    data = path.read_bytes() if path.is_file() else b""
    if sha256(data) != snapshot.sha256:
        raise WaccError(
            tr(
                "{path} is missing or no longer matches its SHA-256. Restore it from a backup, or "
                "give the same file again with `wacc add`.",
                path=path,
            )
        )
    return data


def _read_record(path: Path) -> Snapshot:
    try:
        snapshot = Snapshot(**read_json(path))
    except TypeError as error:
        raise WaccError(
            tr("{path} is damaged ({error}). Restore it from a backup.", path=path, error=error)
        ) from error
    if snapshot.address.startswith("file:"):  # up to format 5, a local file's whole path was kept
        return replace(snapshot, address=unquote(snapshot.address.rpartition("/")[2]))
    return snapshot


def find(folder: DataFolder, source: str, identifier: str) -> Snapshot | None:
    path = folder.raw / source / identifier / RECORD
    return _read_record(path) if path.exists() else None


def _records(area: Path, source: str) -> list[Snapshot]:
    found = map(_read_record, area.glob(f"{source}/*/{RECORD}"))
    return sorted(found, key=lambda snapshot: snapshot.precedence)


def accepted(folder: DataFolder, source: str = "*") -> list[Snapshot]:
    """Oldest first."""
    return _records(folder.raw, source)


def rejected(folder: DataFolder) -> list[Snapshot]:
    return _records(folder.raw / REJECTED, "*")


def in_force(folder: DataFolder, tables: set[str]) -> list[Snapshot]:
    """Every publisher's snapshot, and the analyst's tables that are named, unless withdrawn."""
    usable = (each for each in accepted(folder) if not each.withdrawn)
    return [each for each in usable if each.source != INPUTS or each.id in tables]
