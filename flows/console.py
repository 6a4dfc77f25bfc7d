"""Results go to stdout; progress, warnings and errors go to stderr."""

import sys
from collections.abc import Iterable


def progress(message: str) -> None:
    sys.stderr.write(f"{message}\n")  # one write, so that concurrent tasks never mix their lines
    sys.stderr.flush()


def source_lines(outcomes: Iterable[dict[str, str]]) -> str:
    return "\n".join(
        f"{row['source']:<10} {row['state']:<10} {row['detail']}"
        + (f". {row['advice']}" if row["advice"] else "")
        for row in outcomes
    )
