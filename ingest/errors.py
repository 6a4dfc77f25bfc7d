"""Failures that the user can act on. They are shown as a message, never as a traceback."""

from collections.abc import Iterable


class WaccError(Exception):
    """Something that was asked for could not be done.

    `pt` is the same message in Portuguese, for the errors that the worksheet can meet.
    """

    def __init__(self, *message: object, pt: str = "") -> None:
        super().__init__(*message)
        self.pt = pt or str(self)


class UsageError(WaccError):
    """The call itself is wrong."""


class BadInput(WaccError):
    """A file's content is unusable. Whoever knows the file's name adds it to the message."""


class WrongHeader(BadInput):
    """It lacks a column."""


class SourcesFailed(WaccError):
    """Some sources did not serve. The record of the attempts says which, and why."""


def unknown(kind: str, name: object, valid: Iterable[object]) -> UsageError:
    return UsageError(f"unknown {kind} '{name}'. Valid: {', '.join(map(str, valid)) or 'none'}")
