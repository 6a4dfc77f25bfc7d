"""Figures, dates and the warehouse's codes, as a Brazilian reader expects them."""

from collections.abc import Sequence
from datetime import date

from ingest import speech
from transforms import catalog, citations
from transforms.catalog import Method
from transforms.wording import PORTUGUESE
from warehouse import output
from warehouse.database import Row

STATUS = {
    "computed": "Calculada: o último ano de referência vem das séries.",
    "from_published": "NÃO CALCULADA: usa componentes publicados pela ANEEL, por falta de séries.",
    "provisional": "PROVISÓRIA: o último ano de referência está incompleto, e a taxa vai mudar.",
}
SEVERITY = {"warning": "Alerta", "info": "Nota"}
DECISIONS = {"T": "T", "D": "D", "none": "nenhum"}
WEEKDAYS = {
    "monday": "segunda-feira",
    "tuesday": "terça-feira",
    "wednesday": "quarta-feira",
    "thursday": "quinta-feira",
    "friday": "sexta-feira",
}
_UNITS = {
    "days": "# dia|# dias",
    "weeks": "# semana|# semanas",
    "months": "# mês|# meses",
    "years": "# ano|# anos",
    "series": "# série|# séries",
}
SOURCES = {
    "tesouro": "Tesouro Direto",
    "fred": "FRED",
    "yahoo": "Yahoo Finance",
    "tiingo": "Tiingo",
    "sec": "SEC",
    "snd": "SND (ANBIMA)",
    "cvm": "CVM",
    "aneel": "SIGET (ANEEL)",
    "b3": "B3",
    "workbook": "planilha da ANEEL",
}
_ORIGINS = {
    "computed": "calculado",
    "override": "fixado pelo analista",
    "published": "publicado pela ANEEL",
    "carried": "repetido de outro ano",
    "settled": "consolidado",
    "partly_settled": "calculado, com anos consolidados",
    "given": "parâmetro dado",
}
_MONTH_NAMES = (
    *("janeiro", "fevereiro", "março", "abril", "maio", "junho", "julho", "agosto", "setembro"),
    *("outubro", "novembro", "dezembro"),
)


def label(parameter: str) -> str:
    return catalog.figures()[parameter].pt


def counted(count: int, unit: str) -> str:
    return PORTUGUESE.format_field(count, _UNITS[unit])


def segment(method: Method) -> str:
    return "Distribuição" if method.base else "Geração e Transmissão"


def origin(row: Row) -> str:
    return "provisório" if row["provisional"] else _ORIGINS[row["origin"]]


def is_flagged(row: Row) -> bool:
    """True for a figure that neither the whole series, a dispatch nor the rule itself gave."""
    return bool(
        row["provisional"]
        or row["origin"] not in ("computed", "given", "settled", "partly_settled")
    )


def figure(parameter: str, value: float | None, places: int = 2) -> str:
    return output.figure(parameter, value, places).replace(".", ",")


def number(value: float, places: int = 0) -> str:
    return f"{output.rounded(value, places):,}".translate(str.maketrans(",.", ".,"))


def percent(share: float) -> str:
    """With the places that it needs: 100% and 99,61%."""
    return PORTUGUESE.number(round(100 * share, 4), "g") + "%"


def basis_points(value: float, places: int = 1) -> str:
    return f"{PORTUGUESE.number(value * 1e4, f'+.{places}f')} {PORTUGUESE.points}"


def as_printed(rate: float) -> float:
    return float(output.rounded(rate, 4))


def month(day: date) -> str:
    return f"{_MONTH_NAMES[day.month - 1][:3]}/{day.year}"


def day(value: date | None) -> str:
    return f"{value:%d/%m/%Y}" if value else ""


def day_in_full(value: date) -> str:
    return (
        f"{'1º' if value.day == 1 else value.day} de {_MONTH_NAMES[value.month - 1]} de "
        f"{value.year}"
    )


def joined(texts: Sequence[str]) -> str:
    return " e ".join(filter(None, (", ".join(texts[:-1]), texts[-1])))


def sentence(text: str) -> str:
    """An analyst's reason often ends one of ours."""
    return text if text.rstrip().endswith((".", "!", "?")) else f"{text.rstrip()}."


def citation(source: str) -> str:
    if source.startswith(citations.OVERRIDE):
        return source.removeprefix(citations.OVERRIDE)
    return speech.told_in(speech.PORTUGUESE, citations.readable(source))


def paragraph(method: Method, figure: str) -> str:
    paragraphs = method.definition["paragraphs"] | method.definition.get("paragraphs_pt", {})
    return str(paragraphs.get(figure, ""))


def reason(code: str) -> str:
    return str(catalog.messages()[code]["pt"])


def status(name: str, set_by_hand: list[str]) -> str:
    if name == "computed" and set_by_hand:
        figures = "; ".join(label(each) for each in set_by_hand)
        return f"Calculada, com valor fixado em lugar do que vem das séries: {figures}."
    return STATUS[name]
