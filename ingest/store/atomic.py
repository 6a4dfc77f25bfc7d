"""Writes that a kill or a full disk cannot leave half done."""

import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

PARTIAL = ".partial"


def remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path, ignore_errors=True)
    else:
        path.unlink(missing_ok=True)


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
def replacing(target: Path) -> Iterator[Path]:
    """Yield a path for a new file or folder, which becomes `target` only once it is whole."""
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{target.name}.{os.urandom(4).hex()}{PARTIAL}")
    try:
        yield draft
        _flush(draft)
        draft.replace(target)
    except OSError as error:
        error.filename = error.filename or str(target)
        raise
    finally:
        remove(draft)


def write_bytes(target: Path, data: bytes) -> None:
    with replacing(target) as draft:
        draft.write_bytes(data)


def to_json(content: object) -> bytes:
    return json.dumps(content, indent=2, ensure_ascii=False, default=str).encode() + b"\n"


def write_json(target: Path, content: object) -> None:
    write_bytes(target, to_json(content))
