"""The worksheets of data format 3, whose hidden cells record only the answers.

What their other cells showed is not known, so each is held to what that release could have written.
"""

import re
from collections.abc import Callable
from datetime import date

from ingest.tables.sheets import Cell
from warehouse.worksheet.layout import Shown, as_text

# A row's cells by header, and its record.
_Test = Callable[[Cell, dict[str, Cell], Shown], bool]
# Our labels and sentences are longer than any answer, such as "desfazer".
_LONGEST_ANSWER = 8
TITLE_LINES = 3


def _is_sentence(cell: Cell, *_: object) -> bool:
    return isinstance(cell, str) and len(cell) > _LONGEST_ANSWER


def _is_date(cell: Cell, *_: object) -> bool:
    return isinstance(cell, date)


def _is_small(cell: Cell, *_: object) -> bool:
    """A beta, a ratio, a rate, or an effect in basis points."""
    return isinstance(cell, float) and abs(cell) < 1000


def _is_under(limit: float) -> _Test:
    return lambda cell, *_: isinstance(cell, float) and abs(cell) <= limit


def _matches(pattern: str) -> _Test:
    return lambda cell, *_: bool(re.match(pattern, str(cell)))


def _is_other_option(cell: Cell, row: dict[str, Cell], _: Shown) -> bool:
    is_in = str(row.get("Situação", "")).startswith("Dentro")
    return cell == "nenhum" if is_in else cell in ("T", "D", "T ou D")


def _is_known_cost(cell: Cell, _: dict[str, Cell], shown: Shown) -> bool:
    """It was the analyst's own cost. Only a past year's worksheet shows ANEEL's too."""
    return as_text(cell) == as_text(shown.values[0])


def _is_of_an_override(cell: Cell, _: dict[str, Cell], shown: Shown) -> bool:
    return isinstance(cell, float) and shown.values[1] is not None


def _is_last_share(cell: Cell, row: dict[str, Cell], _: Shown) -> bool:
    return isinstance(cell, float) and cell <= 1 and row.get("Ano dela", 0.0) != ""


_TERMS = _matches(r".+ \+ ")
_TESTS: dict[str, dict[str, _Test]] = {
    "Debêntures": {
        "Emissor": lambda cell, *_: isinstance(cell, str) and len(cell) > 1 and cell != "nenhum",
        "Dúvida": _is_sentence,
        "Situação": _matches("Dentro, em |Fora: "),
        "Outra opção": _is_other_option,
        "Efeito dela na transmissão (pb)": _is_small,
        "Efeito dela na distribuição (pb)": _is_small,
        "Taxa real": _is_under(1),
        "Condições": _TERMS,
        "Emissão": _is_date,
        "Vencimento": _is_date,
    },
    "Custos": {
        "Emissor": lambda cell, *_: isinstance(cell, str),
        "Emissão": _is_date,
        "Condições": _TERMS,
        "Já conhecido (R$)": _is_known_cost,
    },
    "Empresas": {
        "Situação": lambda cell, *_: isinstance(cell, str),
        "Beta": _is_under(5),
        "Dívida líquida / valor de mercado": _is_under(20),
        "Peso": _is_under(1),
        "Beta desalavancado": _is_under(5),
        "Última conhecida": _is_last_share,
        "Ano dela": _matches(r"(19|20)\d\d\b"),
    },
    "Valores fixados": {"Em lugar de": _is_of_an_override, "Efeito (pb)": _is_of_an_override},
    "Ressalvas": {
        "Ressalva": _is_sentence,
        "Como sanar": _is_sentence,
        "Efeito na transmissão (pb)": _is_small,
        "Efeito na distribuição (pb)": _is_small,
        "Dada antes, para outros itens": lambda *_: False,
    },
}
SHOWN_HEADERS = {page: [*tests] for page, tests in _TESTS.items()}
# A cell of these columns is ours too if today's warehouse has the same value, under that name.
FROM_THE_WAREHOUSE = {"Já conhecido (R$)": "known_cost", "Dada antes, para outros itens": "earlier"}


def could_be_ours(page: str, header: str, row: dict[str, Cell], shown: Shown) -> bool:
    return _TESTS[page][header](row[header], row, shown)
