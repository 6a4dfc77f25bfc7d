"""The worksheet's sheets: the cells that identify a row, and those that the analyst fills.

Each row has a hidden cell with its key and all that the row showed. So any change is told from what
was already there, however the rows are sorted and whatever has been delivered since.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, NamedTuple

from ingest.store.analyst_tables import TABLES
from ingest.tables.columns import Choice, Column, Number
from ingest.tables.text import tidy
from transforms import catalog, rules
from transforms.catalog import RATES
from warehouse.database import Row
from warehouse.report import terms as pt

SUMMARY, CONTROL, NOTES, TAKE_BACK = "Resumo", "Controle", "Notas", "desfazer"
SUMMARY_CONTROL = "Controle do resumo"
RULE_SEGMENTS = {
    "both": "ambos|both",
    "transmission": "transmissão|T|geração e transmissão|transmission",
    "distribution": "distribuição|D|distribution",
}
BASES = {"reference": "referência", "application": "aplicação"}


class Page(NamedTuple):
    name: str
    table: str
    keys: list[Column]
    fills: list[Column]  # the first is the decision, and the others go with it
    optional: Sequence[Column] = ()  # these may stay empty, and earlier worksheets lack them

    @property
    def headers(self) -> dict[str, str]:
        return {column.name: column.headers[0] for column in (*self.keys, *self.fills)}


def as_text(cell: object) -> str:
    """A cell in a form that saving the file does not change. A spreadsheet keeps 15 digits."""
    if cell is None:
        return ""
    if isinstance(cell, int | float):
        return f"{cell:.12g}"
    return f"{cell:%d/%m/%Y}" if isinstance(cell, date) else tidy(str(cell))


@dataclass
class Shown:
    key: list[Any]
    values: list[Any]  # of the cells to fill
    facts: list[str] = field(default_factory=list)  # what it was shown for: terms, or rows' keys
    cells: dict[str, str] = field(default_factory=dict)  # the row's other cells, by header
    extras: dict[str, Any] = field(default_factory=dict)  # of the optional cells, by name

    @property
    def text(self) -> str:
        return json.dumps(vars(self), ensure_ascii=False)


class Line(NamedTuple):
    shown: Shown
    row: Row


def steps() -> dict[str, dict[str, Any]]:
    return {name: step for each in catalog.rolling_methods() for name, step in each.steps.items()}


def _choices(table: str) -> dict[str, Choice | Number]:
    """An error offers the first spelling of each, so that is the sheet's own word."""
    methods = {
        each.name: f"{pt.segment(each)}|{each.name}|"
        + ("D|distribution" if each.base else "T|transmissão|geração|transmission")
        for each in catalog.rolling_methods()
    }
    parameters = {name: f"{f.pt}|{name}" for name, f in catalog.figures().items() if f.range}
    segments = {
        "T": "T|transmissão|transmissora|transmission",
        "D": "D|distribuição|distribuidora|distribution",
        "none": "nenhum|nenhuma|fora|none",
    }
    own = {"rules": RULE_SEGMENTS, "acts": {k: v for k, v in RULE_SEGMENTS.items() if k != "both"}}
    return {
        "method": Choice(methods),
        "parameter": Choice(parameters),
        "segment": Choice(own.get(table, segments)),
        "step": Choice({name: f"{step['label_pt']}|{name}" for name, step in steps().items()}),
        "rule": Choice({name: f"{rule.label_pt}|{name}" for name, rule in rules.rules().items()}),
        "basis": Choice({name: f"{word}|{name}" for name, word in BASES.items()}),
        **dict.fromkeys(RATES, Number(2, 30, "percent")),
    }


def _page(
    name: str, table: str, keys: dict[str, str], fills: dict[str, str], **optional: str
) -> Page:
    """The table's own columns, under the sheet's headers and with its words."""
    columns, choices = {each.name: each for each in TABLES[table]}, _choices(table)

    def headed(headers: dict[str, str]) -> list[Column]:
        return [
            replace(columns[own], headers=(header,), kind=choices.get(own, columns[own].kind))
            for own, header in headers.items()
        ]

    return Page(name, table, headed(keys), headed(fills), headed(optional))


_CODE, _REASON = {"code": "Código"}, {"reason": "Motivo"}
SERIES = _page("Debêntures", "sample_decisions", _CODE, {"segment": "Decisão"} | _REASON)
COSTS = _page(
    "Custos",
    "issuance_costs",
    _CODE,
    {"cost": "Custo (R$)", "amount": "Valor emitido"},
    note="Fonte",
)
FIRMS = _page(
    "Empresas",
    "utilities",
    {"ticker": "Ticker"},
    {"td_share": "Participação T&D (%)"},
    note="Fonte",
)
VALUES = _page(
    "Valores fixados",
    "overrides",
    {"method": "Segmento", "parameter": "Parâmetro", "basis": "Base", "year": "Ano"},
    {"value": "Valor"} | _REASON,
)
FINDINGS = _page("Ressalvas", "justifications", _CODE, {"reason": "Justificativa"})
TERMS = _page(
    "Condições",
    "debentures",
    _CODE,
    {"spread": "Spread (%)", "index": "Índice", "index_share": "% do índice"}
    | {"issue_date": "Emissão", "maturity_date": "Vencimento", "incentivised": "Incentivada"}
    | {"note": "Fonte"},
)
ISSUERS = _page("Emissores", "issuers", {"cnpj": "CNPJ"}, {"segment": "Decisão", "note": "Motivo"})
BETA = _page(
    "Amostra do beta", "firm_decisions", {"ticker": "Ticker"}, {"counts": "Conta no beta"} | _REASON
)
STEPS = _page("Método", "confirmations", {"step": "Etapa"}, {"paragraph": "Parágrafo"})
PERIODS = _page(
    "Vigência",
    "periods",
    {"year": "Ano de aplicação"},
    {"valid_from": "Início", "valid_to": "Fim"} | _REASON,
)
RULES = _page(
    "Regras",
    "rules",
    {"rule": "Regra", "segment": "Segmento", "first_application_year": "Primeiro ano de aplicação"},
    {"value": "Novo valor", "citation": "Ato", "restates": "Recalcula os anos consolidados"},
)
ACTS = _page(
    "Atos",
    "acts",
    {"segment": "Segmento", "application_year": "Ano de aplicação"},
    {"act": "Ato", "wacc_after_tax": "Depois de impostos (%)"}
    | {"wacc_before_tax": "Antes de impostos (%)", "valid_from": "Início", "valid_to": "Fim"},
)
PAGES = (
    *(SERIES, TERMS, ISSUERS, COSTS, FIRMS, BETA, VALUES),
    *(STEPS, RULES, PERIODS, ACTS, FINDINGS),
)
# The worksheets of every release have these.
FIRST_PAGES = (SERIES, COSTS, FIRMS, VALUES, FINDINGS)
# In these, the analyst may answer for a key that the sheet did not show.
OPEN_PAGES = (VALUES, ISSUERS, PERIODS, RULES)
