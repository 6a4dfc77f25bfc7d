"""A row of the analyst's tables, in the worksheet's own words."""

from collections.abc import Sequence
from typing import Any

from ingest.analyst.deliveries import Change
from ingest.analyst.in_force import TABLE_NAMES
from transforms import catalog
from transforms.language import PORTUGUESE
from warehouse.database import Row
from warehouse.report import portuguese as pt
from warehouse.worksheet import layout


def subject(row: Row) -> str:
    """What the row is about."""
    if "parameter" in row:
        segment = pt.segment(catalog.method_named(row["method"]))
        return f"{pt.label(row['parameter'])} de {row['year']} ({segment})"
    if "step" in row:
        return str(layout.steps().get(row["step"], {}).get("label_pt", row["step"]))
    return str(
        next(row[name] for name in ("code", "ticker", "cnpj", "year", "date") if row.get(name))
    )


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
        case "debentures":
            spread = pt.figure("debenture_yield", row["spread"] or 0, 4)
            return f"{pt.percent(row['index_share'] or 1)} do {row['index']} + {spread}"
        case "issuers":
            segment = row["segment"] or ("T" if row["transmission"] else "none")
            return pt.DECISIONS[segment] + (f" ({row['note']})" if row["note"] else "")
        case "firm_decisions":
            return f"{'conta no' if row['counts'] else 'fora do'} beta ({row['reason']})"
        case "periods":
            return f"{PORTUGUESE.day(row['valid_from'])} a {PORTUGUESE.day(row['valid_to'])}"
    return f"“{row.get('reason') or row.get('paragraph') or row['note']}”"


def change_text(change: Change) -> str:
    table = TABLE_NAMES[change.table].capitalize()
    what = answer(change.table, change.after) if change.after else "desfeito"
    return f"{table}, {subject(change.row)}: {what}"


def listed(texts: Sequence[Any]) -> str:
    """The first few, and how many more."""
    return PORTUGUESE.format("{texts}", texts=[*texts])
