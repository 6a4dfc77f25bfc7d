"""Results go to stdout; progress, warnings and errors go to stderr.

On a terminal, a step has a bar while it lasts. Elsewhere, all that it says is plain lines.
"""

import io
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

from ingest.code_names import word
from ingest.download import advice
from ingest.translation import tr

if TYPE_CHECKING:
    from rich.progress import Progress

_lock = threading.Lock()
_shown: "list[Progress]" = []  # the one display, while any step lasts
# Without a terminal, a long count says where it is once in so many.
_PLAIN_EVERY = 20


class Step(NamedTuple):
    say: Callable[[str], None]
    measure: Callable[[int, int], None]  # done, and the total or 0


def set_encoding() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def _new_bars() -> "Progress":
    from rich import progress as bars  # late: most commands draw none
    from rich.console import Console
    from rich.table import Column

    return bars.Progress(
        bars.SpinnerColumn("line"),
        bars.TextColumn("{task.description}", markup=False, table_column=Column(max_width=60)),
        bars.BarColumn(20),
        bars.TaskProgressColumn(),
        bars.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )


def progress(message: str) -> None:
    with _lock:  # concurrent tasks never mix their lines, nor print as the bars come or go
        sys.stderr.write(f"{message}\n")
        sys.stderr.flush()


@contextmanager
def step(title: str) -> Iterator[Step]:
    if not sys.stderr.isatty():

        def count(done: int, total: int) -> None:
            if _PLAIN_EVERY < total < 10_000 and done < total and done % _PLAIN_EVERY == 0:
                progress(tr("{title}: {done} of {total}", title=title, done=done, total=total))

        yield Step(progress, count)
        return
    with _lock:
        if not _shown:
            _shown.append(_new_bars())
            _shown[0].start()
        bars = _shown[0]
        task = bars.add_task(title, total=None)
    try:
        yield Step(
            lambda text: bars.update(task, description=text),
            lambda done, total: bars.update(task, completed=done, total=total or None),
        )
    finally:
        with _lock:
            bars.remove_task(task)
            if not bars.tasks:
                _shown.pop().stop()


def source_lines(outcomes: Iterable[dict[str, str]]) -> str:
    """A line for each source. Advice about the network is given in full only once."""
    first_given_for: dict[str, str] = {}
    lines = []
    for row in outcomes:
        remedy = row["advice"]
        for shared in advice.FOR_EVERY_SOURCE:
            if shared not in remedy:
                continue
            if shared in first_given_for:
                remedy = remedy.replace(
                    shared,
                    tr("See {first_given_for}, above.", first_given_for=first_given_for[shared]),
                )
            else:
                first_given_for[shared] = row["source"]
        line = f"{row['source']:<10} {word(row['state']):<10} {row['detail']}"
        lines.append(f"{line}. {remedy}" if remedy else line)
    return "\n".join(lines)
