"""Which edition of the readers is at work.

A file is always read again as it was read when it was accepted, so that a stricter check drops
nothing that a folder holds, and a better reading changes no sealed rate.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

CURRENT = 5
_in_use = ContextVar("reader", default=CURRENT)


def at_least(edition: int) -> bool:
    return _in_use.get() >= edition


@contextmanager
def reading_as(edition: int) -> Iterator[None]:
    token = _in_use.set(edition)
    try:
        yield
    finally:
        _in_use.reset(token)
