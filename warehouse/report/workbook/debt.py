"""The sheets behind the cost of debt. They give each parameter's formula by reference year."""

from warehouse.database import Row
from warehouse.report import portuguese as pt
from warehouse.report.workbook.sheet import (
    DATE,
    MONEY,
    PERCENT,
    TEXT,
    WHOLE,
    Book,
    Column,
    Formula,
    Sheet,
    between,
)


def _curves(book: Book, issues: dict[str, Row]) -> dict[tuple[str, str], Formula]:
    sheet = Sheet(
        book,
        "Curvas",
        "Leitura das curvas DI x Pré (PRE) e DI x IPCA (DIC)",
        "Interpolação linear nos dias corridos até o vencimento; constante além dos extremos.",
        [
            Column("Código"),
            Column("Curva", TEXT, 8),
            Column("Data da curva", DATE, 15),
            Column("Prazo", WHOLE, 9),
            Column("Vértice anterior", WHOLE, 17),
            Column("Taxa anterior", PERCENT, 15),
            Column("Vértice seguinte", WHOLE, 17),
            Column("Taxa seguinte", PERCENT, 15),
            Column("Taxa no prazo", PERCENT, 15),
            Column("Fonte", TEXT, 38),
        ],
    )
    cells = {}
    query = "FROM debenture_curves WHERE method = ? AND list_contains(?::VARCHAR[], code)"
    for each in book.dispatch.database.rows(query, book.dispatch.method.name, list(issues)):
        n = sheet.next_row
        line = f"F{n}+(H{n}-F{n})*(D{n}-E{n})/(G{n}-E{n})"
        sheet.add(
            *(each["code"], each["curve"], each["curve_date"], issues[each["code"]]["term_days"]),
            *(each[name] for name in ("days_below", "rate_below", "days_above", "rate_above")),
            Formula(f"IF(AND(E{n}>0,G{n}>E{n}),{line},AVERAGE(F{n},H{n}))", each["rate"]),
            "Curva substituta (tabela do analista)" if each["from_analyst"] else "B3",
        )
        cells[each["code"], each["curve"]] = Formula(sheet.cell("I", n), each["rate"])
    return cells


def _real_yield(issue: Row, n: int) -> Formula | float | None:
    if issue["real_yield"] is None or issue["stated_real_yield"] is not None:
        stated: float | None = issue["stated_real_yield"]
        return stated
    if issue["index"] == "IPCA":
        return Formula(f"G{n}", issue["real_yield"])
    if issue["index_share"] == 1:
        return Formula(f"IF(F{n}=1,(1+G{n})*(1+I{n})-1,NA())", issue["real_yield"])
    nominal = f"(1+((1+H{n})^(1/252)-1)*F{n})^252*(1+G{n})"
    return Formula(f"{nominal}/((1+H{n})/(1+I{n}))-1", issue["real_yield"])


def _debentures(book: Book, issues: dict[str, Row]) -> tuple[Sheet, dict[str, int]]:
    curves = _curves(book, issues)
    sheet = Sheet(
        book,
        "Debêntures",
        "Debêntures e sua taxa real na emissão",
        "Entram na média as séries com 1 em 'Na amostra'. Taxa real em azul: dada pelo analista.",
        [
            Column("Código"),
            Column("Emissor", TEXT, 52),
            Column("Emissão", DATE),
            Column("Vencimento", DATE),
            Column("Índice", TEXT, 9),
            *(
                Column(header, PERCENT, 12)
                for header in ("% do DI", "Juros", "PRE", "DIC", "Taxa real")
            ),
            Column("Na amostra", WHOLE, 12),
            Column("Situação", TEXT, 28),
            Column("Identificação do emissor", TEXT, 34),
            Column("Fonte", TEXT, 19),
        ],
    )
    rows = {}
    for code, issue in issues.items():
        rows[code] = sheet.add(
            *(issue[name] for name in ("code", "issuer", "issue_date", "maturity_date", "index")),
            *(issue["index_share"], issue["spread"]),
            *(curves.get((code, curve)) for curve in ("PRE", "DIC")),
            _real_yield(issue, sheet.next_row),
            int(issue["included"]),
            *(pt.reason(issue[name]) for name in ("reason_code", "issuer_reason_code")),
            "Tabela do analista" if issue["from_analyst"] else "SND",
        )
    return sheet, rows


def _costs(book: Book, issues: dict[str, Row], debentures: Sheet, rows: dict[str, int]) -> Sheet:
    costed = [issue for issue in issues.values() if issue["yearly_cost"] is not None]
    sheet = Sheet(
        book,
        "Custos",
        "Custo de emissão",
        "O custo sobre o valor emitido, como anuidade no prazo da série, à sua taxa real."
        if costed
        else "Sem custos informados para as janelas: veja no Histórico a origem do valor usado.",
        [
            Column("Código"),
            Column("Emissão", DATE),
            Column("Valor emitido", MONEY, 22),
            Column("Custo", MONEY, 20),
            Column("Prazo em dias", WHOLE, 15),
            Column("Taxa real", PERCENT),
            Column("Custo anual", PERCENT),
        ],
    )
    for issue in costed:
        n = sheet.next_row
        sheet.add(
            *(issue[name] for name in ("code", "issue_date", "amount", "cost", "term_days")),
            Formula(debentures.cell("J", rows[issue["code"]]), issue["real_yield"]),
            Formula(f"PMT(F{n},E{n}/365.25,-D{n}/C{n})", issue["yearly_cost"]),
        )
    return sheet


def formulas(book: Book) -> dict[str, dict[int, str]]:
    dispatch = book.dispatch
    sample = sorted(dispatch.sample("debenture_sample"), key=lambda i: (i["issue_date"], i["code"]))
    issues = {issue["code"]: issue for issue in sample}
    debentures, rows = _debentures(book, issues)
    costs = _costs(book, issues, debentures, rows)

    def means(name: str, values: str, dates: str) -> dict[int, str]:
        return {
            year: f"AVERAGEIFS({values},{between(dates, dispatch.windows[year, name])})"
            for year in dispatch.years_from_series(name)
        }

    in_sample = f"{debentures.span('J')},{debentures.span('K')},1"
    return {
        "debenture_yield": means("debenture_yield", in_sample, debentures.span("C")),
        "issuance_cost": means("issuance_cost", costs.span("G"), costs.span("B")),
    }
