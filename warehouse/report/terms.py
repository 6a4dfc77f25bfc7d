"""Figures, dates and the warehouse's codes, as a Brazilian reader expects them."""

from collections.abc import Sequence
from datetime import date

from ingest import translation
from transforms import catalog, citations, rules
from transforms.catalog import Method
from transforms.formatting import PORTUGUESE
from warehouse import output
from warehouse.database import Row
from warehouse.output import Entry

STATUS = {
    "computed": "Calculada: o último ano de referência vem das séries.",
    "from_published": "NÃO CALCULADA: usa componentes publicados pela ANEEL, por falta de séries.",
    "provisional": "PROVISÓRIA: o último ano de referência está incompleto, e a taxa vai mudar.",
}
SEVERITY = {"warning": "Alerta", "info": "Nota"}
DECISIONS = {"T": "T", "D": "D", "none": "nenhum"}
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
    "override": "fixado por decisão",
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

basis_points = PORTUGUESE.basis_points


def label(parameter: str) -> str:
    return catalog.figures()[parameter].pt


def symbol(parameter: str) -> str:
    return catalog.figures()[parameter].symbol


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
    return output.figure(parameter, value, places, PORTUGUESE)


def in_full(parameter: str, value: float | None) -> str:
    """With the places that let a reader calculate the rate again."""
    if value is None or output.unit_of(parameter) == "fraction":
        return figure(parameter, value, 5)
    return number(value, 7)


def number(value: float, places: int = 0) -> str:
    return PORTUGUESE.number(value, f",.{places}f")


def percent(share: float) -> str:
    """With the places that it needs: 100% and 99,61%."""
    return PORTUGUESE.number(round(100 * share, 4), "g") + "%"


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


def joined(texts: Sequence[object]) -> str:
    return PORTUGUESE.joined([*map(str, texts)])


def uncapitalised(text: str) -> str:
    return text[0].lower() + text[1:]


def sentence(text: str) -> str:
    """An analyst's reason often ends one of ours."""
    return text if text.rstrip().endswith((".", "!", "?")) else f"{text.rstrip()}."


def citation(source: str) -> str:
    if source.startswith(citations.OVERRIDE):
        return source.removeprefix(citations.OVERRIDE)
    return translation.told_in(translation.PORTUGUESE, citations.readable(source))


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


def rule_value(name: str, value: str | float) -> str:
    rule = rules.rules()[name]
    if isinstance(value, str):
        return rule.words[value]
    is_fraction = rule.is_share or (rule.is_figure and output.unit_of(name) == "fraction")
    return percent(value) if is_fraction else PORTUGUESE.number(value, "g")


def rule_setting(name: str, value: str | float) -> str:
    return f"{rules.rules()[name].label_pt}: {rule_value(name, value)}"


def rule_sentence(name: str, value: str | float) -> str:
    sentences = rules.rules()[name].sentences
    own = f"says_{value if isinstance(value, str) else format(value, 'g')}"
    return (sentences.get(own) or sentences["says"]).format(value=rule_value(name, value))


def rule_in_each(name: str, in_force: Sequence[Row]) -> str:
    """From rows of rules_in_force, for one reference year. It names the segments if they differ."""
    found = {
        segment(catalog.method_named(row["method"])): rule_value(name, rules.setting_of(row))
        for row in in_force
        if row["parameter"] == name
    }
    are_apart = len({*found.values()}) > 1
    texts = (f"{text} em {own.lower()}" if are_apart else text for own, text in found.items())
    return joined([*dict.fromkeys(texts)])


def rate_entry(rate: float | None) -> Entry:
    return Entry(figure("wacc_after_tax", rate), number=rate)


def points_entry(change: float | None, places: int = 1, sign: bool = True) -> Entry:
    if change is None:
        return Entry("")
    return Entry(basis_points(change, places, "+" * sign), number=1e4 * change)


def reais_entry(amount: float | None) -> Entry:
    if amount is None:
        return Entry("")
    return Entry(f"{'+' * (round(amount) > 0)}{number(amount)}", number=amount)
