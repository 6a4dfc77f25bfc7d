"""The invented Februaries of 2027 and 2028: a workbook, and whole series with nothing wrong.

Each file is kept as rows, so that a test can spoil it before it is written.
"""

import json
from collections.abc import Callable
from datetime import date, timedelta
from functools import cache, partial
from typing import NamedTuple

from tests.support import invented_cvm, invented_workbook, synthetic
from tests.support.synthetic import BETAS, INDEX, LEVERAGE, lines

YEAR, LAST_DAY = 2027, date(2027, 1, 29)
CURVE_DAYS = [date(2026, 3, 16), date(2026, 6, 15), date(2026, 9, 15)]
QUARTERS = [date(y, m, 30 + (m in (3, 12))) for y in range(2016, 2027) for m in (3, 6, 9, 12)]
CIKS = {
    **{"AEE": 1002910, "ED": 1047862, "FE": 1031296, "AEP": 4904, "CNP": 1130310, "D": 715957},
    **{"EIX": 827052, "ES": 72741, "ETR": 65984, "EXC": 1109357, "IDA": 1057877, "NEE": 753308},
    "OGE": 1021635,
}
SHARES = 1e8
# The firms that have no invented prices fall short of §8a, so that the beta lacks none.
TD_SHARES = dict.fromkeys(BETAS, 80.0) | dict.fromkeys(
    ("HE", "NWE", "PCG", "PEG", "PNW", "PPL"), 10.0
)


class File(NamedTuple):
    rows: list[dict]
    render: Callable[[list[dict]], bytes]

    @property
    def content(self):
        return self.render(self.rows)


@cache
def closes(beta, year=YEAR):
    return synthetic.levels(beta, last=LAST_DAY.replace(year=year))


def _csv(header):
    return lambda rows: lines(header, *(",".join(map(str, row.values())) for row in rows))


def _comma(value):
    return "" if value == "" else f"{value:.6f}".replace(".", ",")


def _tesouro(rows):
    return lines(
        synthetic.TESOURO_HEADER,
        *(
            f"Tesouro IPCA+ com Juros Semestrais;{row['maturity']};{row['date']:%d/%m/%Y};"
            f"{_comma(row['buy'])};{_comma(row['sell'])};1,0"
            for row in rows
        ),
    )


def _prices(ticker, beta, year):
    rows = [{"date": day, "close": close} for day, close in closes(beta, year).items()]
    return File(
        rows, lambda rows: synthetic.yahoo_chart(ticker, {r["date"]: r["close"] for r in rows})
    )


def sec_facts(cik, beta, ratio):
    levels = closes(beta)

    def facts(unit, value):
        ends = {end: levels[end - timedelta(max(0, end.weekday() - 4))] for end in QUARTERS[2:]}
        rows = [
            {"end": str(end), "filed": str(end + timedelta(25)), "val": value(close)}
            for end, close in ends.items()
        ]
        return {"units": {unit: rows}}

    tags = {
        "LongTermDebtNoncurrent": facts("USD", lambda close: ratio * SHARES * close + 1e6),
        "Cash": facts("USD", lambda _: 1e6),
        "CommonStockSharesOutstanding": facts("shares", lambda _: SHARES),
    }
    return json.dumps({"cik": cik, "facts": {"us-gaap": tags}}).encode()


def curve_days(year):
    return [day + timedelta(364 * (year - YEAR)) for day in CURVE_DAYS]


