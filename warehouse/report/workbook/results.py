"""The yearly history, with the capital structure, and the table of §23 that draws on it."""

from typing import Any

from transforms import catalog, rules
from warehouse import output
from warehouse.database import Row, is_derived
from warehouse.report import palette
from warehouse.report import terms as pt
from warehouse.report.content import SegmentReport
from warehouse.report.workbook.sheet import (
    BETA,
    FIRST_ROW,
    PERCENT,
    TEXT,
    Book,
    Column,
    Formula,
    Sheet,
    Styled,
    letter,
)

_HISTORY = "Histórico"
_WITHOUT_PRICES = (
    "Esta versão parte do beta de cada empresa e da média do prêmio de mercado, pois as cotações "
    "são de fornecedores privados."
)
_FIGURES = (
    *("risk_free", "market_premium", "unlevered_beta", "debenture_yield", "issuance_cost"),
    *("debt_share", "beta"),
)
_RULES = ("tax_rate", "us_tax_rate", "depreciation_rate", "debt_to_ebitda", "premium_anchor")
# Only some rates have these, so they come last.
_PREMIUMS = ("activity_premium", "extra_premium")


def _rows(report: SegmentReport) -> dict[str, int]:
    premiums = (name for name in _PREMIUMS if name in report.components)
    names = (*_FIGURES, *_RULES, *premiums, "transmission_yield")
    return {name: FIRST_ROW + n for n, name in enumerate(names)}


def _year_column(report: SegmentReport, year: int) -> str:
    return letter(1 + report.years.index(year))


def history_cell(report: SegmentReport, year: int, name: str) -> str:
    return f"'{_HISTORY}'!${_year_column(report, year)}${_rows(report)[name]}"


def _written(name: str, cells: dict[str, str]) -> str | None:
    """The figure's declared formula, with cells for its inputs."""
    formula = catalog.figures()[name].formula(cells)
    return formula and catalog.NAME.sub(lambda each: cells[each[0]], formula.replace(" ", ""))


def _style(name: str, flagged: bool = False) -> dict[str, Any]:
    number_format = PERCENT if output.unit_of(name) == "fraction" else BETA
    return {"num_format": number_format} | ({"bg_color": palette.FLAG} if flagged else {})


def _origin_text(report: SegmentReport, row: Row, year: int) -> str:
    if row["origin"] in ("published", "carried"):
        return f"{pt.origin(row)}: {report.cited_source(row)}"
    if row["origin"] == "settled":
        return f"{report.origin(row)}: {report.source_of(row)}"
    if row["origin"] == "given":
        return report.applied(row["parameter"], year).basis
    cited = (report.document, report.paragraph(row["parameter"]))
    recipe = (each.name for each in rules.rules().values() if each.measure == row["parameter"])
    revised = (report.applied(name, year) for name in recipe)
    acts = dict.fromkeys(each.basis for each in revised if each.is_revision)
    return f"{report.origin(row)} ({', '.join(filter(None, [*cited, *acts]))})"


def _history_cell(report: SegmentReport, year: int, name: str, formula: str | None) -> Styled:
    row = report.parameters.get((year, name))
    if row is None and name == "extra_premium":
        return Styled(0, _style(name))
    if row is None:
        return Styled("sem dados", {"align": "right", "bg_color": palette.FLAG})
    if is_derived(row) or report.is_derived(row):
        column = _year_column(report, year)
        cells = {each: f"{column}{n}" for each, n in _rows(report).items()}
        formula = _written(name, cells) or formula
    value = Formula(formula, row["value"]) if formula else row["value"]
    return Styled(value, _style(name, report.is_shaded(row)))


