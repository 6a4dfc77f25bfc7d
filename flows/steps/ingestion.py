"""Ingesting one source, from its publisher or a mirror. A failure is an outcome, not an error."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from flows import console
from flows.console import Step
from flows.steps import settings
from ingest.analyst import intake
from ingest.download.session import Needs, Session
from ingest.errors import WaccError, unknown
from ingest.landing import local
from ingest.landing.outcome import Outcome
from ingest.registry import SOURCES
from ingest.store.folder import INPUTS, DataFolder
from ingest.translation import tr
from ingest.upkeep import attempts
from transforms import catalog
from transforms.catalog import Method
from warehouse import output
from warehouse.changes import checks
from warehouse.changes.update import Update, updating
from warehouse.questions.status import coming_year

# The utilities table may name more firms for the first three. B3's dates come from the debenture
# sample, and CVM's issuers from what defines it.
_AFTER = dict.fromkeys(("yahoo", "tiingo", "sec"), (INPUTS,)) | {
    "cvm": ("snd", "aneel", INPUTS),
    "b3": ("snd", "cvm", "aneel", INPUTS),
}
_STAND_INS = {"yahoo": "tiingo", "tiingo": "yahoo", "snd": "cvm", "cvm": "snd"}


def first_needed(name: str) -> tuple[str, ...]:
    """The sources to land before this one is downloaded."""
    return _AFTER.get(name, ())


def stand_in(name: str, states: Mapping[str, str]) -> str | None:
    """The source that serves in the place of this one, given each one's state."""
    other = _STAND_INS.get(name, "")
    return other if states.get(other) in ("fresh", "unchanged", "ok") else None


def softened(lines: list[dict[str, str]]) -> list[dict[str, str]]:
    """CVM's service is undocumented, so while SND serves its failure is only a warning."""
    states = {line["source"]: line["state"] for line in lines}
    is_spared = states.get("cvm") in ("failed", "stale") and stand_in("cvm", states)
    return [
        line | {"state": "warning"} if is_spared and line["source"] == "cvm" else line
        for line in lines
    ]


def _needs(update: Update, name: str, methods: Sequence[Method]) -> Needs:
    reads = [each.partition("/") for method in methods for each in method.definition["reads"]]
    needs = Needs({subject for source, _, subject in reads if source == name} - {""})
    if name not in ("b3", "cvm"):
        return (
            replace(needs, firms=intake.named_firms(update.transaction))
            if name in _AFTER
            else needs
        )
    database = update.so_far().under(through_year=coming_year(date.today()) - 1)
    if name == "cvm":
        return replace(needs, **database.ask("sector_issuers")[0])
    days = database.ask(
        "curve_days", methods=[each.name for each in methods or catalog.rolling_methods()]
    )
    return replace(needs, days=[(row["issue_date"], row["oldest"]) for row in days])


def _download(update: Update, name: str, methods: Sequence[Method], step: Step) -> Outcome:
    if not SOURCES[name].download:
        landed = len(update.transaction.state.accepted(name))
        advice = (
            ""
            if landed
            else tr("Save it from ANEEL's library, then: wacc add {name} FILE", name=name)
        )
        return Outcome(name, unchanged=landed, remarks=[tr("it is added by hand")], advice=advice)
    options, needs = settings.download_options(), _needs(update, name, methods)
    return Session(update.transaction, SOURCES[name], options, step.say, needs, step.measure).run()


def ingest_source(
    update: Update,
    name: str,
    mirror: Path | None,
    progress: Callable[[str], None],
    methods: Sequence[Method] = (),
    measure: Callable[[int, int], None] = lambda done, total: None,
) -> Outcome:
    try:
        if name == INPUTS:
            return intake.ingest_tables(update.transaction, mirror, checks.values)
        if mirror:
            return local.ingest_mirror(update.transaction, SOURCES[name], mirror)
        return _download(update, name, methods, Step(progress, measure))
    except (WaccError, OSError) as error:
        return Outcome(name, failures=[str(error)])
    except Exception as error:  # a reply that no check foresaw must not stop the other sources
        advice = tr("What was stored before stays in use. Please report this.")
        return Outcome(
            name,
            failures=[tr("unexpected {name}: {error}", name=type(error).__name__, error=error)],
            advice=advice,
        )


def reported(
    update: Update,
    name: str,
    mirror: str | None,
    methods: Sequence[Method] = (),
    log: Callable[[str], None] = lambda _: None,
) -> dict[str, str]:
    """One source's line, with its progress on the console and in a run's `log`."""
    with console.step(name) as step:

        def say(message: str) -> None:
            step.say(message)
            log(message)

        place = Path(mirror) if mirror else None
        line = ingest_source(update, name, place, say, methods, step.measure).as_row()
    if line["state"] in attempts.UNSOUND:
        # The remedy follows, with those of the other sources.
        console.progress(f"{name}: {output.word(line['state'])}: {line['detail']}")
    else:
        console.progress(tr("{source}: done", source=name))
    return line


def chosen(sources: Sequence[str] | None) -> list[str]:
    for name in sources or ():
        if name not in SOURCES:
            raise unknown("source", name, SOURCES)
    return [name for name in SOURCES if not sources or name in sources]


def from_mirror(folder: DataFolder, names: list[str], mirror: str) -> list[dict[str, str]]:
    with updating(folder, console.progress) as update:
        lines = softened([reported(update, name, mirror) for name in names])
        commit(update, lines, mirror)
    return lines


def troubled(lines: list[dict[str, str]]) -> list[dict[str, str]]:
    """The sources that did not serve, and have no stand-in that did."""
    states = {line["source"]: line["state"] for line in lines}
    unsound = (line for line in lines if line["state"] in ("failed", "stale"))
    return [line for line in unsound if not stand_in(line["source"], states)]


def commit(update: Update, lines: list[dict[str, str]], mirror: str | None = None) -> None:
    """What was downloaded is kept whatever it gives, since it may not be served again."""
    remember(update.folder, lines, mirror)
    try:
        # Going on without a table that the analyst meant to apply would give a wrong rate.
        for line in lines:
            if line["source"] == INPUTS and line["state"] == "failed":
                raise WaccError(
                    tr("Nothing was taken from the mirror: {detail}", detail=line["detail"])
                )
        with console.step(tr("Building the warehouse")) as step:
            step.say(tr("Building the warehouse..."))
            update.commit("ingest", whatever_it_gives=not mirror)
    except WaccError:
        console.progress(console.source_lines(lines))
        raise


def remember(folder: DataFolder, lines: list[dict[str, str]], mirror: str | None = None) -> None:
    needed = catalog.rolling_sources()
    tried = [line for line in lines if line["source"] in needed]
    attempts.record(folder, lines, mirror, len(tried) == len(needed) and not troubled(tried))


def with_ageing(folder: DataFolder, lines: list[dict[str, str]]) -> list[dict[str, str]]:
    """For a scheduled run, old or lost files in a mirror are as stale as a publisher's would be."""
    sound = [line["source"] for line in lines if line["state"] not in attempts.UNSOUND]
    aged = {
        each.source: {"state": "stale", "detail": each.cause, "advice": each.remedy}
        for each in attempts.troubles(folder, sound)
    }
    return [line | aged.get(line["source"], {}) for line in lines]


def has_failed(lines: list[dict[str, str]], were_named: bool) -> bool:
    """A source that was asked for by name must not be skipped either."""
    bad = (*attempts.UNSOUND, "skipped") if were_named else attempts.UNSOUND
    return any(line["state"] in bad for line in lines)
