"""Ingesting one source, from its publisher or a mirror. A failure is an outcome, not an error."""

from collections.abc import Callable, Sequence
from datetime import date
from pathlib import Path

from flows.console import Step
from flows.steps import settings
from ingest.analyst import intake
from ingest.download.session import Session
from ingest.errors import WaccError
from ingest.landing import local
from ingest.landing.outcome import Outcome
from ingest.registry import SOURCES
from ingest.store import archive, atomic
from ingest.store.folder import INPUTS, DataFolder, read_json
from ingest.upkeep import pending
from transforms import catalog
from transforms.catalog import Method
from transforms.scenario import Scenario
from warehouse.build.builder import staged
from warehouse.questions.status import coming_year

# B3's dates come from the debenture sample, which these sources define.
CURVES = "b3"
BEFORE_CURVES = ("snd", "aneel", INPUTS)
# The utilities table may name more firms for these.
VENDORS = ("yahoo", "tiingo")
BY_FIRM = (*VENDORS, "sec")


def first_needed(name: str) -> tuple[str, ...]:
    """The sources to land before this one is downloaded."""
    return BEFORE_CURVES if name == CURVES else (INPUTS,) if name in BY_FIRM else ()


def _download(folder: DataFolder, name: str, methods: Sequence[Method], step: Step) -> Outcome:
    if not SOURCES[name].download:
        landed = len(archive.accepted(folder, name))
        advice = "" if landed else f"Save it from ANEEL's library, then: wacc add {name} FILE"
        return Outcome(name, unchanged=landed, remarks=["it is added by hand"], advice=advice)
    wanted_days = []
    if name == CURVES:
        pending.land(folder)
        february = Scenario(through_year=coming_year(date.today()) - 1)
        with staged(folder, list(methods or catalog.rolling_methods()), february) as database:
            wanted_days = [(d["issue_date"], d["oldest"]) for d in database.ask("curve_days")]
    firms = intake.named_firms(folder) if name in BY_FIRM else {}
    options = settings.download_options()
    reads = [each.partition("/") for method in methods for each in method.definition["reads"]]
    subjects = {subject for source, _, subject in reads if source == name} - {""}
    source = SOURCES[name]
    return Session(
        folder, source, options, step.say, wanted_days, firms, step.measure, subjects
    ).run()


def ingest_source(
    folder: DataFolder,
    name: str,
    mirror: Path | None,
    progress: Callable[[str], None],
    methods: Sequence[Method] = (),
    measure: Callable[[int, int], None] = lambda done, total: None,
) -> Outcome:
    try:
        if name == INPUTS:
            return intake.ingest_tables(folder, mirror)
        if mirror:
            return local.ingest_mirror(folder, SOURCES[name], mirror)
        return _download(folder, name, methods, Step(progress, measure))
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
