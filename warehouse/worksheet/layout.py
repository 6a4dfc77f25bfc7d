"""The worksheet's sheets: the cells that identify a row, and those that the analyst fills.

Each row has a hidden cell with its key and what it showed. So a change is told from what was
already there, however the rows are sorted and whatever has been delivered since.
"""

import json
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ingest.store.analyst_tables import TABLES
from ingest.tables.columns import Choice, Column
from transforms import catalog
from warehouse.database import Row
from warehouse.report import portuguese as pt

SUMMARY, CONTROL, TAKE_BACK = "Resumo", "Controle", "desfazer"
BASES = {"reference": "referência", "application": "aplicação"}


class Page(NamedTuple):
    name: str
    table: str
    keys: list[Column]
    fills: list[Column]  # the first is the decision, and the others go with it


@dataclass
class Shown:
    key: list[Any]
    values: list[Any]  # of the cells to fill
    facts: list[str] = field(default_factory=list)  # what it was shown for: terms, or rows' keys

    @property
    def text(self) -> str:
        return json.dumps(vars(self), ensure_ascii=False)


class Line(NamedTuple):
    shown: Shown
    row: Row


def _page(name: str, table: str, keys: dict[str, str], fills: dict[str, str]) -> Page:
    """The table's own columns, under other headers."""
    choices = {
        "method": {
            each.name: f"{pt.segment(each)}|{each.name}|"
            + ("D|distribution" if each.base else "T|transmissão|geração|transmission")
            for each in catalog.rolling_methods()
        },
        "parameter": {name: f"{f.pt}|{name}" for name, f in catalog.figures().items() if f.range},
    }
    columns = {
        each.name: replace(each, kind=Choice(choices[each.name])) if each.name in choices else each
        for each in TABLES[table]
    }
    headed = (
        [replace(columns[n], headers=(h,)) for n, h in part.items()] for part in (keys, fills)
    )
    return Page(name, table, *headed)


_CODE, _REASON = {"code": "Código"}, {"reason": "Motivo"}
SERIES = _page("Debêntures", "sample_decisions", _CODE, {"segment": "Decisão"} | _REASON)
COSTS = _page("Custos", "issuance_costs", _CODE, {"cost": "Custo (R$)", "amount": "Valor emitido"})
FIRMS = _page("Empresas", "utilities", {"ticker": "Ticker"}, {"td_share": "Participação T&D (%)"})
VALUES = _page(
    "Valores fixados",
    "overrides",
    {"method": "Segmento", "parameter": "Parâmetro", "basis": "Base", "year": "Ano"},
    {"value": "Valor"} | _REASON,
)
FINDINGS = _page("Ressalvas", "justifications", _CODE, {"reason": "Justificativa"})
PAGES = (SERIES, COSTS, FIRMS, VALUES, FINDINGS)
