"""The archive: every distinct file, with its record and with its rows as they were first read."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from ingest.errors import WaccError
from ingest.store import atomic
from ingest.store.folder import read_json
from ingest.translation import tr

RECORD, ROWS, REJECTED = "snapshot.json", "rows", "rejected"
DELIVERY = "delivery"  # the subject of a file that changes some rows of the analyst's tables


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
    notes: list[list[Any]] = field(default_factory=list)  # the reader's: a kind, and a stored text
    rejected: Any = None  # why, as a stored text
    reader: int = 1  # the edition of the readers that accepted it
    added_at: str | None = None  # when it was last given by hand
    withdrawn: str | None = None  # why it is out of use
    changes: list[list[Any]] = field(default_factory=list)  # of a delivery: see state.py
    parquet: dict[str, str] = field(default_factory=dict)  # the SHA-256 of its rows, by dataset

    @property
    def key(self) -> str:
        """Also its folder, under raw/."""
        return f"{REJECTED}/" * bool(self.rejected) + f"{self.source}/{self.id}"

    @property
    def is_delivery(self) -> bool:
        return self.subject == DELIVERY

    @property
    def precedence(self) -> tuple[str, str, str, str, int, str]:
        """The winner sorts last: the newest content, then the last given by hand, then Yahoo over
        Tiingo, then the last to arrive, since a revision can keep the last date."""
        arrival = self.served_again_at or self.fetched_at
        return (self.vintage or "", self.added_at or "", self.source, arrival, self.rows, self.id)

    @property
    def label(self) -> str:
        return f"{self.source}/{self.name} ({self.id})"

    @property
    def how_to_withdraw(self) -> str:
        return tr('wacc withdraw {id} --reason "WHY"', id=self.id)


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
    return cleaned if cleaned.lower() not in ("", RECORD, ROWS) else f"file_{cleaned}"


def read_record(path: Path) -> Snapshot:
    """Of any format. Those before format 6 kept the state of the file there too."""
    known = {each.name for each in fields(Snapshot)}
    try:
        snapshot = Snapshot(**{key: v for key, v in read_json(path).items() if key in known})
    except TypeError as error:
        raise WaccError(
            tr("{path} is damaged ({error}). Restore it from a backup.", path=path, error=error)
        ) from error
    if snapshot.address.startswith("file:"):  # and a local file's whole path
        return replace(snapshot, address=unquote(snapshot.address.rpartition("/")[2]))
    return snapshot


class Archive:
    """The folder raw/ of a data folder or of a seal. A tentative one keeps what it is given in
    memory."""

    def __init__(self, root: Path, is_tentative: bool = False) -> None:
        self.root, self._is_tentative = root, is_tentative
        self._unwritten: dict[Path, bytes] = {}

    def tentative(self) -> "Archive":
        other = Archive(self.root, is_tentative=True)
        other._unwritten = self._unwritten
        return other

    def path_of(self, snapshot: Snapshot, dataset: str | None = None) -> Path:
        """Of the file itself, or of its rows in one dataset."""
        name = f"{ROWS}/{dataset}-{snapshot.parquet[dataset][:12]}.parquet" if dataset else None
        return self.root / snapshot.key / (name or snapshot.name)

    def keep(self, snapshot: Snapshot, data: bytes | None, rows: Mapping[str, bytes]) -> Snapshot:
        """`rows` are Parquet, by dataset. It mends a file that was lost or damaged."""
        snapshot = replace(snapshot, parquet=snapshot.parquet | {n: sha256(rows[n]) for n in rows})
        files = {self.path_of(snapshot, name): content for name, content in rows.items()}
        files |= {} if data is None else {self.path_of(snapshot): data}
        if not (record := self.root / snapshot.key / RECORD).exists():
            files[record] = atomic.to_json(vars(snapshot))
        for path, content in files.items():
            if self._is_tentative:
                self._unwritten[path] = content
            elif not path.is_file() or path.read_bytes() != content:
                atomic.write_bytes(path, content)
        return snapshot

    def read(self, snapshot: Snapshot, dataset: str | None = None) -> bytes:
        path = self.path_of(snapshot, dataset)
        data = self._unwritten.get(path) or (path.read_bytes() if path.is_file() else b"")
        if sha256(data) != (snapshot.parquet[dataset] if dataset else snapshot.sha256):
            raise WaccError(
                tr(
                    "{path} is missing or no longer matches its SHA-256. Restore it from a backup, "
                    "or give the same file again with `wacc add`.",
                    path=path,
                )
            )
        return data

    def rows_of(self, snapshot: Snapshot, dataset: str) -> Path | bytes:
        """Checked, and as a path where they have one."""
        content, path = self.read(snapshot, dataset), self.path_of(snapshot, dataset)
        return content if path in self._unwritten else path

    def copy(self, snapshot: Snapshot, target: "Archive") -> None:
        rows = {dataset: self.read(snapshot, dataset) for dataset in snapshot.parquet}
        target.keep(snapshot, self.read(snapshot), rows)

    def records(self) -> list[Snapshot]:
        """Every file of a seal. Those of a data folder count only if its log names them."""
        found = map(read_record, self.root.glob(f"*/*/{RECORD}"))
        return sorted(found, key=lambda snapshot: snapshot.precedence)
