"""Writes that a kill, a full disk or a file open in Word cannot leave half done."""

import json
import os
import shutil
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TypeVar

from ingest.errors import WaccError
from ingest.translation import tr

PARTIAL = ".partial"
# Windows lets go of a file a moment after a virus scanner or a sync client does.
RETRY_SECONDS = (0.05, 0.2, 0.5, 1.0)
_Result = TypeVar("_Result")


def remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path, ignore_errors=True)
    else:
        path.unlink(missing_ok=True)


def _patiently(action: Callable[[], _Result]) -> _Result:
    for pause in RETRY_SECONDS:
        try:
            return action()
        except PermissionError:
            time.sleep(pause)
    return action()


def read_bytes(path: Path) -> bytes:
    """On Windows, a file cannot be opened while another task is putting it in its place."""
    return _patiently(path.read_bytes)


def when_free(target: Path, action: Callable[[], object]) -> None:
    """On Windows, a file that another program holds can be neither replaced nor removed."""
    try:
        _patiently(action)
    except PermissionError as error:
        raise WaccError(
            tr(
                "{target} cannot be replaced ({strerror}). Close it in Word, Excel or "
                "whatever has it open, and run again. Nothing was replaced.",
                target=target,
                strerror=error.strerror or tr("in use"),
            )
        ) from error


def _flush(path: Path) -> None:
    if path.is_dir():
        for child in path.iterdir():
            _flush(child)
        if os.name == "nt":
            return
    descriptor = os.open(path, os.O_RDWR if os.name == "nt" else os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


@contextmanager
def _draft_of(target: Path) -> Iterator[Path]:
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{target.name}.{os.urandom(4).hex()}{PARTIAL}")
    try:
        yield draft
    except OSError as error:
        error.filename = error.filename or str(target)
        raise
    finally:
        remove(draft)


def _swap(draft: Path, target: Path) -> None:
    when_free(target, lambda: draft.replace(target))


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Yield a path for a new file or folder, which becomes `target` only once it is whole."""
    with _draft_of(target) as draft:
        yield draft
        _flush(draft)
        _swap(draft, target)


def write_bytes(target: Path, data: bytes) -> None:
    with replacing(target) as draft:
        draft.write_bytes(data)


def write_together(files: Mapping[Path, bytes]) -> None:
    """Replace every file, or none."""
    with ExitStack() as drafts:

        def aside(target: Path, content: Callable[[], bytes]) -> Path:
            draft = drafts.enter_context(_draft_of(target))
            when_free(target, lambda: draft.write_bytes(content()))
            _flush(draft)
            return draft

        new = {target: aside(target, data.__bytes__) for target, data in files.items()}
        old = {target: aside(target, target.read_bytes) for target in files if target.is_file()}
        with ExitStack() as undo:
            for target, draft in new.items():
                _swap(draft, target)
                if target in old:
                    undo.callback(_swap, old[target], target)
                else:
                    undo.callback(remove, target)
            undo.pop_all()


def to_json(content: object) -> bytes:
    return json.dumps(content, indent=2, ensure_ascii=False, default=str).encode() + b"\n"


def write_json(target: Path, content: object) -> None:
    write_bytes(target, to_json(content))