def history(book: Book, formulas: dict[str, dict[int, str]]) -> None:
    report = book.report
    sheet = Sheet(
        book,
        _HISTORY,
        "Parâmetros por ano de referência",
        "A equação simultânea da estrutura de capital é linear, e está resolvida sem iteração.",
        [
            Column("Ano de referência", TEXT, 40),
            *(Column(str(year), PERCENT) for year in report.years),
            Column("Origem", TEXT, 62),
        ],
    )
    for name in [*_rows(report)][:-1]:
        origins: dict[str, list[str]] = {}
        for year in report.years:
            if row := report.parameters.get((year, name)):
                origins.setdefault(_origin_text(report, row, year), []).append(str(year))
        lines = [
            text if len(origins) == 1 else f"{', '.join(years)}: {text}"
            for text, years in origins.items()
        ]
        cells = (
            _history_cell(report, year, name, formulas.get(name, {}).get(year))
            for year in report.years
        )
        sheet.add(pt.label(name), *cells, Styled("\n".join(lines), {"text_wrap": True}))
    if "activity_premium" in report.components:
        yields = (_transmission_yield(report, year) for year in report.years)
        sheet.add(
            pt.label("transmission_yield"), *yields, "memória de cálculo de geração e transmissão"
        )


def _transmission_yield(report: SegmentReport, year: int) -> float | None:
    own, premium = (
        report.parameters.get((year, n)) for n in ("debenture_yield", "activity_premium")
    )
    return own["value"] - premium["value"] if own and premium else None


def _component(report: SegmentReport, row: Row) -> Formula | float:
    first, last, name = row["first_reference_year"], row["last_reference_year"], row["parameter"]
    if first is None:
        return float(row["value"])

    def years(figure: str) -> str:
        start = history_cell(report, first, figure)
        return f"{start}:${_year_column(report, last)}${_rows(report)[figure]}"

    if name == "covariance":
        return Formula(f"COVAR({years('beta')},{years('market_premium')})", row["value"])
    text = history_cell(report, first, name) if first == last else f"AVERAGE({years(name)})"
    return Formula(text, row["value"])


def result(book: Book) -> None:
    report = book.report
    sheet = Sheet(
        book,
        "Resultado",
        report.title,
        report.edition,
        [
            Column("Ano de Aplicação", TEXT, 60),
            Column(str(report.year), PERCENT),
            Column("ANEEL", PERCENT),
            Column("Origem", TEXT, 44),
        ],
    )
    if not report.published:  # hidden and not dropped, so that no cell changes its address
        sheet.worksheet.set_column("C:C", options={"hidden": True})
    sections = list(catalog.sections(report.rate))
    lines = [name for section in sections for name in ("", *section.figures)]
    cells = {name: f"B{FIRST_ROW + n}" for n, name in enumerate(lines)}
    for section in sections:
        sheet.section(section.pt)
        for name in section.figures:
            if part := report.components.get(name):
                ours = Styled(_component(report, part), _style(name, report.is_shaded(part)))
            else:
                formula = Formula(str(_written(name, cells)), report.rate[name])
                style = _style(name, not report.is_sound) | {"bold": name.startswith("wacc")}
                ours = Styled(formula, style)
            theirs = Styled(report.published.get(name, {}).get("value"), _style(name))
            sheet.add(pt.label(name), ours, theirs, report.origin(part) if part else None)
    sheet.section("Conferência")
    issued = sheet.add("Taxa depois de impostos ao gerar esta planilha", report.rate["rate"])
    change = Formula(f"({cells['wacc_after_tax']}-B{issued})*10000", 0)
    sheet.add(
        "Efeito das suas alterações, em pontos-base", Styled(change, {"num_format": "[$-416]0.00"})
    )
    sheet.add()
    legend = "Em azul, dados; em preto, fórmulas; em amarelo, o incompleto ou sob ressalva."
    credit = report.published_source and f"Valores da ANEEL: {report.published_source}."
    for note in filter(
        None,
        (
            legend,
            book.is_public and _WITHOUT_PRICES,
            *report.settled_notes,
            report.anchor_note,
            credit,
            "Veja também a aba Ressalvas.",
        ),
    ):
        sheet.add(Styled(note, {"color": palette.MUTED, "size": 9}))
