"""The folder built/: every table of a calculation, kept so that the next command need not make it.

A build is named after the code and the state that it is of, so one that is there is up to date.
Commands read it, and never warehouse.duckdb, which is the users' copy.
"""

import hashlib
import os
import shutil
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path

import duckdb

from ingest.errors import WaccError
from ingest.store import archive, atomic, log
from ingest.store.folder import DataFolder, read_json
from ingest.translation import tr
from transforms import models
from transforms.engine import Calculation, Engine, Made
from transforms.inputs import Inputs
from transforms.python_models import PYTHON_MODELS
from transforms.tables import literal
from warehouse.build import comments
from warehouse.database import Database, scratch
from warehouse.seals import checksums, revisions

KEPT, _STEPS, _KEYS = "warehouse.duckdb", "steps.duckdb", "keys.json"
_READ_LATER = (checksums.CHECKSUMS, revisions.MANIFEST, revisions.LEDGER)
_PACKAGES = ("ingest", "transforms", "warehouse")
# Analysts' tools still ship DuckDB 1.x clients, which refuse the default format of DuckDB 2.
# A draft needs no log to recover from.
_STORAGE = "STORAGE_VERSION 'v1.0.0', RECOVERY_MODE no_wal_writes"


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


def _prefix() -> str:
    return archive.sha256(f"{code_digest()} {duckdb.__version__}".encode())[:12]


def place_of(folder: DataFolder, *more: log.Event) -> Path:
    """Of a publication, it reads the files that later years read, and only looks at the others."""
    state = hashlib.sha256(log.content(folder, *more))
    for place in revisions.on_disk(folder):
        for name, path in checksums.files(folder.root / place).items():
            stat = path.stat()
            mark = (
                archive.file_sha256(path) if name in _READ_LATER else (stat.st_size, stat.st_mtime)
            )
            state.update(f"{place}/{name} {mark}".encode())
    return folder.built / f"{_prefix()}-log-{state.hexdigest()[:12]}"


def place_of_seal(folder: DataFolder, seal: str) -> Path:
    return folder.built / f"{_prefix()}-seal-{seal[:12]}"


def is_whole(place: Path) -> bool:
    return all((place / name).is_file() for name in (KEPT, _STEPS, _KEYS))


@contextmanager
def opened(place: Path, inputs: Callable[[], Inputs]) -> Iterator[Database]:
    with scratch() as nothing:
        try:
            made = [Made(*each) for each in read_json(place / _KEYS).values()]
            for name, alias in ((KEPT, "kept"), (_STEPS, "steps")):
                nothing.connection.execute(f"ATTACH {literal(place / name)} AS {alias} (READ_ONLY)")
        except (duckdb.Error, WaccError) as error:
            raise WaccError(
                tr("{path} cannot be opened. Run `wacc build` to make it again.", path=place)
            ) from error
        nothing.connection.execute("SET search_path = 'kept.main,steps.main'")
        yield Database(Engine(nothing.connection, made), inputs)


@contextmanager
def last(folder: DataFolder, reuse: bool = True) -> Iterator[tuple[Database, Path | None]]:
    """Something to calculate from: the last build, with its place, or else nothing."""
    places = filter(is_whole, folder.built.glob(f"{_prefix()}-log-*") if reuse else ())
    with ExitStack() as stack:
        found = None
        for place in sorted(places, key=os.path.getmtime)[-1:]:
            with suppress(WaccError):
                found = stack.enter_context(opened(place, lambda: Inputs([]))), place
        yield found or (stack.enter_context(scratch()), None)


def _write_file(calculation: Calculation, path: Path, names: list[str]) -> None:
    is_kept, is_new, alias = path.name == KEPT, not path.exists(), f"new_{path.stem}"
    with calculation.engine.connection.cursor() as cursor:
        # The tables are small, so compression costs more time than it saves.
        cursor.execute("SET force_compression = 'uncompressed'")
        storage = _STORAGE if is_kept else f"{_STORAGE}, BLOCK_SIZE 16384"
        cursor.execute(f"ATTACH {literal(path)} AS {alias} ({storage}); USE {alias}")
        try:
            if is_kept and is_new:
                cursor.execute(models.script("formulas"))
                comments.apply(cursor, "formulas")
            for name in names:
                model = models.models().get(name)
                if model and model.kind == "VIEW":
                    cursor.execute(f"CREATE OR REPLACE VIEW {name} AS {model.query}")
                else:
                    table = calculation.made[name].table
                    cursor.execute(f"CREATE OR REPLACE TABLE {name} AS FROM {table}")
                if is_kept:
                    comments.apply(cursor, name)
            cursor.execute(f"CHECKPOINT {alias}")  # closing would too, but would hide a full disk
        finally:
            cursor.execute(f"USE memory; DETACH {alias}")


def _write_tables(
    calculation: Calculation, draft: Path, had: dict[str, list[str]]
) -> dict[str, Made]:
    made, kept = {}, set(models.kept())
    changed: dict[str, list[str]] = {KEPT: [], _STEPS: []}
    for name, (key, digest, _) in calculation.made.items():
        if name in models.models() or name in PYTHON_MODELS:
            made[name] = Made(key, digest, f"{'kept' if name in kept else 'steps'}.main.{name}")
            if name not in had or had[name][1] != digest:
                changed[KEPT if name in kept else _STEPS].append(name)
    with ThreadPoolExecutor(len(changed)) as pool:
        [*pool.map(lambda file: _write_file(calculation, draft / file, changed[file]), changed)]
    return made


def write(database: Database, place: Path, base: Path | None = None) -> None:
    """`base` is an earlier build. It is copied, and only the tables that differ are replaced."""
    assert database.calculation
    try:
        database.calculation.reach(*models.kept())
        with atomic.replacing(place) as draft:
            draft.mkdir()
            for path in base.iterdir() if base else ():
                shutil.copyfile(path, draft / path.name)
            made = _write_tables(database.calculation, draft, read_json(draft / _KEYS))
            atomic.write_json(draft / _KEYS, made)
            atomic.remove(place)
    except duckdb.Error as error:
        raise WaccError(
            tr(
                "The warehouse could not be built, and the last one is untouched: {error}",
                error=error,
            )
        ) from error


def remove_others(folder: DataFolder) -> None:
    """Needs the folder's lock. One that a reader holds on Windows is left for the next time."""
    current = place_of(folder)
    for place in folder.built.glob("*-*-*"):
        if place != current and not place.name.startswith(f"{_prefix()}-seal-"):
            atomic.remove(place)
