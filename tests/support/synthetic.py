"""A small invented mirror that covers application year 2026, with answers known by construction."""

import io
import json
import random
import zipfile
from datetime import UTC, date, datetime, timedelta

INDEX = "^SP500TR"
_OTHERS = ("AEP", "CNP", "D", "EIX", "ES", "ETR", "EXC", "IDA", "NEE", "OGE")
BETAS = {"AEE": 0.4, "ED": 0.6, "FE": 0.8} | {t: 0.41 + 0.04 * n for n, t in enumerate(_OTHERS)}
LEVERAGE = {"AEE": 0.5, "ED": 1.0, "FE": 0.25} | dict.fromkeys(_OTHERS, 0.75)
UNLEVERED = {ticker: beta / (1 + 0.744 * LEVERAGE[ticker]) for ticker, beta in BETAS.items()}
RISK_FREE = 0.0555  # the bonds' mids are 5.05% and 6.05%
BOND_YIELD = 0.03
B3_DAY = date(2020, 3, 6)  # a Friday; BBBB11 is issued on the Sunday after
HOLDER, OTHER = "01111111000191", "22222222000191"
TESOURO_HEADER = "Tipo Titulo;Data Vencimento;Data Base;Taxa Compra Manha;Taxa Venda Manha;PU"
REGISTER_HEADER = (
    *("Codigo do Ativo", "Empresa", "Situacao", "Data de Emissao", "Data de Vencimento", "indice"),
    *("Percentual Multiplicador/Rentabilidade", "Juros Criterio Novo - Taxa"),
    *("Juros Criterio Antigo do SND", "CNPJ", "Deb. Incent. (Lei 12.431)"),
)
DEBENTURES_HEADER = (
    "code,issuer,cnpj,issue_date,maturity_date,index,index_pct,spread_pct,incentivised"
)
OVERRIDES_HEADER = "method,basis,year,parameter,value,reason"
ISSUES = [
    f"AAAA11|LINHAS ALFA|Excluído|15/06/2016|15/06/2021|IPCA|-|6,0000|-|{HOLDER}|N",
    f"AAAA12|LINHAS ALFA|Registrado|15/06/2018|15/06/2028|IPCA|-|4,0000|-|{HOLDER}|S",
    f"BBBB11|BETA TRANSMISSÃO|Registrado|08/03/2020|08/03/2023|DI|100|1,0000|-|{OTHER}|N",
    f"BBBB12|BETA TRANSMISSÃO|Registrado|10/05/2023|10/05/2033|DI|110|-|-|{OTHER}|N",
    f"BBBB13|BETA TRANSMISSÃO|Registrado|10/05/2023|10/05/2033|IGP-M|-|9,0000|-|{OTHER}|N",
    "CCCC11|GAMA TRANSMISSÃO PARTICIPAÇÕES|Registrado|10/05/2022|10/05/2030|IPCA|-|9,5|-|"
    "33333333000191|N",
]


def lines(*rows):
    return "".join(f"{row}\n" for row in rows).encode()


def weekdays(first, last):
    days = (first + timedelta(n) for n in range((last - first).days + 1))
    return [day for day in days if day.weekday() < 5]


def tesouro_csv(days, buy="5,00"):
    bond = "Tesouro IPCA+ com Juros Semestrais"
    rows = [
        row
        for day in days
        for row in (
            f"{bond};15/05/2045;{day:%d/%m/%Y};{buy};5,10;1,0",
            f"{bond};15/08/2050;{day:%d/%m/%Y};6,00;6,10;1,0",
            f"Tesouro IPCA+;15/05/2035;{day:%d/%m/%Y};9,00;9,10;1,0",
        )
    ]
    return lines(TESOURO_HEADER, *rows)


def fred_csv(series, values):
    return lines(f"observation_date,{series}", *(f"{day},{v}" for day, v in values.items()))


