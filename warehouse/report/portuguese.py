"""Figures, dates and the warehouse's codes, as a Brazilian reader expects them."""

from datetime import date

from transforms import catalog
from warehouse import output
from warehouse.database import Row

STATUS = {
    "computed": "Calculada: o último ano de referência vem das séries.",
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
    "workbook": "planilha da ANEEL",
}
_ORIGINS = {
    "computed": "calculado",
    "override": "substituído pelo analista",
    "published": "publicado pela ANEEL",
    "carried": "repetido de outro ano",
    "settled": "consolidado",
    "partly_settled": "calculado, com anos consolidados",
    "given": "parâmetro dado",
}
_CITATION_WORDS = {
    "(second-hand)": "(fonte secundária)",
    "ANEEL's workbook of": "planilha da ANEEL de",
    "Sealed publication": "publicação selada",
    "as PRORET": "como no PRORET",
    "Press reports of the dispatch of": "Imprensa, sobre o despacho de",
    "inferred": "inferido",
}
_MONTHS = ("jan", "fev", "mar", "abr", "mai", "jun", "jul", "ago", "set", "out", "nov", "dez")


def label(parameter: str) -> str:
    return catalog.figures()[parameter].pt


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


def basis_points(value: float) -> str:
    return output.basis_points(value).replace(".", ",").replace("bp", "pb")


def month(day: date) -> str:
    return f"{_MONTHS[day.month - 1]}/{day.year}"


def day(value: date | None) -> str:
    return f"{value:%d/%m/%Y}" if value else ""


def citation(source: str) -> str:
    blocks = (b for method in catalog.rolling_methods() for b in method.definition["published"])
    own = {block["source"]: block["source_pt"] for block in blocks if "source_pt" in block}
    for english, portuguese in (own | _CITATION_WORDS).items():
        source = source.replace(english, portuguese)
    return source


def reason(code: str) -> str:
    return str(catalog.messages()[code]["pt"])