def _issues(year):
    """ANEEL's list, the new year's issues of the same companies, and those of other industries."""
    rows = [*invented_workbook.listed(2025)]
    for february, name in zip(range(YEAR, year + 1), ("NOVA", "PROX"), strict=False):
        for n, day in enumerate(curve_days(february) * 4):
            spread = (6.5, 1.2)[n % 2] + n / 20
            rows.append(invented_workbook.series(f"{name}{n:02}", "TD"[n >= 8], day, n % 2, spread))
    for n in range(560 + 56 * (year - YEAR)):
        day = date(2017 + (n % 10 if n < 560 else n // 56), 5, 15)
        other = invented_workbook.series(f"OUTR{n:03}", "", day, True, 2.0)
        rows.append(other | {"issuer": "PADARIA ZETA", "cnpj": "44444444000191"})
    return [
        {key: row[key] for key in ("code", "issuer", "cnpj", "date", "index", "share", "spread")}
        for row in rows
    ]


def _register(year, rows):
    issues = [
        f"{row['code']}|{row['issuer']}|{'Excluído' if row['date'].year < 2017 else 'Registrado'}|"
        f"{row['date']:%d/%m/%Y}|{row['date'] + invented_workbook.TERM:%d/%m/%Y}|{row['index']}|"
        f"{_comma(row['share'])}|{_comma(row['spread'])}|-|{row['cnpj']}|N|"
        + invented_cvm.number(row["code"])
        for row in rows
    ]
    return synthetic.register(
        issues, f"20/01/{year}", (*synthetic.REGISTER_HEADER, "Registro CVM da Emissao")
    )


def _taxa_swap(rows):
    return lines(
        *(
            f"{0:011}{row['date']:%Y%m%d}T1{curve:5}{'curva':15}{row['days']:05}{row['days']:05}"
            f"{round(row[curve] * 10**7):+015}F00000"
            for curve in ("PRE", "DIC")
            for row in rows
        )
    )


@cache
def files(year=YEAR):
    """The February of 2028 has a year more of each series, and the same workbook and costs."""
    days = synthetic.weekdays(date(2012, 1, 2), LAST_DAY.replace(year=year))
    quotes = [
        {"date": day, "maturity": maturity, "buy": buy, "sell": buy + 0.1}
        for day in days
        for maturity, buy in (("15/05/2045", 5.0), ("15/08/2050", 6.0))
    ]
    leverage = [
        {"ticker": ticker, "date": day, "net_debt": 1000.0 * ratio, "market_cap": 1000.0}
        for ticker, ratio in LEVERAGE.items()
        for day in [*QUARTERS, *(day.replace(year=YEAR) for day in QUARTERS[:4] if year > YEAR)]
    ]
    holders = [{"cnpj": synthetic.HOLDER, "name": "LINHAS ALFA"}]
    holders += [{"cnpj": f"9{n:07}000100", "name": f"LINHAS {n}"} for n in range(120)]
    shares = [{"ticker": t, "year": 2016, "td_share": share} for t, share in TD_SHARES.items()]
    costs = [{"code": f"NOVA{n:02}", "amount": 1e8, "cost": 1e6 + n * 1e5} for n in range(3)]
    return {
        "tesouro/precotaxatesourodireto.csv": File(quotes, _tesouro),
        "fred/DGS10.csv": File(
            [{"date": day, "rate": 100 * synthetic.BOND_YIELD} for day in days],
            _csv("observation_date,DGS10"),
        ),
        "yahoo/SP500TR.json": _prices(INDEX, 1, year),
        **{f"yahoo/{ticker}.json": _prices(ticker, beta, year) for ticker, beta in BETAS.items()},
        "snd/caracteristicas.tsv": File(_issues(year), partial(_register, year)),
        "aneel/siget-contrato-agente.csv": File(holders, _csv("NumCNPJ,DscRazaoSocial")),
        **{
            f"b3/TaxaSwap_{day:%Y%m%d}.txt": File(
                [{"date": day, "days": term, "PRE": 12.0, "DIC": 5.5} for term in (365, 3650)],
                _taxa_swap,
            )
            for day in {*CURVE_DAYS, *curve_days(year)}
        },
        "workbook/Anexo.xlsx": File(
            invented_workbook.listed(2025), lambda rows: invented_workbook.content(rows=rows)
        ),
        "inputs/leverage.csv": File(leverage, _csv("ticker,date,net_debt,market_cap")),
        "inputs/utilities.csv": File(shares, _csv("ticker,year,td_share_pct")),
        "inputs/issuance_costs.csv": File(costs, _csv("code,amount,cost")),
    }


def entries_by_hand():
    """Tables that are not in the mirror, and that say what the publishers' files say."""
    typed = [
        {key: row[key] for key in ("code", "issuer", "cnpj", "date")}
        | {"ends": row["date"] + invented_workbook.TERM, "index": row["index"]}
        | {"share": float(row["share"]), "spread": float(row["spread"]), "incentivised": "no"}
        for row in _issues(YEAR)
        if row["code"].startswith("NOVA")
    ]
    shares = [
        {"ticker": ticker, "year": 2026, "td_share": share} for ticker, share in TD_SHARES.items()
    ]
    rule = {"method": "generation-2020", "basis": "reference", "year": 2026}
    overrides = [
        rule | {"parameter": name, "value": value, "reason": "as it is"}
        for name, value in (("risk_free", 0.0555), ("depreciation_rate", 0.0307))
    ]
    return {
        "inputs/debentures.csv": File(typed, _csv(synthetic.DEBENTURES_HEADER)),
        "inputs/utilities.csv": File(shares, _csv("ticker,year,td_share_pct")),
        "inputs/overrides.csv": File(overrides, _csv(synthetic.OVERRIDES_HEADER)),
    }


def write_mirror(root):
    contents = {name: file.content for name, file in files().items()}
    for ticker, cik in CIKS.items():
        contents[f"sec/CIK{cik:010}.json"] = sec_facts(cik, BETAS[ticker], LEVERAGE[ticker])
    return synthetic.write_mirror(root, contents)
