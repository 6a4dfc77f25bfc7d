"""The table of all that the analyst set, decided or typed, for the annex and the page."""

from collections.abc import Iterator
from typing import NamedTuple

from transforms.language import PORTUGUESE
from transforms.wording import both_effects
from warehouse.database import Row
from warehouse.output import Entry, Table
from warehouse.report import portuguese as pt
from warehouse.report.content import SegmentReport

# More entries of one kind than this, with one reason, share a line.
_MOST_ALONE = 3
_MOST_IN_A_CELL = 6
_ONE = {
    "override": "{label}, {subject}",
    "decision": "Decisão sobre {subject}",
    "firm_decision": "Exclusão de {subject} do beta",
    "typed_series": "Condições de {subject}",
    "typed_cost": "Custo de emissão de {subject}",
    "issuer_ruling": "Segmento do emissor de CNPJ {subject}",
    "asset_shares": "Participação de ativos de {count:uma empresa|# empresas}",
    "own_leverage": "Alavancagem de {count:um trimestre|# trimestres}",
    "own_curves": "Curvas de {count:uma debênture|# debêntures}",
}
_MANY = {
    "override": "{label}, nos {count} anos acima",
    "decision": "Decisões sobre {count} séries",
    "firm_decision": "Exclusão de {count} empresas do beta",
    "typed_series": "Condições de {count} séries",
    "typed_cost": "Custos de emissão de {count} séries",
    "issuer_ruling": "Segmento de {count} emissores",
}
# What stands in the place of a whole table.
_WITHOUT = {
    "asset_shares": "pesos iguais",
    "own_leverage": "só a SEC",
    "own_curves": "séries fora",
}
_NOTE = (
    "O efeito, em pontos-base, é a taxa deste ano com o item, menos a taxa sem ele. Entre "
    "parênteses, a estimativa para os anos seguintes, quando é maior."
)


class _Item(NamedTuple):
    """One entry, as each segment's rate has it."""

    row: Row
    by_segment: dict[str, Row]

    @property
    def is_confirmation(self) -> bool:
        return all(row["is_confirmation"] for row in self.by_segment.values())


def _batches(segments: tuple[SegmentReport, ...]) -> list[list[_Item]]:
    batches: dict[int, dict[str, _Item]] = {}
    for segment in segments:
        for row in segment.hand_entries:
            items = batches.setdefault(row["batch"], {})
            item = items.setdefault(row["subject"], _Item(row, {}))
            item.by_segment[segment.segment] = row
    return [[*items.values()] for items in batches.values()]


def _effect(row: Row | None, column: str) -> str:
    if row is None:
        return ""
    effect, this_year = row[column], row[f"{column}_this_year"]
    if effect is None:
        return "não medido"
    return both_effects(PORTUGUESE, effect, this_year).replace(" (", "\n(")


def _title(template: str, row: Row, count: int) -> str:
    return PORTUGUESE.format(
        template, label=pt.label(row["parameter"]), subject=row["subject"], count=count
    )


def _side(item: _Item, side: str) -> str:
    """A series that moves between the segments has a value in one and none in the other."""
    rows = item.by_segment
    found = {name: pt.figure(r["parameter"], r[side]) for name, r in rows.items() if r[side]}
    if not found and item.row["entry"] == "decision" and item.row["effect"] is None:
        return "sem taxa"
    if not found:
        return "-" if item.row["entry"] == "override" else "fora"
    has_moved = len({bool(row[side]) for row in rows.values()}) > 1
    if has_moved or len({*found.values()}) > 1:
        return "; ".join(f"{text} ({name})" for name, text in found.items())
    return next(iter(found.values()))


def _values(item: _Item) -> list[str]:
    row = item.row
    if row["entry"] in _WITHOUT:
        return ["tabela", _WITHOUT[row["entry"]]]
    value = pt.DECISIONS[row["segment"]] if row["segment"] else _side(item, "value")
    if item.is_confirmation:
        return [value, "confirmação"]
    return [value, "regra geral" if row["segment"] else _side(item, "replaces")]


def _reason(row: Row) -> str:
    """Some of the analyst's tables may come without one."""
    return row["reason"] or "não informado"


def _line(item: _Item, names: list[str]) -> list[str]:
    row = item.row
    count = int(row["subject"]) if row["entry"] in _WITHOUT else 1
    effects = (_effect(item.by_segment.get(name), "effect") for name in names)
    return [_title(_ONE[row["entry"]], row, count), *_values(item), *effects, _reason(row)]


def _shared_line(items: list[_Item], effects: list[str], lists: list[str]) -> list[str]:
    """A long list of codes goes to `lists`, under the table, where it has the page's width."""
    row = items[0].row
    subjects = ", ".join(item.row["subject"] for item in items)
    what = "confirmação" if all(item.is_confirmation for item in items) else ""
    title = _title(_MANY[row["entry"]], row, len(items))
    if len(items) > _MOST_IN_A_CELL:
        lists.append(f"({len(lists) + 1}) {subjects}.")
        title += f" ({len(lists)})"
    else:
        title += f": {subjects}"
    return [title, "", what, *effects, _reason(row)]


def _batch_lines(
    items: list[_Item], names: list[str], lists: list[str]
) -> Iterator[list[str] | list[Entry]]:
    by_segment = {name: row for item in items for name, row in item.by_segment.items()}
    joint = [_effect(by_segment.get(name), "joint_effect") for name in names]
    alike: dict[tuple[bool, str | None], list[_Item]] = {}
    for item in items:
        alike.setdefault((item.is_confirmation, item.row["reason"]), []).append(item)
    is_cost = items[0].row["entry"] == "typed_cost"
    if is_cost and len(alike) == 1 and len(items) > _MOST_ALONE:
        yield _shared_line(items, joint, lists)
        return
    for (is_confirmation, _), group in sorted(alike.items(), key=lambda pair: pair[0][0]):
        # A decision that changes something keeps its own line, since its value matters.
        can_share = is_cost or (is_confirmation and group[0].row["entry"] != "override")
        if can_share and len(group) > _MOST_ALONE:
            yield _shared_line(group, [""] * len(names), lists)
        else:
            yield from (_line(item, names) for item in group)
    if sum(not item.is_confirmation for item in items) > 1:
        title = _title(_MANY[items[0].row["entry"]], items[0].row, len(items))
        total = (f"{title}, em conjunto", "", "", *joint, "")
        yield [Entry(text, strong=True) for text in total]


def table(*segments: SegmentReport) -> Table | None:
    """An entry that both segments have stands once, with its effect on each."""
    names = [each.segment for each in segments]
    lists: list[str] = []
    rows = [line for items in _batches(segments) for line in _batch_lines(items, names, lists)]
    header = ["Item", "Valor", "Em lugar de", *(names if segments[1:] else ["Efeito"]), "Motivo"]
    return (
        Table(header, rows, range(1, len(header) - 1), " ".join([_NOTE, *lists])) if rows else None
    )
