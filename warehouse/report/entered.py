"""A row of the analyst's tables, in Portuguese."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ingest.store.analyst_tables import IN_PORTUGUESE
from ingest.store.state import Change
from transforms import catalog, rules
from transforms.formatting import PORTUGUESE
from warehouse.database import Row
from warehouse.report import terms as pt

# More rows of one table than this are one group, since pricing each takes a calculation.
_MOST_ALONE = 12
_ALWAYS_TOGETHER = ("leverage", "curves", "justifications")
_IN_WORDS = {"T": "conta na transmissão", "D": "conta na distribuição", "none": "fora das amostras"}
_BEARS_ON = {
    "risk_free": ("tesouro",),
    "market_premium": ("fred",),
    "unlevered_beta": ("yahoo", "tiingo", "sec", "leverage", "utilities", "firm_decisions"),
    "debenture_yield": (
        *("snd", "cvm", "aneel", "b3", "debentures", "issuers", "sample_decisions", "curves"),
        "complete_years",
    ),
    "issuance_cost": ("issuance_costs",),
}


class Group(NamedTuple):
    """Changes that are priced as one."""

    label: str
    parameter: str | None  # the figure or the rule that they bear on
    changes: list[Change]


def subject(row: Row) -> str:
    """What the row is about."""
    if "parameter" in row:
        method = catalog.method_named(row["method"])
        is_of_both = row["parameter"] in catalog.shared_figures() and not method.base
        of = "" if is_of_both else f" ({pt.segment(method)})"
        return f"{pt.label(row['parameter'])} de {row['year']}{of}"
    if "rule" in row:
        label = rules.rules()[row["rule"]].label_pt
        if row["segment"] != rules.BOTH:
            label += f" ({pt.segment(catalog.method_called(row['segment'])).lower()})"
        return f"{label}, desde {row['first_application_year']}"
    if "application_year" in row:
        segment = pt.segment(catalog.method_called(row["segment"])).lower()
        return f"{segment}, {row['application_year']}"
    if "step" in row:
        steps = (each.steps.get(row["step"]) for each in catalog.rolling_methods())
        return str(next(filter(None, steps), {}).get("label_pt", row["step"]))
    return str(
        next(row[name] for name in ("code", "ticker", "cnpj", "year", "date") if row.get(name))
    )


def answer(table: str, row: Row | None) -> str:
    if row is None:
        return "nada"
    match table:
        case "sample_decisions":
            return f"{_IN_WORDS[row['segment']]} ({row['reason']})"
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
            return _IN_WORDS[segment] + (f" ({row['note']})" if row["note"] else "")
        case "firm_decisions":
            return f"{'conta no' if row['counts'] else 'fora do'} beta ({row['reason']})"
        case "rules":
            restating = ", recalculando os anos consolidados" * row["restates"]
            return (
                f"{pt.rule_value(row['rule'], rules.value_of(row))}{restating} ({row['citation']})"
            )
        case "acts":
            return f"{row['act']}, {pt.figure('wacc_after_tax', row['wacc_after_tax'])}"
        case "periods":
            return f"{PORTUGUESE.day(row['valid_from'])} a {PORTUGUESE.day(row['valid_to'])}"
    return f"“{row.get('reason') or row.get('paragraph') or row['note']}”"


def change_text(change: Change) -> str:
    table = IN_PORTUGUESE[change.table].capitalize()
    what = answer(change.table, change.after) if change.after else "desfeito"
    return f"{table}, {subject(change.row)}: {what}"


def listed(texts: Sequence[Any]) -> str:
    """The first few, and how many more."""
    return PORTUGUESE.format("{texts}", texts=[*texts])


def parameter_of(kind: str) -> str | None:
    """Of a source or a table."""
    return next((name for name, kinds in _BEARS_ON.items() if kind in kinds), None)


def grouped(changes: Sequence[Change]) -> Iterator[Group]:
    for table in dict.fromkeys(change.table for change in changes):
        own = [change for change in changes if change.table == table]
        if len(own) > _MOST_ALONE or table in _ALWAYS_TOGETHER:
            label = f"{IN_PORTUGUESE[table].capitalize()}: {len(own)} linha(s)"
            yield Group(label, parameter_of(table), own)
            continue
        for each in own:
            yield Group(
                change_text(each),
                each.row.get("parameter") or each.row.get("rule") or parameter_of(table),
                [each],
            )
