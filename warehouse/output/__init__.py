"""Figures as text. Beside this: a table, a question's answer, and an answer as a file."""

import textwrap
from collections.abc import Iterable, Sequence

from ingest.code_names import word as word
from ingest.translation import rounded as rounded
from transforms import catalog
from transforms.formatting import Language, spoken
from warehouse.output.answer import Answer as Answer
from warehouse.output.table import Block as Block
from warehouse.output.table import Entry as Entry
from warehouse.output.table import Table as Table

WIDTH = 100


def bullets(items: Iterable[str]) -> str:
    return "\n".join(
        textwrap.fill(
            f"{item}",
            WIDTH,
            initial_indent="  - ",
            subsequent_indent="    ",
            break_on_hyphens=False,
        )
        for item in items
    )


def ranges(numbers: Sequence[int]) -> str:
    """1, 2, 3 and 5 are 1-3,5."""
    starts = [n for n in numbers if n - 1 not in numbers]
    ends = [n for n in numbers if n + 1 not in numbers]
    return ",".join(str(a) if a == b else f"{a}-{b}" for a, b in zip(starts, ends, strict=True))


def unit_of(parameter: str) -> str:
    figure = catalog.figures().get(parameter.partition("[")[0])
    return figure.unit if figure else "number"


def figure(
    parameter: str, value: float | None, places: int = 2, language: Language | None = None
) -> str:
    """A rate in percent with `places` decimals; a beta with two more."""
    styles = {"fraction": f".{places}%", "count": ".0f"}
    style = styles.get(unit_of(parameter), f".{places + 2}f")
    return "" if value is None else (language or spoken()).number(value, style)


def basis_points(value: float | None, places: int = 1) -> str:
    return "" if value is None else spoken().basis_points(value, places)


def difference(parameter: str, value: float | None) -> str:
    unit = unit_of(parameter)
    if value is None or unit == "fraction":
        return basis_points(value)
    return spoken().number(value, "+.0f" if unit == "count" else "+.4f")
