"""What a person set, decided or typed: all of it for the workbook, and for the documents, the
decisions that move the rate."""

from collections.abc import Iterator, Sequence

from transforms import rules
from transforms.finding_texts import both_effects, is_nil
from transforms.formatting import PORTUGUESE
from warehouse.database import Row
from warehouse.output import Entry, Table
from warehouse.report import terms as pt
from warehouse.report.content import SegmentReport

_MOST_ALONE = 12
_ONE = {
    "override": "{label} de {subject}",
    "decision": "Decisão sobre {subject}",
    "firm_decision": "Exclusão de {subject} do beta",
    "typed_series": "Condições de {subject}",
    "typed_cost": "Custo de emissão de {subject}",
    "issuer_ruling": "Segmento do emissor de CNPJ {subject}",
}
_MANY = {
    "override": "{label} de {count} anos",
    "decision": "Decisões sobre {count} séries",
    "firm_decision": "Exclusão de {count} empresas do beta",
    "typed_series": "Condições de {count} séries",
    "typed_cost": "Custos de emissão de {count} séries",
    "issuer_ruling": "Segmento de {count} emissores",
}
# These are data and no decisions. Each has its title, and what would stand without it.
_WHOLE_TABLES = {
    "asset_shares": ("Participação de ativos de {count:uma empresa|# empresas}", "pesos iguais"),
    "own_leverage": ("Alavancagem de {count:um trimestre|# trimestres}", "só a SEC"),
    "own_curves": ("Curvas de {count:uma debênture|# debêntures}", "séries fora"),
}
NOTE = (
    "O efeito, em pontos-base, é a taxa deste ano com o item, menos a taxa sem ele. Entre "
    "parênteses, a estimativa para os anos seguintes, quando é outra."
)

Item = dict[str, Row]  # one entry, as each segment's rate has it


def _any(item: Item) -> Row:
    return next(iter(item.values()))


def _effect(row: Row | None, column: str = "effect") -> str:
    if row is None:
        return ""
    effect, this_year = row[column], row[f"{column}_this_year"]
    if effect is None:
        return "não medido"
    return both_effects(PORTUGUESE, effect, this_year).replace(" (", "\n(")


def _title(template: str, row: Row, count: int = 1) -> str:
    label = pt.label(row["parameter"])
    return PORTUGUESE.format(template, label=label, subject=row["subject"], count=count)


def _side(item: Item, side: str) -> str:
    """A series that moves between the segments has a value in one and none in the other."""
    row = _any(item)
    found = {name: pt.figure(r["parameter"], r[side]) for name, r in item.items() if r[side]}
    if not found and row["entry"] == "decision" and row["effect"] is None:
        return "sem taxa"
    if not found:
        return "-" if row["entry"] == "override" else "fora"
    if len(found) < len(item) or len({*found.values()}) > 1:
        return "; ".join(f"{text} ({name})" for name, text in found.items())
    return next(iter(found.values()))


def _described(item: Item) -> list[str]:
    row = _any(item)
    if row["entry"] in _WHOLE_TABLES:
        title, without = _WHOLE_TABLES[row["entry"]]
        return [_title(title, row, int(row["subject"])), "tabela", without]
    title = _title(_ONE[row["entry"]], row)
    value = pt.DECISIONS[row["segment"]] if row["segment"] else _side(item, "value")
    if all(each["is_confirmation"] for each in item.values()):
        return [title, value, "confirmação"]
    return [title, value, "regra geral" if row["segment"] else _side(item, "replaces")]


def every_entry(report: SegmentReport) -> Iterator[list[str]]:
    for row in report.hand_entries:
        yield [*_described({report.segment: row}), _effect(row), row["reason"] or ""]


def _moves_a_rate(row: Row) -> bool:
    """A value that was set is marked as such in the tables, so its reason is always given."""
    if row["entry"] == "override" and not row["is_confirmation"]:
        return True
    return row["effect"] is None or not is_nil(row["effect"], row["effect_this_year"])


def lacks_a_reason(row: Row) -> bool:
    return not row["reason"] and _moves_a_rate(row) and row["entry"] not in _WHOLE_TABLES


def _is_told(report: SegmentReport, row: Row) -> bool:
    """The table of rules gives a constant that holds in the newest year."""
    name = row["parameter"]
    is_rule = name in rules.rules() and report.applied(name).value == row["value"]
    return _moves_a_rate(row) and not is_rule and row["entry"] not in _WHOLE_TABLES


def _batches(segments: Sequence[SegmentReport]) -> Iterator[list[Item]]:
    batches: dict[int, dict[str, Item]] = {}
    told = set()
    for each in segments:
        for row in each.hand_entries:
            batches.setdefault(row["batch"], {}).setdefault(row["subject"], {})[each.segment] = row
            if _is_told(each, row):
                told.add(row["batch"])
    return ([*items.values()] for batch, items in batches.items() if batch in told)


def _lines(items: list[Item], names: list[str], no_reason: str) -> Iterator[Sequence[str | Entry]]:
    first, felt = _any(items[0]), [item for item in items if any(map(_moves_a_rate, item.values()))]
    by_segment = {name: row for item in items for name, row in item.items()}
    joint = [_effect(by_segment.get(name), "joint_effect") for name in names]
    title = _title(_MANY[first["entry"]], first, len(items))
    if len(felt) > _MOST_ALONE or (first["entry"] == "typed_cost" and items[1:]):
        reasons = {_any(item)["reason"] or no_reason for item in items}
        yield [
            title,
            "",
            "",
            *joint,
            "Na memória de cálculo" if len(reasons) > 1 else reasons.pop(),
        ]
        return
    for item in felt:
        effects = (_effect(item.get(name)) for name in names)
        yield [*_described(item), *effects, _any(item)["reason"] or no_reason]
    if felt[1:]:
        yield [Entry(text, strong=True) for text in (f"{title}, em conjunto", "", "", *joint, "")]


def table(segments: Sequence[SegmentReport], no_reason: str = "") -> Table | None:
    """An entry that both segments have stands once, with its effect on each."""
    names = [each.segment for each in segments]
    rows = [line for items in _batches(segments) for line in _lines(items, names, no_reason)]
    header = ["Item", "Valor", "Em lugar de", *(names if segments[1:] else ["Efeito"]), "Motivo"]
    note = (
        f"{NOTE} A memória de cálculo traz também os itens que não alteram a taxa, e o efeito "
        "dos dados que a área técnica levantou."
    )
    return Table(header, rows, range(1, len(header) - 1), note) if rows else None
