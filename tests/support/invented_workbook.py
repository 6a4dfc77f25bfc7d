"""A workbook in the layout of ANEEL's, with no labels, that agrees with the invented series."""

import io
from datetime import date, timedelta
from functools import cache
from statistics import fmean

import openpyxl

from tests.support import synthetic

FIRST_YEAR, TERM, TAX = 2020, timedelta(1825), 0.34
HISTORY, APPLICATION = "WACC Histórico", "WACC para aplicação"
DEBENTURES, COSTS, QUOTES, PREMIUM = "Debentures ", "Custo de Emissao", "NTN-B ", "PRM"
ISSUERS = {"T": ("GRUPO DELTA", "55555555000191"), "D": ("LUZ DO VALE", "66666666000191")}

_ROWS = {"risk_free": 5, "beta": 6, "market_premium": 7, "debenture_yield": 12, "issuance_cost": 13}
_ROWS |= {"tax": 15, "debt_share": 19, "after_tax": 21, "before_tax": 22}


def series(code, segment, day, on_di, spread):
    issuer, cnpj = ISSUERS.get(segment, ("", ""))
    return {
        **{"code": code, "segment": segment, "issuer": issuer, "cnpj": cnpj, "date": day},
        **{"index": "DI" if on_di else "IPCA", "share": 100.0 * on_di, "spread": spread},
        **{"pre": 11.0, "dic": 5.0},
    }


def listed(last_year):
    """Six transmission series a year and four of distributors, half of them on DI."""
    return [
        series(
            f"L{year}{n}",
            "TD"[n >= 6],
            date(year, 2 + n, 15),
            n % 2,
            (6.0, 1.0)[n % 2] + n / 10 + year % 5 / 10,
        )
        for year in range(2011, last_year + 1)
        for n in range(10)
    ]


def real_yield(row):
    row = row | {key: row[key] or 0 for key in ("spread", "share")}
    if row["index"] == "IPCA":
        return row["spread"] / 100
    nominal = 1 + row["pre"] / 100 * row["share"] / 100 + row["spread"] / 100
    return nominal * (1 + row["dic"] / 100) / (1 + row["pre"] / 100) - 1


def yearly_cost(row, share=0.01):
    rate = real_yield(row)
    return share / (1 - share) * rate / (1 - (1 + rate) ** -(TERM.days / 365))


def _costed(last_year):
    return [row for row in listed(last_year) if row["code"][-1] in "07"]


def window_mean(rows, year, value=real_yield):
    return fmean(value(row) for row in rows if year - 9 <= row["date"].year <= year)


@cache
def market_premium(year):
    ends = {
        (day.year, day.month): level
        for day, level in synthetic.levels(1, last=date(2026, 12, 31)).items()
    }
    low, high = sorted((year, 2021))
    months = [(y, m) for y in range(low + 1, high + 1) for m in range(1, 13)]
    moved = sum(ends[y, m] / ends[y - 1, m] - 1 - synthetic.BOND_YIELD for y, m in months)
    return (0.068831 * 1117 + moved * (1 if year > 2021 else -1)) / (12 * (year - 1928) + 1)


def with_rates(v):
    equity = v["risk_free"] + v["beta"] * v["market_premium"] + v.get("activity", 0)
    debt = (v["debenture_yield"] + v["issuance_cost"]) * (1 - TAX)
    after_tax = equity + v["debt_share"] * (debt - equity)
    return v | {"equity": equity, "after_tax": after_tax, "before_tax": after_tax / (1 - TAX)}


