"""A run's short page in Prefect, in Markdown: the sources, the rates, and what blocks."""

import re
from collections.abc import Sequence
from contextlib import suppress

from ingest.errors import WaccError
from ingest.store.folder import DataFolder
from ingest.translation import tr
from transforms import catalog
from transforms.catalog import RATES
from warehouse import output
from warehouse.changes import current
from warehouse.database import Database
from warehouse.questions.left import Left


def _as_text(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|#!])", r"\\\1", " ".join(text.split()))


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(_as_text, line))} |" for line in lines)


def _rates(database: Database, year: int | None) -> list[str]:
    whole = "SELECT max(application_year) FROM rates WHERE status <> 'provisional'"
    year = year or database.column(whole)[0]
    rows = []
    for method in catalog.dispatch_methods(year):
        rate = database.rate(method, year) or {}
        printed = (output.figure(n, rate.get(n)) for n in RATES)
        rows.append(
            [method.title_word, *printed, output.word(rate["status"]) if rate else tr("no rate")]
        )
    return [
        tr("## Calculated rates for {year}", year=year),
        _table([tr("Segment"), tr("After tax"), tr("Before tax"), tr("Status")], rows),
        tr("## What blocks the dispatch"),
        "\n".join(f"- {_as_text(line)}" for line in Left(database, year).lines) or tr("Nothing."),
    ]


def markdown(folder: DataFolder, lines: list[dict[str, str]], year: int | None = None) -> str:
    parts = []
    if lines:
        rows = [
            [
                line["source"],
                output.word(line["state"]),
                ". ".join(filter(None, (line["detail"], line["advice"]))),
            ]
            for line in lines
        ]
        parts += ["## Sources", _table([tr("Source"), tr("State"), tr("Detail")], rows)]
    with suppress(WaccError), current.opened(folder, lambda _: None) as database:
        parts += _rates(database, year)
    return "\n\n".join(parts)
