"""What differs between two sets of inputs of one year, and what each difference is worth alone."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from ingest.analyst import deliveries
from ingest.errors import WaccError
from ingest.store.analyst_tables import TABLES
from ingest.store.state import Change
from transforms.catalog import Method
from transforms.finding_texts import both_effects
from transforms.formatting import PORTUGUESE
from transforms.inputs import File, Inputs
from warehouse.database import Database, Row
from warehouse.output import Entry, Table
from warehouse.questions import comparison
from warehouse.report import entered
from warehouse.report import terms as pt

# Each input that comes from publishers, with its name in Portuguese and its datasets.
_SERIES = {
    "ntnb": ("Cotações da NTN-B", ["ntnb"]),
    "fred": ("Taxas do Tesouro dos Estados Unidos", ["fred"]),
    "prices": ("Cotações das ações", ["prices"]),
    "leverage": ("Demonstrações das empresas", ["sec_facts"]),
    "debentures": ("Cadastro de debêntures", ["register", "cvm_series", "cvm_offerings"]),
    "concession_holders": ("Relação das transmissoras", ["concession_holders"]),
    "curves": ("Curvas de juros", ["b3_curves"]),
    "workbook": ("Planilha da ANEEL", ["workbook_figures"]),
}
_NO_FIGURE = ("justifications", "confirmations", "periods", "acts")
_NO_VALUE = ("reason", "note", "private_note")


class Cause(NamedTuple):
    name: str  # an input, or an analyst's table
    label: str  # in Portuguese
    counts: dict[str, int]  # of the rows that are new, removed and changed
    inputs: Inputs  # the earlier ones, with this difference alone

    def rate(self, before: Database, method: Method, year: int) -> Row | None:
        with suppress(WaccError):
            return before.calculate(self.inputs).rate(method, year)
        return None


def _rows(database: Database, method: Method, year: int) -> dict[str, dict[str, str | None]]:
    found: dict[str, dict[str, str | None]] = {}
    for row in database.ask("input_rows", method=method.name, year=year - 1):
        found.setdefault(row["input"], {})[row["key"]] = row["value"]
    return found


def _differs(old: str | None, new: str | None) -> bool:
    try:
        return abs(float(str(old)) - float(str(new))) > comparison.SAME
    except ValueError:
        return old != new


def _of_series(before: Database, after: Database, method: Method, year: int) -> Iterator[Cause]:
    old, new = (_rows(each, method, year) for each in (before, after))
    used = [{f["snapshot_id"] for f in each.files_used(method, year)} for each in (before, after)]

    def counts(name: str) -> dict[str, int]:
        was, now = old.get(name, {}), new.get(name, {})
        changed = sum(_differs(was[key], now[key]) for key in was.keys() & now.keys())
        return {
            "new": len(now.keys() - was.keys()),
            "removed": len(was.keys() - now.keys()),
            "changed": changed,
        }

    for name, (label, datasets) in _SERIES.items():
        own: list[list[File]] = [
            [f for f in each.inputs.files if f.snapshot.dataset in datasets]
            for each in (before, after)
        ]
        # A publication holds only the files that it used, so with the same files nothing has
        # changed.
        ids = [
            {file.id for file, _ in files} & of_side
            for files, of_side in zip(own, used, strict=True)
        ]
        if ids[0] != ids[1] and any(counts(name).values()):
            others = [each for each in before.inputs.files if each.snapshot.dataset not in datasets]
            yield Cause(name, label, counts(name), replace(before.inputs, files=[*others, *own[1]]))
    if any(counts("sealed_figures").values()):
        inputs = replace(before.inputs, seals=after.inputs.seals)
        yield Cause(
            "sealed_figures", "Valores dos despachos anteriores", counts("sealed_figures"), inputs
        )


def _changes_a_value(change: Change) -> bool:
    old, new = ({k: v for k, v in (row or {}).items() if k not in _NO_VALUE} for row in change[1:])
    return old != new


def _of_tables(before: Inputs, after: Inputs) -> Iterator[Cause]:
    tables = (name for name in TABLES if name not in _NO_FIGURE)
    changes = (c for n in tables for c in deliveries.differences(n, before.rows(n), after.rows(n)))
    for label, _, own in entered.grouped([*filter(_changes_a_value, changes)]):
        new, removed = (
            sum(row is None for row in rows) for rows in zip(*(c[1:] for c in own), strict=True)
        )
        counts = {"new": new, "removed": removed, "changed": len(own) - new - removed}
        yield Cause(own[0].table, label, counts, before.with_changes(own))


def between(before: Database, after: Database, method: Method, year: int) -> Iterator[Cause]:
    yield from _of_series(before, after, method, year)
    yield from _of_tables(before.inputs, after.inputs)
    old, new = (
        {each.name: each.definition for each in side.inputs.methods} for side in (before, after)
    )
    if any(old[name] != new[name] for name in old.keys() & new.keys()):
        yield Cause(
            "method",
            "Dados citados da metodologia",
            {},
            replace(before.inputs, methods=after.inputs.methods),
        )


def granted(before: Database, after: Database, methods: list[Method], year: int) -> Table:
    """What a rectification changed, for its technical note."""

    def moves(changed: Database) -> Iterator[str]:
        for method in methods:
            effect = comparison.move(before, changed, method, year)
            yield "só em conjunto" if effect is None else both_effects(PORTUGUESE, effect, effect)

    # Distribution's inputs include those of transmission.
    found = between(before, after, methods[-1], year)
    rows: list[Sequence[str | Entry]] = [
        [cause.label, *moves(before.calculate(cause.inputs))] for cause in found
    ]
    if rows[1:]:
        rows.append([Entry(text, strong=True) for text in ("Em conjunto", *moves(after))])
    return Table(["Item", *map(pt.segment, methods)], rows, range(1, len(methods) + 1))
