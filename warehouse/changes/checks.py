"""What a new row of the analyst's must pass, beyond what its own file can show."""

from collections.abc import Callable
from dataclasses import fields
from itertools import pairwise
from typing import TYPE_CHECKING

from ingest.analyst import deliveries
from ingest.errors import BadInput, UsageError, about
from ingest.store.state import Change
from ingest.store.transaction import Transaction
from ingest.translation import tr
from transforms import catalog, rules
from transforms.scenario import FieldError, Override
from warehouse.changes.known_names import KnownNames
from warehouse.database import Database, Row

if TYPE_CHECKING:
    from ingest.analyst.intake import TableFile

Periods = dict[tuple[str, int], Row]  # by segment and year


def override(row: Row) -> None:
    """Raises `FieldError`."""
    Override(*(row[each.name] for each in fields(Override))).check()


VALUE_CHECKS: dict[str, Callable[[Row], None]] = {"overrides": override, "rules": rules.check}


def values(file: "TableFile") -> None:
    for key, row in file.rows.items() if file.table in VALUE_CHECKS else ():
        try:
            VALUE_CHECKS[file.table](row)
        except FieldError as error:
            raise BadInput(
                tr(
                    "{place}: row {row}, column {column}: {error}",
                    place=file.path,
                    row=file.row_number(key),
                    column=error.column,
                    error=error,
                )
            ) from None


def rows(database: Database, file: "TableFile", changes: list[Change]) -> None:
    """`database` is of the data folder without them."""
    values(file)
    known = KnownNames(database)
    with about(file.path):
        try:
            for row in filter(None, (change.after for change in changes)):
                known.check(file.table, row)
        except UsageError as error:
            raise BadInput(str(error)) from None


def _periods(database: Database) -> Periods:
    return {(r["segment"], r["application_year"]): r for r in database.rows("FROM segment_periods")}


def _days(period: Row) -> tuple[str, str]:
    return str(period["valid_from"]), str(period["valid_to"])


def _fixed(year: int, period: Row) -> str:
    first, last = _days(period)
    return tr(
        "{year} is in force from {first} to {last}, by its seal or its act. To change that, record "
        "the signed act with `wacc add acts`, or run `wacc dispatch {year} --rectify REASON "
        "--period FIRST LAST`",
        year=year,
        first=first,
        last=last,
    )


def _faults(periods: Periods) -> set[str]:
    found = set()
    for (_, year), period in periods.items():
        if period["valid_from"] > period["valid_to"]:
            first, last = _days(period)
            found.add(
                tr("{year} would run from {first} to {last}", year=year, first=first, last=last)
            )
    for earlier, later in pairwise(periods.values()):
        year = later["application_year"]
        are_neighbours = (earlier["segment"], earlier["application_year"] + 1) == (
            later["segment"],
            year,
        )
        if are_neighbours and (later["valid_from"] - earlier["valid_to"]).days != 1:
            found.add(
                tr(
                    "{year} would start on {first}, and the year before it end on {last}. Each "
                    "starts on the day after the other ends, and a sealed period changes only by "
                    "a rectification or by the signed act",
                    year=year,
                    first=later["valid_from"],
                    last=earlier["valid_to"],
                )
            )
    return found


def periods(start: Transaction, end: Transaction, before: Database, after: Database) -> None:
    """Of the changes to the table of periods between those two, whose tables follow."""
    if start.state.table("periods").version == end.state.table("periods").version:
        return
    changes = deliveries.differences(
        "periods", *(deliveries.current(t, "periods") for t in (start, end))
    )
    old, new = _periods(before), _periods(after)
    sealed = before.column("SELECT application_year FROM seals_in_force")
    meant = {row["year"]: _days(row) for each in changes if (row := each.after)}
    faults = [
        _fixed(year, old[segment, year])
        for (segment, year), period in new.items()
        if (segment, year) in old
        and (
            meant.get(year, _days(period)) != _days(period)
            or (year in sealed and _days(old[segment, year]) != _days(period))
        )
    ]
    for fault in faults or sorted(_faults(new) - _faults(old)):
        raise BadInput(tr("These periods are refused: {fault}.", fault=fault))


def _fixed_until(database: Database) -> tuple[int, int]:
    """The last application year that is sealed, and the last that no rectification can reach."""
    shipped = catalog.method_named(catalog.DEFAULT_METHOD).last_decided_year + 1
    years = sorted({*database.column("SELECT application_year FROM seals_in_force")})
    return max([shipped, *years]), max([shipped, *years[:-1]])


def revisions(start: Transaction, end: Transaction, before: Database) -> None:
    """Of the changes to the table rules between those two. A rate in force never moves."""
    if start.state.table("rules").version == end.state.table("rules").version:
        return
    old, new = (deliveries.current(each, "rules") for each in (start, end))
    rules.check_together(new.values())
    last_sealed, last_closed = _fixed_until(before)
    for change in deliveries.differences("rules", old, new):
        year = change.row["first_application_year"]
        was, now = (
            row and (rules.value_of(row), row["restates"]) for row in (change.before, change.after)
        )
        if was != now and year <= (last_closed if change.after else last_sealed):
            raise BadInput(
                tr(
                    "The rule {rule} cannot be entered, changed or taken out for {year}, because "
                    "that rate is fixed. Give it a new row from {next} on. To see what it would "
                    "have given, use `wacc whatif FIRST-LAST --proposal FILE`.",
                    rule=change.row["rule"],
                    year=year,
                    next=last_sealed + 1,
                )
            )
