"""The sheets behind the cost of equity. Each gives its parameter's formula by reference year."""

from collections.abc import Callable
from datetime import date
from itertools import groupby

from warehouse.database import Row
from warehouse.report import portuguese as pt
from warehouse.report.workbook.sheet import (
    BETA,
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
    letter,
)

RuleCell = Callable[[int, str], str]  # where a reference year's rule stands
_INDEX = "^SP500TR"


def _reach(book: Book, name: str) -> tuple[date, date]:
    """From the first to the last day of the windows that were computed; empty if none was."""
    windows = [book.report.windows[year, name] for year in book.report.years_from_series(name)]
    return (windows[0]["window_start"], windows[-1]["window_end"]) if windows else (date.max,) * 2


def risk_free(book: Book) -> dict[int, str]:
    report = book.report
    quotes = report.database.rows(
        "FROM ntnb_quotes JOIN ntnb_daily USING (date) WHERE date BETWEEN ? AND ? ORDER BY date",
        *_reach(book, "risk_free"),
    )
    bonds = sorted({quote["maturity"] for quote in quotes})
    sides = [f"{side} {pt.day(bond)}" for bond in bonds for side in ("Compra", "Venda")]
    sheet = Sheet(
        book,
        "NTN-B",
        "Taxas da NTN-B, por vencimento",
        "Tesouro Direto. A média do dia reúne as taxas de compra e de venda de todos os títulos.",
        [
            Column("Data", DATE),
            *(Column(header, PERCENT, 12) for header in ("Média do dia", *sides)),
        ],
    )
    for day, group in groupby(quotes, key=lambda quote: quote["date"]):
        by_bond = {quote["maturity"]: quote for quote in group}
        row, mean = sheet.next_row, next(iter(by_bond.values()))["rate"]
        rates = (by_bond.get(b, {}).get(side) for b in bonds for side in ("buy_rate", "sell_rate"))
        sheet.add(day, Formula(f"AVERAGE(C{row}:{letter(1 + len(sides))}{row})", mean), *rates)
    return {
        year: f"AVERAGEIFS({sheet.span('B')},"
        f"{between(sheet.span('A'), report.windows[year, 'risk_free'])})"
        for year in report.years_from_series("risk_free")
    }


def market_premium(book: Book, rule: RuleCell) -> dict[int, str]:
    report = book.report
    years = report.years_from_series("market_premium")
    anchor_year, first_year = (
        int(report.method.rule(name, report.years[-1]))
        for name in ("premium_anchor_year", "premium_first_year")
    )
    sheet = Sheet(
        book,
        "Prêmio",
        "Prêmio de risco de mercado, mês a mês",
        report.anchor_note,
        [
            Column("Mês", "mm/yyyy"),
            Column("S&P 500, retorno total", MONEY, 24),
            Column("Tesouro dos EUA, 10 anos", PERCENT, 26),
            Column("Retorno em 12 meses", PERCENT, 22),
            Column("Prêmio", PERCENT),
        ],
    )
    query = "FROM monthly_premium WHERE year(month) BETWEEN ? AND ? ORDER BY month"
    reach = (min(anchor_year, *years), max(anchor_year, *years)) if years else (0, 0)
    rows: dict[date, int] = {}
    for month in report.database.rows(query, *reach):
        row = rows[month["month"]] = sheet.next_row
        earlier = rows.get(month["month"].replace(year=month["month"].year - 1))
        derived = []
        if earlier and month["premium"] is not None:
            derived.append(Formula(f"B{row}/B{earlier}-1", month["stock_return"]))
            derived.append(Formula(f"D{row}-C{row}", month["premium"]))
        sheet.add(month["month"], month["index_level"], month["bond_yield"], *derived)

    def anchored(year: int) -> str:
        anchor, months = rule(year, "premium_anchor"), f"(12*({anchor_year}-{first_year})+1)"
        if year == anchor_year:
            return anchor
        low, high = sorted((year, anchor_year))
        window = {"window_start": date(low + 1, 1, 1), "window_end": date(high, 12, 31)}
        moved, sign = between(sheet.span("A"), window), "+" if year > anchor_year else "-"
        total, count = (
            f"SUMIFS({sheet.span('E')},{moved})",
            f'COUNTIFS({sheet.span("E")},">-9",{moved})',
        )
        return f"({anchor}*{months}{sign}{total})/({months}{sign}{count})"

    return {year: anchored(year) for year in years}


