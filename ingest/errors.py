"""Failures that the user can act on. They are shown as a message, never as a traceback."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

from ingest.code_names import word
from ingest.translation import PORTUGUESE, joined, told_in, tr

# A longer list, such as the register's thousands of debentures, would bury the error.
_MOST_LISTED = 150
_NEAREST_LISTED = 8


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
    choices = list(valid)
    by_upper_case = {str(each).upper(): each for each in choices}
    if len(choices) > _MOST_LISTED:
        nearest = get_close_matches(str(name).upper(), by_upper_case, _NEAREST_LISTED, cutoff=0)
        return UsageError(
            tr(
                "unknown {kind} '{name}'. The nearest of the {count} valid names are: {listed}",
                kind=word(kind),
                name=name,
                count=len(choices),
                listed=joined(", ", [by_upper_case[each] for each in nearest]),
            )
        )
    listed = joined(", ", choices) or tr("none")
    if len(choices) > _NEAREST_LISTED and (
        near := get_close_matches(str(name).upper(), by_upper_case)
    ):
        listed += tr(
            ". The nearest: {listed}", listed=", ".join(str(by_upper_case[n]) for n in near)
        )
    return UsageError(
        tr("unknown {kind} '{name}'. Valid: {listed}", kind=word(kind), name=name, listed=listed)
    )


@contextmanager
def about(path: object) -> Iterator[None]:
    """Puts a file's name before whatever is wrong with its content."""
    try:
        yield
    except BadInput as error:
        raise BadInput(tr("{path}: {error}", path=path, error=error)) from None
