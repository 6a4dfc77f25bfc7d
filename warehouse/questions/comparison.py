"""Two results side by side: behind `whatif`, `diff`, `reconcile` and the change in `explain`."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ingest.speech import tr
from transforms import catalog, engine, models
from warehouse import output
from warehouse.database import Row, scratch


class Change(NamedTuple):
    name: str
    before: float | None
    after: float | None
    effect: float | None = None  # its part in the change of the rate
    note: str = ""


def of_figures(before: Row, after: Row) -> list[Change]:
    names = (name for name in catalog.figures() if before.get(name) is not None)
    return [Change(name, before[name], after[name]) for name in names]


def of_components(before: Row, after: Row, components: Sequence[str]) -> list[Change]:
    old, new = ({name: rate[name] for name in components} for rate in (before, after))
    with scratch() as database:
        database.connection.execute(models.script("formulas"))
        (effects,) = engine.attribute(database.connection, [(old, new)])
    return [Change(name, old[name], new[name], effects[name]) for name in components]


def table(
    labels: Sequence[str],
    changes: Iterable[Change],
    facts: Mapping[str, Sequence[str]] | None = None,
    places: int = 4,
) -> str:
    """`facts` are what each side says in words. A column with nothing in it is left out."""
    lines, effects = [], []
    for name, before, after, effect, note in changes:
        both = (output.figure(name, value, places) for value in (before, after))
        moved = None if before is None or after is None else after - before
        lines.append(
            [
                catalog.label(name),
                *both,
                output.difference(name, moved),
                output.basis_points(effect),
                note,
            ]
        )
        effects += [effect] if effect is not None else []
    if effects:
        lines.append([output.word("total"), "", "", "", output.basis_points(sum(effects)), ""])
    lines += [[name, *both, "", "", ""] for name, both in (facts or {}).items()]
    header = ["", *labels, tr("Change"), tr("Effect"), tr("Note")]
    shown = [n for n in range(len(header)) if n < 3 or any(line[n] for line in lines)]
    return output.Table(
        [header[n] for n in shown], ([line[n] for n in shown] for line in lines)
    ).text
