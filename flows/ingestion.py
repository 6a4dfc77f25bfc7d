"""Ingesting one source, from its publisher or a mirror. A failure is an outcome, not an error."""

from collections.abc import Callable
from pathlib import Path

from flows import settings
from ingest import pending
from ingest.analyst import intake
from ingest.download.session import Session
from ingest.errors import WaccError
from ingest.landing import local
from ingest.landing.outcome import Outcome
from ingest.registry import SOURCES
from ingest.store import archive, atomic
from ingest.store.folder import INPUTS, DataFolder, read_json
from transforms import catalog, engine
from warehouse.build.builder import staged

# B3's dates come from the debenture sample, which these sources define.
CURVES = "b3"
BEFORE_CURVES = ("snd", "aneel", INPUTS)


def _download(folder: DataFolder, name: str, progress: Callable[[str], None]) -> Outcome:
    wanted_days = []
    if name == CURVES:
        pending.land(folder)
        with staged(folder) as database:
            wanted_days = engine.curve_days(database.connection, list(catalog.methods().values()))
    return Session(folder, SOURCES[name], settings.download_options(), progress, wanted_days).run()


def ingest_source(
    folder: DataFolder, name: str, mirror: Path | None, progress: Callable[[str], None]
) -> Outcome:
    try:
        if name == INPUTS:
            return intake.ingest_tables(folder, mirror)
        if mirror:
            return local.ingest_mirror(folder, SOURCES[name], mirror)
        return _download(folder, name, progress)
    except (WaccError, OSError) as error:
        return Outcome(name, failures=[str(error)])
    except Exception as error:  # a reply that no check foresaw must not stop the other sources
        advice = "What was landed before stays in use. Please report this."
        return Outcome(
            name, failures=[f"unexpected {type(error).__name__}: {error}"], advice=advice
        )


def remember(folder: DataFolder, outcomes: list[dict[str, str]]) -> None:
    try:
        known = read_json(folder.last_ingestion)
    except WaccError:
        known = {}
    known |= {row["source"]: row | {"at": archive.now()} for row in outcomes}
    atomic.write_json(folder.last_ingestion, known)
