"""A document's blocks, from its text in the folder textos. LEIA-ME.md there gives the marks."""

import re
from functools import cache
from itertools import count
from pathlib import Path
from string import ascii_lowercase
from typing import TYPE_CHECKING

import jinja2

from transforms import catalog
from transforms.formatting import PORTUGUESE
from warehouse.output import Block, Table
from warehouse.report import terms as pt

if TYPE_CHECKING:
    from warehouse.report.drawing import Chart

TEXTS = Path(__file__).parent / "textos"
_MARKS = {
    "# ": "title",
    "## ": "heading",
    "### ": "subheading",
    "1. ": "numbered",
    "a) ": "item",
    "> ": "note",
    "= ": "formula",
    "^ ": "centred",
    "! ": "alert",
}
_LINE_BREAK, _END = " // ", "\f"
_EMBEDDED = re.compile(r"\0(\d+)")


def _as_text(value: object) -> str:
    """Whatever a value holds, it stays within its paragraph."""
    return re.sub(r"\s+", " ", str(value)).replace(_LINE_BREAK, " / / ")


def _with_ends_marked(name: str) -> str:
    """Only a blank line of the text itself ends a paragraph, and not one that a tag leaves."""
    return re.sub(r"\n\s*\n", f"\n{_END}\n", (TEXTS / name).read_text(encoding="utf-8"))


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(_with_ends_marked),
        undefined=jinja2.StrictUndefined,
        finalize=_as_text,
        line_comment_prefix="%%",
    )
    environment.filters |= {
        "taxa": lambda value, places=2: pt.figure("wacc_after_tax", value, places),
        "pb": pt.basis_points,
        "numero": pt.number,
        "valor": lambda value, name: pt.figure(name, value),
        "variacao": lambda value: PORTUGUESE.number(value, "+.4f"),
        "rotulo": pt.label,
        "simbolo": pt.symbol,
        "contagem": lambda name: catalog.figures()[name].counts,
        "lista": lambda texts: pt.joined([*texts]),
        "frase": pt.sentence,
        "dia": pt.day,
        "extenso": pt.day_in_full,
        "mes": pt.month,
        "conta": PORTUGUESE.format_field,
    }
    return environment


def letter(n: int) -> str:
    return ascii_lowercase[n % 26] * (n // 26 + 1)


def compose(name: str, **facts: object) -> list[Block]:
    embedded: list[Block] = []

    def embed(block: Block) -> str:
        embedded.append(block)
        return f"\0{len(embedded) - 1}"

    def table(table: Table, note: str = "") -> str:
        return embed(Block("table", " ".join(f"{table.note} {note}".split()), table))

    def picture(chart: "Chart | None", caption: str) -> str:
        from warehouse.report import drawing  # slow to import

        return embed(Block("picture", caption, png=drawing.png(chart))) if chart else ""

    text = _environment().get_template(f"{name}.md").render(facts, tabela=table, grafico=picture)
    blocks, numbers, items = [], count(1), count()
    for paragraph in filter(None, (" ".join(each.split()) for each in text.split(_END))):
        mark = next((each for each in _MARKS if paragraph.startswith(each)), "")
        kind, words = _MARKS.get(mark, "plain"), paragraph.removeprefix(mark)
        if kind == "numbered":
            words, items = f"{next(numbers)}. {words}", count()
        elif kind == "item":
            words = f"{letter(next(items))}) {words}"
        elif kind == "heading":
            items = count()
        found = _EMBEDDED.fullmatch(paragraph)
        blocks.append(
            embedded[int(found[1])] if found else Block(kind, words.replace(_LINE_BREAK, "\n"))
        )
    return blocks
