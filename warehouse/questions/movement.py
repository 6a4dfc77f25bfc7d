"""What a command did to the rates: each year that moved, before and after."""

from collections.abc import Iterable

from ingest.translation import localised, tr
from transforms import schedule
from warehouse import output
from warehouse.database import Database
from warehouse.questions import comparison, entries


def _calculated(before: Database | None, after: Database) -> list[str]:
    every = comparison.compare(comparison.rates_of(before), comparison.rates_of(after))
    if not (moved := [each for each in every if not each.is_the_same]):
        return []
    query = "SELECT application_year, method, wacc_after_tax FROM official_rates"
    held = filter((before or after).rows(query).__contains__, after.rows(query))
    fixed = sorted({row["application_year"] for row in held} & {each.year for each in moved})
    note = tr("The rates in force for {fixed} stay as they are.", fixed=output.ranges(fixed))
    table = comparison.rates_table(moved, [tr("Before"), tr("After")], note if fixed else "")
    return [table, *(each.surprise(after) for each in moved if each.year == moved[0].year)]


def days(before: Database | None, after: Database) -> str:
    """The days whose rate in force has changed."""
    sides = [each.rows("FROM rates_in_force") for each in (before or after, after)]
    lines = [
        [
            output.word(row["segment"]),
            *(localised(str(row[end])) for end in ("valid_from", "valid_to")),
            *(comparison.printed(row[side] or ()) for side in ("before", "after")),
        ]
        for row in schedule.changed_days(*sides)
    ]
    header = [tr("Segment"), tr("From"), tr("To"), tr("Before"), tr("After")]
    title = tr("The rate in force changes on these days (after tax / before tax):")
    return f"{title}\n{output.Table(header, lines).text}" if lines else ""


def text(before: Database | None, after: Database, tables: Iterable[str] = ()) -> str:
    """`before` is None for a folder that gave no rates. With the findings about those tables."""
    remarks = (entries.remarks(after, table) for table in dict.fromkeys(tables))
    changed = days(before, after)
    calculated = _calculated(before, after) or [changed or tr("No rate moves.")]
    return "\n".join(filter(None, dict.fromkeys((*calculated, changed, *remarks))))
