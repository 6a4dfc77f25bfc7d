"""One bad record costs one record, and the rest of a publisher's file is kept.

Many bad records mean that the layout has changed, and then the file is refused.
"""

from collections.abc import Callable, Sequence
from typing import TypeVar

from ingest.errors import BadInput
from ingest.tables import edition
from ingest.tables.text import first_few
from ingest.translation import tr

Record = TypeVar("Record")
Read = TypeVar("Read")
NOTE = tr("records not read")
# What a missing field, or a value of another type, raises.
FAULTS = (BadInput, KeyError, TypeError, ValueError, AttributeError)
_LARGEST_SHARE, _MANY, _MOST_TOLD = 0.002, 100, 3


def are_strays(bad: int, total: int) -> bool:
    is_one_of_many = bad == 1 and total >= _MANY and edition.at_least(5)
    return is_one_of_many or (edition.at_least(4) and bad <= _LARGEST_SHARE * total)


def note(causes: Sequence[str]) -> list[list[str]]:
    """The notes for the file's snapshot: one, or none."""
    return [[NOTE, first_few(causes, _MOST_TOLD, "; ", "; ")]] if causes else []


def cause_of(error: Exception) -> str:
    return tr("it has no field {error}", error=error) if isinstance(error, KeyError) else str(error)


def each_read(
    records: Sequence[Record], read: Callable[[Record], Read]
) -> tuple[list[Read], list[list[str]]]:
    """The records that can be read, and a note on the others."""
    rows, faults = [], []
    for number, record in enumerate(records, 1):
        try:
            rows.append(read(record))
        except FAULTS as error:
            faults.append((number, error))
    if faults and not are_strays(len(faults), len(records)):
        raise faults[0][1]
    return rows, note(
        [
            tr("record {number}: {error}", number=number, error=cause_of(error))
            for number, error in faults
        ]
    )


def note_lacking(what: str, days: Sequence[object]) -> list[list[str]]:
    """The note on rows that are left out because they have no value."""
    if not days or not edition.at_least(5):
        return []
    newest_first = sorted(set(map(str, days)), reverse=True)
    detail = tr("no {what} on {days}", what=what, days=first_few(newest_first, _MOST_TOLD))
    return [[tr("rows without a value"), detail]]
