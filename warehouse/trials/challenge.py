"""The answer to a challenge: each item's effect alone, and the effect of all together."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from ingest.errors import UsageError, WaccError
from ingest.speech import tr
from ingest.store.folder import DataFolder
from transforms.scenario import Scenario
from warehouse.database import Database, Row
from warehouse.questions import whatif
from warehouse.trials import copies, items, trial
from warehouse.trials.items import Item
from warehouse.trials.request import Request

Rates = dict[str, Row]  # by method; a method with no rate is left out
_LATER_YEARS = 4
_LATER = (
    "SELECT method, application_year, wacc_after_tax FROM rates WHERE status <> 'provisional' "
    "UNION ALL SELECT method, application_year, wacc_after_tax FROM outlook"
)


class Challenge(NamedTuple):
    request: Request
    base: Rates  # the sealed rates, or else today's
    today: Rates
    seal: str | None
    official: dict[str, Row | None]
    alone: list[tuple[Item, Rates]]
    together: Rates
    later: dict[int, dict[str, float]]  # the effect of all together, by year and method


def _rates(base: Database, changed: Database, request: Request, scenario: Scenario) -> Rates:
    found = {}
    for method in request.methods:
        with suppress(WaccError):
            # A code is of one segment's sample, and has been checked there.
            own = replace(scenario, excluded=())
            found[method.name] = whatif.rate_under(base, changed, method, request.year, own)
    return found


def _later(database: Database, year: int) -> dict[tuple[int, str], float]:
    rows = (r for r in database.rows(_LATER) if 0 < r["application_year"] - year <= _LATER_YEARS)
    return {(row["application_year"], row["method"]): row["wacc_after_tax"] for row in rows}


def _alone(folder: DataFolder, base: Database, request: Request, item: Item) -> Rates:
    with copies.copy_of(folder) as copy, suppress(WaccError):
        item.apply(copy)
        with trial.calculated(copy, request, item.scenario) as changed:
            return _rates(base, changed, request, item.scenario)
    return {}


def weighed(folder: DataFolder, database: Database, request: Request) -> Challenge:
    year, methods = request.year, request.methods
    if not request.method.is_rolling:
        raise UsageError(
            tr("{name} is one past determination, and has no document.", name=request.method.name)
        )
    with copies.copy_of(folder) as copy:
        copies.reopen(copy, year)
        with trial.calculated(copy, request, Scenario()) as unchanged:
            today, before = (
                _rates(database, unchanged, request, Scenario()),
                _later(unchanged, year),
            )
    with copies.copy_of(folder) as copy:
        asked = items.put_into(copy, database, request)
        asked += items.of_scenario(request.scenario, items.members(database))
        copies.reopen(copy, year)
        with trial.calculated(copy, request, request.scenario) as changed:
            together, after = (
                _rates(database, changed, request, request.scenario),
                _later(changed, year),
            )
    alone = [
        (item, _alone(folder, database, request, item) if asked[1:] else together) for item in asked
    ]
    later: dict[int, dict[str, float]] = {}
    for later_year, name in sorted(before.keys() & after.keys()):
        later.setdefault(later_year, {})[name] = after[later_year, name] - before[later_year, name]
    sealed = {
        m.name: rate for m in methods if (rate := trial.sealed_rate(folder, database, m, year))
    }
    official = {method.name: database.official(method, year) for method in methods}
    seal = (official[request.method.name] or {}).get("seal")
    return Challenge(request, today | sealed, today, seal, official, alone, together, later)