def _weekly_returns(book: Book, tickers: list[str]) -> tuple[Sheet, dict[date, int]]:
    """The sheet of returns, and the row of each week."""
    first, last = _reach(book, "unlevered_beta")
    weeks = book.report.database.ask("sheet_weeks", first=first, last=last, tickers=tickers)
    levels, returns = (
        Sheet(
            book,
            name,
            title,
            note,
            [Column("Semana", DATE), *(Column(t, kind, 11) for t in tickers)],
        )
        for name, title, note, kind in (
            ("Cotações", "Último fechamento de cada semana", "Com dividendos reinvestidos.", MONEY),
            ("Retornos", "Retornos semanais", "Vazio onde falta uma das duas semanas.", PERCENT),
        )
    )
    rows: dict[date, int] = {}
    for week, group in groupby(weeks, key=lambda row: row["week_end"]):
        by_ticker = {row["ticker"]: row for row in group}
        firms = [by_ticker.get(ticker, {}) for ticker in tickers]
        row = levels.add(week, *(firm.get("total_return_index") for firm in firms))
        formulas = (
            Formula(f"{levels.cell(letter(n), row)}/{levels.cell(letter(n), row - 1)}-1", value)
            if rows and (value := firm.get("weekly_return")) is not None
            else None
            for n, firm in enumerate(firms, 1)
        )
        rows[week] = returns.add(week, *formulas)
    return returns, rows


def _leverage(book: Book, tickers: list[str]) -> Sheet:
    sheet = Sheet(
        book,
        "Alavancagem",
        "Dívida líquida e valor de mercado",
        "Em dólares, ou na unidade da tabela do analista.",
        [
            Column("Empresa"),
            Column("Data", DATE),
            Column("Dívida líquida", MONEY, 22),
            Column("Valor de mercado", MONEY, 22),
            Column("Razão", BETA),
            Column("Fonte", TEXT, 70),
        ],
    )
    query = "FROM leverage WHERE date BETWEEN ? AND ? AND list_contains(?, ticker)"
    for each in book.report.database.rows(query, *_reach(book, "unlevered_beta"), tickers):
        row, debt, value = sheet.next_row, each["net_debt"], each["market_cap"]
        source = f"Tabela do analista: {each['note'] or ''}" if each["from_analyst"] else "SEC"
        ratio = Formula(f"C{row}/D{row}", debt / value)
        sheet.add(each["ticker"], each["date"], debt, value, ratio, source.removesuffix(": "))
    return sheet


def _from_prices(book: Book, sample: list[Row]) -> Callable[[Row, int], list[Formula]]:
    """Writes the sheets behind the firms' slopes and leverage, and gives the formulas of those two
    for a firm in a row of the sheet Beta."""
    tickers = [_INDEX, *sorted({row["ticker"] for row in sample if row["included"]})]
    returns, week_rows = _weekly_returns(book, tickers)
    leverage = _leverage(book, tickers)

    def formulas(firm: Row, row: int) -> list[Formula]:
        window = book.report.windows[firm["reference_year"], "unlevered_beta"]
        inside = [
            n for w, n in week_rows.items() if window["window_start"] <= w <= window["window_end"]
        ]
        own, market = (
            returns.span(letter(1 + tickers.index(ticker)), inside[0], inside[-1])
            for ticker in (firm["ticker"], _INDEX)
        )
        criteria = f"{leverage.span('A')},A{row},{between(leverage.span('B'), window)}"
        return [
            Formula(f"SLOPE({own},{market})", firm["levered_beta"]),
            Formula(f"AVERAGEIFS({leverage.span('E')},{criteria})", firm["mean_leverage"]),
        ]

    return formulas


def _as_data(firm: Row, _: int) -> list[float]:
    return [firm["levered_beta"], firm["mean_leverage"]]


def unlevered_beta(book: Book, rule: RuleCell) -> dict[int, str]:
    report = book.report
    years = report.years_from_series("unlevered_beta")
    sample = [row for row in report.sample("beta_sample") if row["reference_year"] in years]
    measured = _as_data if book.is_public else _from_prices(book, sample)
    sheet = Sheet(
        book,
        "Beta",
        "Beta por empresa",
        "O peso é a participação de ativos de transmissão e distribuição, ou 1 na falta dela.",
        [
            Column("Empresa"),
            Column("Ano", WHOLE, 8),
            Column("Beta alavancado", BETA, 17),
            Column("Alavancagem média", BETA, 20),
            Column("Beta desalavancado", BETA, 20),
            Column("Peso", BETA),
            Column("Situação", TEXT, 60),
        ],
    )

    def figures(firm: Row, year: int) -> list[Formula | float]:
        row = sheet.next_row
        return [
            *measured(firm, row),
            Formula(f"C{row}/(1+(1-{rule(year, 'us_tax_rate')})*D{row})", firm["unlevered_beta"]),
            firm["td_share"] or 1,
        ]

    formulas = {}
    for year, firms in groupby(sample, key=lambda firm: firm["reference_year"]):
        first = sheet.next_row
        for firm in firms:
            cells = figures(firm, year) if firm["included"] else [None] * 4
            sheet.add(firm["ticker"], year, *cells, pt.reason(firm["reason_code"]))
        betas, weights = sheet.span("E", first), sheet.span("F", first)
        formulas[year] = f"SUMPRODUCT({betas},{weights})/SUM({weights})"
    return formulas