def figures(year, segment="T", depreciation=0.0307, rows=None, **other_figures):
    rows = rows or listed(year)
    transmission = [row for row in rows if row["segment"] == "T"]
    v = {
        "risk_free": synthetic.RISK_FREE,
        "market_premium": market_premium(year),
        "unlevered_beta": fmean(synthetic.UNLEVERED.values()),
        "debenture_yield": window_mean(transmission, year),
        "issuance_cost": window_mean(_costed(year), year, yearly_cost),
        "debt_share": 0.5,
        "tax": TAX,
    } | other_figures
    own = window_mean([row for row in rows if row["segment"] == segment], year)
    v |= {"activity": own - v["debenture_yield"], "debenture_yield": own}
    for _ in range(60):
        v["beta"] = v["unlevered_beta"] * (1 + (1 - TAX) * v["debt_share"] / (1 - v["debt_share"]))
        v = with_rates(v) | {"debt_share": 3 * (depreciation + with_rates(v)["before_tax"])}
    return v


def _put(sheet, column, rows, values):
    for name, row in rows.items():
        sheet.cell(row, column, values[name])


def _yearly_sheets(book, last_year, newest=None):
    years = {year: figures(year) for year in range(FIRST_YEAR, last_year + 1)}
    years[last_year] = newest or years[last_year]
    history, application = book.create_sheet(HISTORY), book.create_sheet(APPLICATION)
    applied = {"risk_free": 6, "beta": 7, "market_premium": 8, "equity": 11, "debenture_yield": 13}
    applied |= {"issuance_cost": 14, "debt_share": 20, "after_tax": 22, "before_tax": 23}
    for n, (year, v) in enumerate(years.items()):
        _put(history, 3 + n, _ROWS | {"year": 3}, v | {"year": year})
        _put(history, 5 + len(years) + n, {"unlevered_beta": 18, "debt_share": 19, "beta": 22}, v)
        if n >= 4:
            names = ("risk_free", "beta", "market_premium")
            means = {name: fmean(years[year - back][name] for back in range(5)) for name in names}
            _put(application, n - 1, applied, with_rates(v | means))


def book_of(last_year=2025, rows=None, newest=None):
    """`rows` replace the list of debentures, and leave the yearly figures as they are."""
    book = openpyxl.Workbook()
    _yearly_sheets(book, last_year, newest)
    debentures, costs = book.create_sheet(DEBENTURES), book.create_sheet(COSTS)
    for n, row in enumerate(listed(last_year) if rows is None else rows, 4):
        day = row["date"]
        cells = {"A": row["code"], "B": row["segment"], "C": row["index"], "D": row["issuer"]}
        cells |= {"E": day, "F": day.year, "G": day + TERM, "J": row["share"], "L": row["spread"]}
        cells |= {"O": TERM.days, "P": row["pre"], "Q": row["dic"], "T": real_yield(row)}
        for column, value in cells.items():
            debentures[f"{column}{n}"] = value
    for n, row in enumerate(_costed(last_year), 6):
        cells = {"A": row["code"], "B": row["issuer"], "C": row["segment"], "I": row["date"]}
        cells |= {"J": row["date"] + TERM, "P": real_yield(row), "R": 100, "S": 0.01, "T": 5}
        for column, value in (cells | {"U": yearly_cost(row)}).items():
            costs[f"{column}{n}"] = value
    return book


def with_distribution(book, depreciation):
    rows = {name: row + 24 for name, row in _ROWS.items()}
    for column, year in enumerate(range(FIRST_YEAR, 2026), 3):
        _put(book[HISTORY], column, rows, figures(year, "D", depreciation))
    return book


def with_quotes(book, days):
    sheet = book.create_sheet(QUOTES)
    sheet["B3"], sheet["D3"] = date(2045, 5, 15), date(2050, 8, 15)
    for n, day in enumerate(days, 5):
        for column, value in enumerate((f"{day:%d/%m/%Y}", 0.05, 0.051, 0.06, 0.061), 1):
            sheet.cell(n, column, value)
    return book


def saved(book):
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def content(last_year=2025, rows=None):
    return saved(book_of(last_year, rows))


def agreeing_with(rows, **other_figures):
    """The workbook of 2027, whose figures for 2026 follow from that list of debentures."""
    return saved(book_of(2026, rows, figures(2026, rows=rows, **other_figures)))
