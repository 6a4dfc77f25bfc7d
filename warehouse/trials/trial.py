"""A what-if: the log with more events, in memory alone. It reads one state throughout."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from ingest.errors import WaccError
from ingest.store import log
from ingest.store.folder import DataFolder
from ingest.store.transaction import Transaction
from ingest.translation import tr
from transforms.catalog import Method
from transforms.scenario import Scenario
from warehouse.build import todays
from warehouse.changes import checks, current
from warehouse.database import Database, Row
from warehouse.questions import availability, comparison, standing
from warehouse.questions.comparison import Moved, Rates
from warehouse.sealing import manifest
from warehouse.trials import items
from warehouse.trials.items import Item
from warehouse.trials.request import Request

_LATER_YEARS = 4
_LATER = (
    "SELECT method, application_year, wacc_after_tax, wacc_before_tax FROM rates WHERE status <> "
    "'provisional' UNION ALL SELECT method, application_year, wacc_after_tax, wacc_before_tax "
    "FROM outlook"
)


class Trial:
    """`base` is what the answer is set against: the sealed rates, or else today's. `start` is what
    the items are tried on: today's data or a past day's, with the settled years reopened if
    asked."""

    def __init__(self, folder: DataFolder, today: Database, request: Request) -> None:
        request.check()
        self.today, self.request = today, request
        availability.require_rate(today, request.method, request.year)
        _ = today.inputs  # without the data folder, this says so
        self._now = self._then = current.transaction_of(folder, today).trial()
        if request.as_of:
            self._then = self._now.trial(events=log.up_to(self._now.events, request.as_of))
        self._common = [items.RECOMPUTE] if request.recompute else []
        self.items = [*items.of_settings(today, request), *items.of_options(request)]
        from_files: list[Item] = []
        for kind, path in request.files:
            from_files += items.of_file(
                self._with(from_files), self._calculate(from_files), kind, path
            )
        # A file may have brought the debenture that is to be decided.
        decisions = items.of_decisions(self._calculate(from_files), request)
        self.items = [*from_files, *decisions, *self.items]

    def _with(self, chosen: Sequence[Item]) -> Transaction:
        transaction = self._then.trial()
        for item in (*self._common, *chosen):
            item.apply(transaction)
        return transaction

    def _calculate(
        self, chosen: Sequence[Item], transaction: Transaction | None = None
    ) -> Database:
        scenario = Scenario()
        for name, value in (
            pair for item in (*self._common, *chosen) for pair in item.scenario.items()
        ):
            held = getattr(scenario, name)
            scenario = replace(
                scenario, **{name: held + value if isinstance(held, tuple) else value}
            )
        inputs = todays.inputs(transaction or self._with(chosen))
        return self.today.calculate(replace(inputs, scenario=scenario))

    @cached_property
    def changed(self) -> Database:
        """With every item."""
        transaction = self._with(self.items)
        database = self._calculate(self.items, transaction)
        checks.periods(self._then, transaction, self.today, database)
        if self.request.as_of and not database.rate(self.request.method, self.request.year):
            raise WaccError(
                tr(
                    "At the end of {as_of}, this folder gave no rate for {year}.",
                    as_of=self.request.as_of,
                    year=self.request.year,
                )
            )
        return database

    @property
    def is_worked_out(self) -> bool:
        """Whether its day is from before the folder had a log."""
        return any(
            each.command == "migration" for each in self._now.events[len(self._then.events) :]
        )

    def rate(self, database: Database, chosen: Sequence[Item], method: Method) -> Row:
        """Raises `WaccError` where the data cannot give it."""
        needed = {name for item in (*self._common, *chosen) for name in item.measures}
        return availability.require_from_data(database, method, self.request.year, needed)

    def _rates(self, database: Database, chosen: Sequence[Item]) -> Rates:
        found = []
        for method in self.request.methods:
            with suppress(WaccError):
                found.append(self.rate(database, chosen, method))
        return comparison.keyed(found)

    @cached_property
    def base(self) -> Rates:
        wanted = {(self.request.year, each.name) for each in self.request.methods}
        return {
            k: row
            for k, row in comparison.keyed(standing.answers(self.today)).items()
            if k in wanted
        }

    @property
    def is_sealed(self) -> bool:
        return bool(
            self.base[self.request.year, self.request.method.name]["standing"] == standing.IN_FORCE
        )

    @cached_property
    def start(self) -> Rates:
        return self._rates(self._calculate([]), [])

    @cached_property
    def together(self) -> list[Moved]:
        return comparison.compare(self.base, self._rates(self.changed, self.items))

    def alone(self, item: Item) -> list[Moved]:
        with suppress(WaccError):
            database = self._calculate([item]) if self.items[1:] else self.changed
            return comparison.compare(self.start, self._rates(database, [item]))
        return comparison.compare(self.start, {})

    def _after_sealing(self, transaction: Transaction, database: Database) -> Rates:
        """Later years start from the seal, which is where most of a change reaches them."""
        year, methods = self.request.year, self.request.methods
        rates = [database.rate(method, year) for method in methods]
        if all(rate and rate["status"] != "provisional" for rate in rates):
            seal = manifest.unwritten(database.of_year(year), methods, year)
            sealed = todays.inputs(transaction.trial([seal]))
            database = database.calculate(sealed)
        return _later_rates(database, year)

    def later(self) -> list[Moved]:
        before = (
            _later_rates(self.today, self.request.year)
            if self.is_sealed
            else self._after_sealing(self._now, self.today)
        )
        return comparison.compare(before, self._after_sealing(self._with(self.items), self.changed))


def _later_rates(database: Database, year: int) -> Rates:
    rows = database.rows(_LATER)
    return comparison.keyed(
        row for row in rows if 0 < row["application_year"] - year <= _LATER_YEARS
    )
