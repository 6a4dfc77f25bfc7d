"""A command's change to the data folder. It takes effect whole, as one event, or not at all."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from ingest.analyst import editable
from ingest.errors import WaccError
from ingest.store import archive, log
from ingest.store.folder import DataFolder
from ingest.store.log import Event
from ingest.store.transaction import Transaction
from ingest.translation import tr
from warehouse.build import builds, todays
from warehouse.changes import checks, following
from warehouse.changes.following import Say
from warehouse.database import Database
from warehouse.seals import records


class Update:
    """`bench` is what it calculates from, and `last_build` is where that is."""

    def __init__(
        self, transaction: Transaction, bench: Database, last_build: Path | None, say: Say
    ) -> None:
        self.transaction, self.folder, self.say = transaction, transaction.folder, say
        self._bench, self._last_build = bench, last_build
        self.took_edits = False

    @cached_property
    def before(self) -> Database:
        return self._bench.calculate(todays.inputs(self.transaction.at_start))

    def so_far(self) -> Database:
        return self._bench.calculate(todays.inputs(self.transaction.trial()))

    @property
    def gave_rates(self) -> bool:
        """False for a folder that this command may be mending."""
        try:
            self.before.rows("FROM rates")
        except WaccError:
            return False
        return True

    def commit(self, command: str, whatever_it_gives: bool = False) -> Database:
        """Gives the tables afterwards. A change that leaves no rate is refused, unless there was
        none before, or it must be kept `whatever_it_gives`. Then it counts, and raises `Unbuilt`.
        """
        transaction = self.transaction
        event = Event(len(transaction.events) + 1, archive.now(), command, transaction.steps)
        after = self.so_far()
        try:
            checks.revisions(transaction.at_start, transaction, self.before)
            checks.periods(transaction.at_start, transaction, self.before, after)
            new = [replace(event, rates=after.ask("open_rates")[0])] if event.steps else []
            events = [*transaction.events, *new]
            after = after.calculate(replace(after.inputs, history=events))
            place = builds.place_of(self.folder, *new)
            if place != self._last_build:
                builds.write(after, place, self._last_build)
        except WaccError as error:
            if not event.steps:
                raise
            if self.gave_rates and not whatever_it_gives:
                raise type(error)(tr("{error} Nothing was changed.", error=error)) from None
            self._append(event)
            raise Unbuilt(tr("That is stored, but gives no rate: {error}", error=error)) from None
        self._append(*new)
        if (
            place != self._last_build
            or following.is_behind(self.folder, place)
            or editable.edited(self.folder)
        ):
            following.follow(self.transaction, after, self.say)
        self._last_build = place
        return after

    def catch_up(self) -> None:
        """It drops the steps so far."""
        self.transaction = self.transaction.after()
        if (
            following.is_behind(self.folder, builds.place_of(self.folder))
            and self.transaction.events
        ):
            self.commit("build")

    def _append(self, *new: Event) -> None:
        if new:
            log.append(self.folder, *new)
            self.transaction = self.transaction.after(*new)
            vars(self).pop("before", None)


class Unbuilt(WaccError):
    """The event is in the log, and the data folder gives no rate."""


def migrate(folder: DataFolder, say: Say) -> None:
    """Comes before any other write, since an earlier release cannot read what this one records."""
    if folder.needs_migration:
        with folder.writing(say):
            from ingest.upkeep import migration  # slow to import

            if folder.needs_migration:
                migration.migrate(folder, records.of_earlier_format(folder), say)


def _take_what_was_found(update: Update) -> None:
    """What a person changed in the folder itself is an event of its own."""
    transaction = update.transaction
    transaction.do(*(seals := records.unlogged(update.folder, transaction.state)))
    said = [
        tr(
            "warning: the seal {place} was not in the log, and counts from now on. If it should "
            "not, take it out with `wacc withdraw`.",
            place=each["place"],
        )
        for each in seals
    ]
    said += editable.take_edits(transaction, lambda *found: checks.rows(update.so_far(), *found))
    if transaction.steps:
        update.took_edits = True
        with suppress(Unbuilt):
            update.commit("edit")
        for line in said:
            update.say(line)


@contextmanager
def updating(folder: DataFolder, say: Say, reuse: bool = True) -> Iterator[Update]:
    """Nothing that is done to its transaction counts before `commit`."""
    with folder.writing(say):
        migrate(folder, say)
        with builds.last(folder, reuse) as (bench, place):
            update = Update(Transaction(folder), bench, place, say)
            _take_what_was_found(update)
            try:
                yield update
            except WaccError:
                # A command that is refused still catches up what an earlier one left behind.
                with suppress(WaccError):
                    update.catch_up()
                raise
        if builds.is_whole(builds.place_of(folder)):
            builds.remove_others(folder)
