"""The data folder: its layout, its format version and its lock."""

import json
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ingest.errors import WaccError
from ingest.store import atomic
from ingest.translation import tr

FORMAT_VERSION = 6
INPUTS = "inputs"  # the source of the analyst's tables, and their folder


def is_data_file(path: Path) -> bool:
    """Not the hidden, lock and thumbnail files that editors and systems leave."""
    ignored = re.match(r"\.|~\$|thumbs\.db$|desktop\.ini$|readme", path.name, re.IGNORECASE)
    return path.is_file() and not ignored


def data_files(directory: Path) -> list[Path]:
    return sorted(filter(is_data_file, directory.iterdir())) if directory.is_dir() else []


def read_json(path: Path) -> dict[str, Any]:
    """The object stored at `path`, or an empty one when there is no such file."""
    try:
        content = json.loads(atomic.read_bytes(path))
    except FileNotFoundError:
        return {}
    except ValueError as error:
        raise WaccError(
            tr("{path} is damaged ({error}). Restore it from a backup.", path=path, error=error)
        ) from error
    if not isinstance(content, dict):
        raise WaccError(
            tr("{path} is damaged (not a JSON object). Restore it from a backup.", path=path)
        )
    return content


def check_format(version: object, place: Path) -> None:
    if not isinstance(version, int):
        raise WaccError(tr("{place} does not state a valid format version.", place=place))
    if version > FORMAT_VERSION:
        raise WaccError(
            tr(
                "{place} has format {version}, written by a newer proret-wacc; this release reads "
                "format {format_version}. Upgrade proret-wacc. Nothing was changed.",
                place=place,
                version=version,
                format_version=FORMAT_VERSION,
            )
        )


class DataFolder:
    def __init__(self, root: Path | str) -> None:
        self.root = Path(os.path.expanduser(root)).resolve()  # noqa: PTH111  (Path's may raise)
        self.raw = self.root / "raw"
        self.landed = self.root / "landed"
        self.inputs = self.root / INPUTS
        self.publications = self.root / "publications"
        self.log = self.root / "log.jsonl"
        self.reports = self.root / "reports"
        self.built = self.root / "built"
        self.exports = self.root / "exports"
        self.letterhead = self.root / "modelo.docx"
        self.warehouse = self.root / "warehouse.duckdb"
        self.last_ingestion = self.root / "last-ingestion.json"
        self.marker = self.root / "format.json"
        if self.root.exists() and not self.root.is_dir():
            raise WaccError(
                tr("{root} is a file, so it cannot be the data folder.", root=self.root)
            )
        if self.marker.exists():
            check_format(read_json(self.marker).get("format"), self.marker)

    @classmethod
    def chosen(cls, named: Path | str | None) -> "DataFolder":
        return cls(named or os.environ.get("WACC_DATA_DIR") or "data")

    @contextmanager
    def writing(self, progress: Callable[[str], None] = lambda _: None) -> Iterator[None]:
        """Be the only writer. The system frees the lock when its holder dies."""
        from filelock import FileLock, Timeout  # readers never lock, and they must start fast

        self.inputs.mkdir(parents=True, exist_ok=True)
        # One lock object per process, so that a flow can run inside a command that holds it.
        lock = FileLock(self.root / ".lock", thread_local=False, is_singleton=True)
        try:
            lock.acquire(timeout=0)
        except Timeout:
            progress(
                tr("Another run is writing to {root}; waiting for it to end...", root=self.root)
            )
            lock.acquire()
        try:
            if lock.lock_counter == 1:
                self._prepare()
            yield
        finally:
            lock.release()

    def _prepare(self) -> None:
        drafts = f".*{atomic.PARTIAL}*"
        leftovers = list(self.root.glob(drafts))
        for area in (
            self.raw,
            self.landed,
            self.inputs,
            self.publications,
            self.reports,
            self.exports,
            self.built,
        ):
            leftovers += area.rglob(drafts)
        for leftover in leftovers:
            atomic.remove(leftover)
        if not self.marker.exists():
            self.log.touch()
            self.mark_current()

    @property
    def exists(self) -> bool:
        """False for a folder that has at most a copy of the DuckDB file."""
        return self.marker.exists() or self.log.exists()

    @property
    def needs_migration(self) -> bool:
        return bool(read_json(self.marker).get("format", FORMAT_VERSION) < FORMAT_VERSION)

    def mark_current(self) -> None:
        atomic.write_json(self.marker, {"format": FORMAT_VERSION})
