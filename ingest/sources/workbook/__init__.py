"""ANEEL's workbook, the annex to each year's dispatch: Anexo_Memoria_de_Calculo_WACC_YYYY.xlsx.

It is saved by hand from ANEEL's library, since no stable address is known. No label is trusted:
sheets are found by name, values by position, and arithmetic confirms the layout. Yearly figures and
listed yields are fractions; the debentures' terms and the Treasury yield are percent.
"""

import re
from collections.abc import Callable
from datetime import date
from typing import Any

import pandas as pd

from ingest.code_names import word
from ingest.download.session import Source
from ingest.errors import BadInput
from ingest.landing.parser import Parsed, plain_note
from ingest.sources.workbook import figures, lists, series
from ingest.sources.workbook.parts import CELL, EMPTY_YEAR, Parts
from ingest.store.datasets import DATASETS
from ingest.tables import edition
from ingest.tables.grid import Grid
from ingest.tables.sheets import workbook_sheets
from ingest.tables.text import first_few, fold
from ingest.translation import ENGLISH, from_stored, joined, told_in, tr

_SHEETS = (
    "WACC Histórico",
    "WACC para aplicação",
    "Debentures",
    "Custo de Emissao",
    "NTN-B",
    "PRM",
)
_SKIPPED = "part left"
_CELLS, _EMPTY_YEAR = tr("cells not read"), tr("year not filled")
_MOST_CELLS_NAMED = 5


def _key(name: str) -> str:
    return fold(name).replace(" ", "")


def _loose_key(name: str) -> str:
    """The same for a name in the plural, or with other small words."""
    words = re.sub(r"\b(de|da|do|das|dos|para)\b", " ", fold(name)).split()
    return "".join(word.removesuffix("s") for word in words).replace("oe", "ao")


def _grids(content: bytes) -> tuple[list[Grid], list[str]]:
    """One for each sheet that is read, in the order of their names above, and all sheets' names."""
    keys = (_key, _loose_key) if edition.at_least(5) else (_key,)
    titles: list[str] = []

    def is_wanted(title: str) -> bool:
        titles.append(title.strip())
        return any(key(title) == key(name) for key in keys for name in _SHEETS)

    sheets = [Grid(each.name or "", each.rows) for each in workbook_sheets(content, is_wanted)]

    def named(name: str) -> Grid | None:
        for key in keys:
            found = [each for each in sheets if key(each.name) == key(name)]
            if len(found) > 1:
                first, twin = found[0].name, found[1].name
                raise BadInput(
                    tr(
                        "the sheets '{first}' and '{twin}' have one name; keep one",
                        first=first,
                        twin=twin,
                    )
                )
            if found:
                return found[0]
        return None

    titles = list(dict.fromkeys(titles))
    if not named(_SHEETS[0]):
        raise BadInput(
            tr(
                "it has no sheet '{sheets}', so it is not ANEEL's WACC workbook. Its sheets are: ",
                sheets=_SHEETS[0],
            )
            + ", ".join(titles)
        )
    return [named(name) or Grid(name, []) for name in _SHEETS], titles


def _notes(parts: Parts) -> list[list[str]]:
    """A row of a list gets no note, since its finding depends on which rates need it."""
    notes = []
    for each in parts.left:
        if each.part == EMPTY_YEAR:
            notes.append([_EMPTY_YEAR, each.cause])
        elif each.part != CELL and each.sheet_row is None:
            is_one_year = each.part == "distribution" and each.year and edition.at_least(5)
            part = tr("distribution of {year}", year=each.year) if is_one_year else None
            notes.append([_SKIPPED, joined(", ", [part or word(each.part), each.cause])])
    if cells := [each.cause for each in parts.left if each.part == CELL]:
        notes.append([_CELLS, first_few(cells, _MOST_CELLS_NAMED, "; ", "; ")])
    return notes


def parse(content: bytes, _: str) -> Parsed:
    (history, application, debentures, costs, quotes, premium), titles = _grids(content)
    parts = Parts()
    rows, last_year = figures.read(history, application, costs, parts)
    columns = list(DATASETS["workbook_figures"].columns)
    yearly = pd.DataFrame(rows, columns=columns)
    readers: dict[str, Callable[[], pd.DataFrame]] = {
        "debentures": lambda: lists.debentures(debentures, yearly, parts),
        "costs": lambda: lists.costs(costs, yearly, parts),
        "quotes": lambda: series.quotes(quotes, parts),
        "premium": lambda: series.premium(premium, parts),
    }
    lacking = {
        part: grid for part, grid in (("debentures", debentures), ("costs", costs)) if not grid.rows
    }
    companions = {}
    for part, read in readers.items():
        name = f"workbook_{part}"
        companions[name] = pd.DataFrame(columns=list(DATASETS[name].columns))
        with parts.of(part):
            if part in lacking and edition.at_least(5):
                raise BadInput(
                    tr(
                        "sheet '{name}' is absent or empty. The workbook's sheets are: {sheets}",
                        name=lacking[part].name,
                        sheets=", ".join(titles),
                    )
                )
            companions[name] = read()
    absent = (grid.name for grid in (quotes, premium) if not grid.rows)
    notes = [[tr("sheet absent or empty"), name] for name in absent]
    notes += _notes(parts)
    frame = pd.DataFrame([*rows, *parts.rows], columns=columns)
    vintage = date(last_year, 12, 31)
    return Parsed("workbook_figures", "workbook", frame, vintage, notes, companions=companions)


def _explain_note(kind: str, detail: Any) -> str:
    if kind != _SKIPPED:
        return plain_note(kind, detail)
    if told_in(ENGLISH, from_stored(detail)).startswith("distribution, "):
        return tr(
            "distribution's past figures were not found in it, so we derive them from "
            "transmission's, and there is nothing to do"
        )
    return tr("we skipped a part and use the rest: {detail}", detail=from_stored(detail))


SOURCE = Source("workbook", parse, explain_note=_explain_note)
