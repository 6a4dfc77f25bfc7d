"""ANEEL's workbook, the annex to each year's dispatch: Anexo_Memoria_de_Calculo_WACC_YYYY.xlsx.

It is saved by hand from ANEEL's library, since no stable address is known. No label is trusted:
sheets are found by name, values by position, and arithmetic confirms the layout. Yearly figures and
listed yields are fractions; the debentures' terms and the Treasury yield are percent.
"""

from collections.abc import Callable
from datetime import date

import pandas as pd

from ingest.download.session import Source
from ingest.errors import BadInput
from ingest.landing.parser import Parsed, plain_note
from ingest.sources.workbook import figures, lists, series
from ingest.sources.workbook.parts import Parts
from ingest.store.datasets import DATASETS
from ingest.tables.grid import Grid
from ingest.tables.sheets import workbook_sheets
from ingest.tables.text import fold

_SHEETS = (
    "WACC Histórico",
    "WACC para aplicação",
    "Debentures",
    "Custo de Emissao",
    "NTN-B",
    "PRM",
)
_SKIPPED = "part left"


def _key(name: str) -> str:
    return fold(name).replace(" ", "")


def _grids(content: bytes) -> list[Grid]:
    """One for each sheet that is read, in the order of their names above."""
    names = {_key(name): name for name in _SHEETS}
    found: dict[str, Grid] = {}
    for sheet in workbook_sheets(content, wanted=lambda name: _key(name) in names):
        grid = Grid(sheet.name or "", sheet.rows)
        if (twin := found.setdefault(_key(grid.name), grid)) is not grid:
            raise BadInput(f"the sheets '{twin.name}' and '{grid.name}' have one name; keep one")
    if _key(_SHEETS[0]) not in found:
        raise BadInput(f"it has no sheet '{_SHEETS[0]}', so it is not ANEEL's WACC workbook")
    return [found.get(key) or Grid(name, []) for key, name in names.items()]


def parse(content: bytes, _: str) -> Parsed:
    history, application, debentures, costs, quotes, premium = _grids(content)
    parts = Parts()
    rows, last_year = figures.read(history, application, costs, parts)
    columns = list(DATASETS["workbook_figures"].columns)
    yearly = pd.DataFrame(rows, columns=columns)
    readers: dict[str, Callable[[], pd.DataFrame]] = {
        "debentures": lambda: lists.debentures(debentures, yearly, parts),
        "costs": lambda: lists.costs(costs, yearly, parts),
        "quotes": lambda: series.quotes(quotes),
        "premium": lambda: series.premium(premium),
    }
    companions = {}
    for part, read in readers.items():
        name = f"workbook_{part}"
        companions[name] = pd.DataFrame(columns=list(DATASETS[name].columns))
        with parts.of(part):
            companions[name] = read()
    notes = [["sheet absent or empty", grid.name] for grid in (quotes, premium) if not grid.rows]
    notes += [[_SKIPPED, f"{each.part}, {each.cause}"] for each in parts.left]
    frame = pd.DataFrame([*rows, *parts.rows], columns=columns)
    vintage = date(last_year, 12, 31)
    return Parsed("workbook_figures", "workbook", frame, vintage, notes, companions=companions)


def _explain_note(kind: str, detail: str) -> str:
    if kind != _SKIPPED:
        return plain_note(kind, detail)
    part, _, cause = detail.partition(", ")
    if part == "distribution":
        return (
            "distribution's past figures were not found in it, so we derive them from "
            "transmission's, and there is nothing to do"
        )
    return f"we skipped a part ({part}) and use the rest: {cause}"


SOURCE = Source("workbook", parse, explain_note=_explain_note)