def levels(beta, first=date(2016, 9, 1), last=date(2026, 1, 30)):
    """Prices move on Mondays only, so each weekly return is exactly `beta` times the market's."""
    moves, level, found = random.Random(7), 100.0, {}
    for day in weekdays(date(2016, 9, 1), last):
        if day.weekday() == 0:
            level *= 1 + beta * moves.gauss(0.002, 0.02)
        if day >= first:
            found[day] = level
    return found


def seconds(day):
    return int(datetime(day.year, day.month, day.day, 14, 30, tzinfo=UTC).timestamp())


def yahoo_chart(symbol, closes, splits=(), **meta):
    chart = {
        "meta": {"symbol": symbol, "dataGranularity": "1d"}
        | {"exchangeTimezoneName": "America/New_York", **meta},
        "timestamp": [*map(seconds, closes)],
        "events": {
            "splits": {
                str(day): {"date": seconds(day), "numerator": ratio, "denominator": 1}
                for day, ratio in splits
            }
        },
        "indicators": {
            "quote": [{"close": [*closes.values()]}],
            "adjclose": [{"adjclose": [*closes.values()]}],
        },
    }
    return json.dumps({"chart": {"result": [chart], "error": None}}).encode()


def tiingo_prices(closes):
    bars = [
        {"date": f"{day}T00:00:00.000Z", "close": close, "adjClose": close, "splitFactor": 1.0}
        for day, close in closes.items()
    ]
    return json.dumps(bars).encode()


def register(issues=ISSUES, made="20/01/2026", header=REGISTER_HEADER):
    rows = [issue.replace("|", "\t") for issue in issues]
    text = "\r\n".join([f"Cadastro - Gerado em {made}", "", "\t".join(header), *rows, ""])
    return text.encode("latin-1")


def taxa_swap(day=B3_DAY):
    vertices = [
        ("PRE", 365, 8),
        ("PRE", 1825, 9),
        ("DIC", 730, 3),
        ("DIC", 1460, 4),
        ("DOL", 30, 1),
    ]
    return lines(
        *(
            f"{0:011}{day:%Y%m%d}T1{curve:5}{'curva':15}{days:05}{days:05}+{rate * 10**7:014}F00000"
            for curve, days, rate in vertices
        )
    )


def zipped(name, content):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        if name:
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def b3_reply(text):
    return zipped("TS.ex_", b"MZ" + bytes(500) + zipped("TaxaSwap.txt", text))


def files():
    days = weekdays(date(2012, 1, 2), date(2026, 1, 30))
    quarters = [
        f"{year}-{end}"
        for year in range(2016, 2026)
        for end in ("03-31", "06-30", "09-30", "12-31")
    ]
    leverage = (
        f"{t},{day},{1000 * ratio},1000" for t, ratio in LEVERAGE.items() for day in quarters
    )
    return {
        "tesouro/precotaxatesourodireto.csv": tesouro_csv(days),
        "fred/DGS10.csv": fred_csv("DGS10", dict.fromkeys(days, 100 * BOND_YIELD)),
        "yahoo/SP500TR.json": yahoo_chart(INDEX, levels(1)),
        **{f"yahoo/{t}.json": yahoo_chart(t, levels(beta)) for t, beta in BETAS.items()},
        "snd/caracteristicas.tsv": register(),
        "aneel/siget-contrato-agente.csv": lines(
            '"NumCNPJ";"DscRazaoSocial"', f'"{int(HOLDER)}";"LINHAS ALFA"'
        ),
        f"b3/TaxaSwap_{B3_DAY:%Y%m%d}.txt": taxa_swap(),
        "inputs/leverage.csv": lines("ticker,date,net_debt,market_cap", *leverage),
        "inputs/curves.csv": lines(
            "date,curve,calendar_days,rate_pct", "2023-05-09,PRE,720,12", "2023-05-09,DIC,720,5"
        ),
    }


def write_mirror(root, contents=None):
    for name, content in (contents or files()).items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(content)
    return root
