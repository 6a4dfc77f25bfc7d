"""The sheets behind the cost of debt. They give each parameter's formula by reference year."""

from warehouse.database import Row
from warehouse.report import terms as pt
from warehouse.report.workbook.sheet import (
    DATE,
    FIRST_ROW,
    MONEY,
    PERCENT,
    TEXT,
    WHOLE,
    Book,
    Column,
    Formula,
    Sheet,
    between,
    central,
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
    for each in book.report.database.rows(query, book.report.method.name, list(issues)):
        if each["rate"] != issues[each["code"]][each["curve"].lower()]:
            continue  # a sealed series keeps its points, whatever today's curves say
        n = sheet.next_row
        line = f"F{n}+(H{n}-F{n})*(D{n}-E{n})/(G{n}-E{n})"
        sheet.add(
            *(each["code"], each["curve"], each["curve_date"], issues[each["code"]]["term_days"]),
            *(each[name] for name in ("days_below", "rate_below", "days_above", "rate_above")),
            Formula(f"IF(AND(E{n}>0,G{n}>E{n}),{line},AVERAGE(F{n},H{n}))", each["rate"]),
            "Curva substituta (tabela da área técnica)" if each["from_analyst"] else "B3",
        )
        cells[each["code"], each["curve"]] = Formula(sheet.cell("I", n), each["rate"])
    return cells


def _with_seal(source: str, row: Row) -> str:
    return f"{source}; selada em {row['sealed_in']}" if row["sealed_in"] else source


def _real_yield(issue: Row, n: int) -> Formula | float | None:
    if issue["real_yield"] is None or issue["stated_real_yield"] is not None:
        stated: float | None = issue["stated_real_yield"]
        return stated
    if issue["index"] == "IPCA":
        return Formula(f"G{n}", issue["real_yield"])
    if issue["pre"] is None:
        return Formula(f"IF(AND(F{n}=1,G{n}=0),I{n},NA())", issue["real_yield"])
    return Formula(f"(1+H{n}*F{n}+G{n})/((1+H{n})/(1+I{n}))-1", issue["real_yield"])


def _debentures(book: Book) -> tuple[Sheet, dict[str, int]]:
    issues = book.report.issues()
    curves = _curves(book, {issue["code"]: issue for issue in issues})
    sheet = Sheet(
        book,
        "Debêntures",
        "Debêntures e sua taxa real na emissão",
        "Entram na média as séries com 1 em 'Na amostra', pelo ano. Taxa real em azul: dada.",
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
            Column("Fonte", TEXT, 30),
            Column("Ano", WHOLE, 8),
            Column("Taxa na amostra", PERCENT, 16),
        ],
    )
    rows = {}
    for issue in issues:
        code, listed = issue["code"], issue["sheet_row"]
        source = "Tabela da área técnica" if issue["from_analyst"] else "SND"
        source = f"Planilha da ANEEL, linha {listed}" if listed else source
        n = sheet.next_row
        rows[code] = sheet.add(
            *(issue[name] for name in ("code", "issuer", "issue_date", "maturity_date", "index")),
            *(issue["index_share"], issue["spread"]),
            *(curves.get((code, curve), issue[curve.lower()]) for curve in ("PRE", "DIC")),
            _real_yield(issue, n),
            int(issue["included"]),
            *(pt.reason(issue[name]) for name in ("reason_code", "issuer_reason_code")),
            _with_seal(source, issue),
            issue["issue_year"],
            Formula(f'IF(K{n}=1,J{n},"")', issue["real_yield"] if issue["included"] else None),
        )
    return sheet, rows


def _costs(book: Book, debentures: Sheet, rows: dict[str, int]) -> Sheet:
    report = book.report
    years = report.years_from_series("issuance_cost")
    sample = [
        row for row in report.sample("issuance_cost_sample") if row["reference_year"] in years
    ]
    real_yields = {issue["code"]: issue["real_yield"] for issue in report.issues()}
    # Each series as often as one window counts it, though several windows hold it.
    first_year = {row["code"]: row["reference_year"] for row in reversed(sample)}
    costed = [row for row in sample if row["reference_year"] == first_year[row["code"]]]
    sheet = Sheet(
        book,
        "Custos",
        "Custo de emissão",
        "O custo sobre o valor líquido captado, como anuidade no prazo da série, à sua taxa real."
        if costed
        else "Sem custos informados para as janelas: veja no Histórico a origem do valor usado.",
        [
            Column("Código"),
            Column("Emissão", DATE),
            Column("Valor emitido", MONEY, 22),
            Column("Custo sobre o valor", PERCENT, 20),
            Column("Prazo em dias", WHOLE, 15),
            Column("Taxa real", PERCENT),
            Column("Custo anual", PERCENT),
            Column("Fonte", TEXT, 22),
        ],
    )
    for issue in sorted(costed, key=lambda row: (row["issue_date"], row["code"])):
        n, real_yield = sheet.next_row, issue["real_yield"]
        if not issue["from_workbook"] and real_yield == real_yields.get(issue["code"]):
            real_yield = Formula(debentures.cell("J", rows[issue["code"]]), real_yield)
        sheet.add(
            *(issue[name] for name in ("code", "issue_date", "amount", "cost_share", "term_days")),
            real_yield,
            Formula(f"PMT(F{n},E{n}/365,-D{n}/(1-D{n}))", issue["yearly_cost"]),
            _with_seal(
                "Planilha da ANEEL" if issue["from_workbook"] else "Tabela da área técnica", issue
            ),
        )
    return sheet


def formulas(book: Book) -> dict[str, dict[int, str]]:
    report = book.report
    debentures, rows = _debentures(book)
    costs = _costs(book, debentures, rows)

    def mean_yield(year: int) -> str:
        first = report.windows[year, "debenture_yield"]["window_start"].year
        years = enumerate((issue["issue_year"] for issue in report.issues()), FIRST_ROW)
        inside = [n for n, issued in years if first <= issued <= year]
        cells = debentures.span("P", inside[0], inside[-1])
        return central(report.setting("debenture_statistic"), cells)

    def mean_cost(year: int) -> str:
        window = between(costs.span("B"), report.windows[year, "issuance_cost"])
        return f"AVERAGEIFS({costs.span('G')},{window})"

    return {
        name: {year: mean(year) for year in report.years_from_series(name)}
        for name, mean in (("debenture_yield", mean_yield), ("issuance_cost", mean_cost))
    }
