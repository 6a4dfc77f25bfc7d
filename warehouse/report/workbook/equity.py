"""The sheets behind the cost of equity. Each gives its parameter's formula by reference year."""

from collections.abc import Callable
from datetime import date, timedelta
from itertools import groupby
from statistics import fmean
from typing import Any

from warehouse.database import Row
from warehouse.report import terms as pt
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
    central,
    letter,
)

RuleCell = Callable[[int, str], str]  # where a reference year's rule stands
_INDEX = "^SP500TR"


def _reach(book: Book, name: str) -> tuple[date, date]:
    """From the first to the last day of the windows that were computed; empty if none was."""
    windows = [book.report.windows[year, name] for year in book.report.years_from_series(name)]
    return (windows[0]["window_start"], windows[-1]["window_end"]) if windows else (date.max,) * 2


def _inside(rows: dict[date, int], window: Row) -> list[int]:
    return [n for day, n in rows.items() if window["window_start"] <= day <= window["window_end"]]


def risk_free(book: Book) -> dict[int, str]:
    report = book.report
    quotes = report.database.rows(
        "FROM ntnb_quotes JOIN ntnb_daily USING (date) WHERE date BETWEEN ? AND ? ORDER BY date",
        *_reach(book, "risk_free"),
    )
    bonds = sorted({quote["maturity"] for quote in quotes})
    sides = [f"{side} {pt.day(bond)}" for bond in bonds for side in ("Compra", "Venda")]
    by_bond = bonds if report.setting("risk_free_reading") == "literal" else []
    mids = [f"Média {pt.day(bond)}" for bond in by_bond]
    sheet = Sheet(
        book,
        "NTN-B",
        "Taxas da NTN-B, por vencimento",
        "Tesouro Direto. A média do dia reúne as taxas de compra e de venda de todos os títulos.",
        [
            Column("Data", DATE),
            *(Column(header, PERCENT, 12) for header in ("Média do dia", *sides, *mids)),
        ],
    )
    rows = {}
    for day, group in groupby(quotes, key=lambda quote: quote["date"]):
        quoted = {quote["maturity"]: quote for quote in group}
        row, mean = sheet.next_row, next(iter(quoted.values()))["rate"]
        rates: list[Any] = [
            quoted.get(b, {}).get(side) for b in bonds for side in ("buy_rate", "sell_rate")
        ]
        means = (
            Formula(
                f"AVERAGE({letter(2 + 2 * n)}{row}:{letter(3 + 2 * n)}{row})",
                fmean(rates[2 * n : 2 * n + 2]),
            )
            if bond in quoted
            else None
            for n, bond in enumerate(by_bond)
        )
        of_day = Formula(f"AVERAGE(C{row}:{letter(1 + len(sides))}{row})", mean)
        rows[day] = sheet.add(day, of_day, *rates, *means)

    def formula(year: int) -> str:
        window, statistic = report.windows[year, "risk_free"], report.setting("risk_free_statistic")
        inside = _inside(rows, window)
        if not by_bond:
            return central(statistic, sheet.span("B", inside[0], inside[-1]))
        quoted = {
            quote["maturity"] for quote in quotes if inside[0] <= rows[quote["date"]] <= inside[-1]
        }
        columns = (letter(2 + len(sides) + bonds.index(bond)) for bond in sorted(quoted))
        # Only a few bonds fit in one formula, so each has a cell of its own.
        cells = [
            Formula(central(statistic, sheet.span(each, inside[0], inside[-1])), None)
            for each in columns
        ]
        row = sheet.add(f"Títulos, {year}", *cells)
        return f"AVERAGE({sheet.cell('B', row)}:${letter(len(cells))}${row})"

    return {year: formula(year) for year in report.years_from_series("risk_free")}


def market_premium(book: Book, rule: RuleCell) -> dict[int, str]:
    report = book.report
    years = report.years_from_series("market_premium")
    anchor_year, first_year = (
        int(report.setting(name)) for name in ("premium_anchor_year", "premium_first_year")
    )
    span = report.setting("premium_years")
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
    if years and span != "all":
        reach = (years[0] - int(span), years[-1])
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
        if span != "all":
            inside = _inside(rows, report.windows[year, "market_premium"])
            return f"AVERAGE({sheet.span('E', inside[0], inside[-1])})"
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
    weekday = book.report.setting("beta_weekday")
    weeks = book.report.database.ask(
        "sheet_weeks", first=first, last=last, tickers=tickers, weekday=weekday
    )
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
            if week - timedelta(7) in rows and (value := firm.get("weekly_return")) is not None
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
        "Em dólares, ou na unidade da tabela da área técnica.",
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
        source = f"Tabela da área técnica: {each['note'] or ''}" if each["from_analyst"] else "SEC"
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
        slopes = []
        for _, weeks in groupby(week_rows.items(), key=lambda pair: pair[0].weekday()):
            inside = _inside(dict(weeks), window)
            own, market = (
                returns.span(letter(1 + tickers.index(ticker)), inside[0], inside[-1])
                for ticker in (firm["ticker"], _INDEX)
            )
            slopes.append(f"SLOPE({own},{market})")
        criteria = f"{leverage.span('A')},A{row},{between(leverage.span('B'), window)}"
        return [
            Formula(
                f"AVERAGE({','.join(slopes)})" if slopes[1:] else slopes[0], firm["levered_beta"]
            ),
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
        mean, floor = f"SUMPRODUCT({betas},{weights})/SUM({weights})", report.setting("beta_floor")
        formulas[year] = mean if floor == "none" else f"MAX({floor},{mean})"
    return formulas
