"""Failures that the user can act on. They are shown as a message, never as a traceback."""

from collections.abc import Iterable

from ingest.speech import PORTUGUESE, joined, told_in, tr
from ingest.words import word


class WaccError(Exception):
    """Something that was asked for could not be done."""

    @property
    def pt(self) -> str:
        """The message in Portuguese, as the worksheet gives it in either language."""
        return told_in(PORTUGUESE, self)


class UsageError(WaccError):
    """The call itself is wrong."""


class BadInput(WaccError):
    """A file's content is unusable. Whoever knows the file's name adds it to the message."""


class BadRow(BadInput):
    """A row that can be read, but not believed."""

    def __init__(self, place: str, cause: str) -> None:
        super().__init__(tr("{place}: {cause}", place=place, cause=cause))
        self.cause = cause


class WrongHeader(BadInput):
    """It lacks a column."""


class SourcesFailed(WaccError):
    """Some sources did not serve. The record of the attempts says which, and why."""


def unknown(kind: str, name: object, valid: Iterable[object]) -> UsageError:
    listed = joined(", ", valid) or tr("none")
    return UsageError(
        tr("unknown {kind} '{name}'. Valid: {listed}", kind=word(kind), name=name, listed=listed)
    )
