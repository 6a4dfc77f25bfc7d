"""Application years as people type them, on the command line and in Prefect's page."""

import re

from ingest.errors import UsageError
from ingest.translation import tr

_LONGEST_RANGE = 100


def one(text: str) -> int:
    if not re.fullmatch(r"[0-9]{4}", text):
        raise UsageError(tr("'{text}' is not a year such as 2026", text=text))
    return int(text)


def in_range(text: str) -> list[int]:
    """Of 2026, or of 2019-2021."""
    first, dash, last = (part.strip() for part in text.partition("-"))
    years = list(range(one(first), one(last if dash else first) + 1))
    if not 0 < len(years) <= _LONGEST_RANGE:
        raise UsageError(tr("'{text}' is not a range such as 2018-2026", text=text))
    return years
