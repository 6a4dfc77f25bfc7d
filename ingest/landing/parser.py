"""What landing needs of a source: a parser, and the checks that parsers share."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import pandas as pd

from ingest.errors import BadInput
from ingest.tables.text import decode
from ingest.translation import from_stored, joined, tr


@dataclass
class Parsed:
    dataset: str
    subject: str
    frame: pd.DataFrame
    vintage: date | None = None  # None: the last date in the frame
    notes: list[list[str]] = field(default_factory=list)
    listed_since: date | None = None  # prices only: the first trade under this ticker
    companions: dict[str, pd.DataFrame] = field(default_factory=dict)  # the file's other datasets
    is_cumulative: bool = True  # a download has all that the one before had


def plain_note(kind: str, detail: Any) -> str:
    return joined(": ", [tr(kind), from_stored(detail)])


@dataclass(frozen=True)
class Parser:
    name: str  # the source's
    parse: Callable[[bytes, str], Parsed]  # the content, and the subject that the name gives
    # For layouts that do not say what they hold: the subject, from the file's name and content.
    subject_from_name: Callable[[str, bytes], str] = lambda name, content: ""
    # Notes are stored as the parser wrote them. This words one for the person who added the file.
    explain_note: Callable[[str, Any], str] = field(default=plain_note, kw_only=True)


def is_html(content: bytes) -> bool:
    opening = rb"(\xef\xbb\xbf)?\s*<(!|\?xml|html|head|body|script|meta|div)"
    return bool(re.match(opening, content[:999], re.IGNORECASE))


def is_json(content: bytes) -> bool:
    return content[:64].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith((b"{", b"["))


@contextmanager
def json_reply(content: bytes) -> Iterator[Any]:
    """Yield the parsed document; a missing or mistyped field becomes a `BadInput`."""
    try:
        document = json.loads(decode(content))
    except (ValueError, RecursionError) as error:
        raise BadInput(tr("it is not whole, valid JSON ({error})", error=error)) from error
    try:
        yield document
    except KeyError as error:
        raise BadInput(
            tr("the JSON layout has changed: there is no field {error}", error=error)
        ) from error
    except (TypeError, ValueError, IndexError, AttributeError, ArithmeticError, OSError) as error:
        raise BadInput(tr("the JSON layout has changed: {error}", error=error)) from error


def check_range(frame: pd.DataFrame, column: str, low: float, high: float, unit: str) -> None:
    wrong = frame[frame[column].notna() & ~frame[column].between(low, high)]
    if len(wrong):
        first = wrong.iloc[0]
        raise BadInput(
            tr(
                "{date}, {column}: {first:g} is implausible {unit}",
                date=first["date"],
                column=column,
                first=first[column],
                unit=unit,
            )
        )


def check_not_fractions(rates: "pd.Series[float]", header: str) -> None:
    """`rates` were read as percent. Fractions there would come out a hundred times too small."""
    if rates.notna().any() and 0 < rates.abs().quantile(0.75) < 0.002:
        raise BadInput(
            tr(
                "column {header}: the rates look like fractions, but percent is expected",
                header=header,
            )
        )
