"""A row of the analyst's tables, in the worksheet's own words."""

from collections.abc import Sequence
from typing import Any

from transforms import catalog
from transforms.language import PORTUGUESE
from warehouse.database import Row
from warehouse.report import portuguese as pt


def subject(row: Row) -> str:
    """What the row is about."""
    if "parameter" in row:
        segment = pt.segment(catalog.method_named(row["method"]))
        return f"{pt.label(row['parameter'])} de {row['year']} ({segment})"
    return str(row.get("code") or row["ticker"])


def answer(table: str, row: Row | None) -> str:
    if row is None:
        return "nada"
    match table:
        case "sample_decisions":
            return f"{pt.DECISIONS[row['segment']]} ({row['reason']})"
        case "issuance_costs":
            return f"R$ {pt.number(row['cost'], 2)} sobre R$ {pt.number(row['amount'], 2)}"
        case "utilities":
            return "nada" if row["td_share"] is None else pt.percent(row["td_share"])
        case "overrides":
            return f"{pt.figure(row['parameter'], row['value'], 4)} ({row['reason']})"
    return f"“{row['reason']}”"


def listed(texts: Sequence[Any]) -> str:
    """The first few, and how many more."""
    return PORTUGUESE.format("{texts}", texts=[*texts])
