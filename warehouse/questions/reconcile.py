"""Every published figure beside ours."""

from collections.abc import Sequence
from itertools import groupby

from ingest.errors import unknown
from ingest.translation import tr
from transforms import catalog, citations
from transforms.catalog import Method
from warehouse import output
from warehouse.database import Database, Row
from warehouse.output import Answer
from warehouse.questions import comparison

_RECOMPUTED = tr(
    "A settled figure never counts as ours: application years here have all five reference years "
    "recomputed, so they differ from those of `wacc show`."
)


def _block(title: str, rows: list[Row]) -> str:
    notes = list(dict.fromkeys(row["note"] for row in rows))
    changes = (
        comparison.Change(
            row["parameter"],
            row["published"],
            row["computed"],
            row["contribution"],
            f"[{notes.index(row['note']) + 1}]",
        )
        for row in rows
    )
    table = comparison.table([tr("Published"), tr("Ours")], changes)
    legend = "\n".join(
        f"  [{number}] {citations.readable(note)}" for number, note in enumerate(notes, 1)
    )
    return f"{title}\n{table}\n{legend}"


def reconcile(database: Database, method: Method | None, years: Sequence[int] = ()) -> Answer:
    rows = database.rows(
        "FROM reconciliation WHERE method = coalesce(?, method)", method and method.name
    )
    known = sorted({row["year"] for row in rows})
    if years and not set(years) & set(known):
        raise unknown(tr("year with published figures"), ", ".join(map(str, years)), known)
    rows = [row for row in rows if not years or row["year"] in years]
    blocks = [
        _block(
            tr(
                "{heading}, {basis} year {year}",
                heading=catalog.method_named(name).heading,
                basis=output.word(basis),
                year=year,
            ),
            list(group),
        )
        for (name, basis, year), group in groupby(
            rows, key=lambda row: (row["method"], row["basis"], row["year"])
        )
    ]
    shown = [catalog.methods()[name] for name in dict.fromkeys(row["method"] for row in rows)]
    caveats = [_RECOMPUTED] if any(each.is_rolling for each in shown) else []
    caveats += [f"{each.heading}: {each.caveat}" for each in shown if each.base]
    return Answer(rows, "\n\n".join([*blocks, output.bullets(caveats)]).rstrip(), caveats=caveats)
