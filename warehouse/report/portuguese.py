"""Figures, dates and the warehouse's codes, as a Brazilian reader expects them."""

from datetime import date

from transforms import catalog
from warehouse import output
from warehouse.database import Row

STATUS = {
    "computed": "Calculada a partir das séries.",
    "from_published": "NÃO CALCULADA: usa componentes publicados pela ANEEL, por falta de séries.",
    "provisional": "PROVISÓRIA: o último ano de referência está incompleto, e a taxa vai mudar.",
}
SEVERITY = {"warning": "Alerta", "info": "Nota"}
UNITS = {"days": "dias", "months": "meses", "weeks": "semanas", "series": "séries"}
SOURCES = {
    "tesouro": "Tesouro Direto",
    "fred": "FRED",
    "yahoo": "Yahoo Finance",
    "tiingo": "Tiingo",
    "sec": "SEC",
    "snd": "SND (ANBIMA)",
    "aneel": "SIGET (ANEEL)",
    "b3": "B3",
}
_ORIGINS = {
    "computed": "calculado",
    "override": "substituído pelo analista",
    "published": "publicado pela ANEEL",
    "carried": "repetido de outro ano",
    "given": "parâmetro dado",
}
_MONTHS = ("jan", "fev", "mar", "abr", "mai", "jun", "jul", "ago", "set", "out", "nov", "dez")


def label(parameter: str) -> str:
    return catalog.figures()[parameter].pt


def origin(row: Row) -> str:
    return "provisório" if row["provisional"] else _ORIGINS[row["origin"]]


def is_flagged(row: Row) -> bool:
    """True for a figure that neither the whole series nor the rule itself gave."""
    return bool(row["provisional"] or row["origin"] not in ("computed", "given"))


def figure(parameter: str, value: float | None, places: int = 2) -> str:
    return output.figure(parameter, value, places).replace(".", ",")


def number(value: float, places: int = 0) -> str:
    return f"{output.rounded(value, places):,}".translate(str.maketrans(",.", ".,"))


def basis_points(value: float) -> str:
    return output.basis_points(value).replace(".", ",").replace("bp", "pb")


def month(day: date) -> str:
    return f"{_MONTHS[day.month - 1]}/{day.year}"


def day(value: date | None) -> str:
    return f"{value:%d/%m/%Y}" if value else ""


def published_source(source: str) -> str:
    return source.replace("(second-hand)", "(fonte secundária)")


def reason(code: str) -> str:
    return catalog.messages()[code]["pt"]
