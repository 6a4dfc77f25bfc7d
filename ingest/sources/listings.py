"""The US securities whose prices and filings are fetched."""

from collections.abc import Mapping
from datetime import date

INDEX = "^SP500TR"
INDEX_FUND = "SPY"  # tracks the index, for a vendor that has no indices
FIRST_INDEX_DAY = date(1988, 1, 1)
FIRST_STOCK_DAY = date(2005, 1, 1)

# Ticker -> SEC's Central Index Key.
CIKS = {
    "AEE": 1002910,
    "AEP": 4904,
    "CNP": 1130310,
    "D": 715957,
    "ED": 1047862,
    "EIX": 827052,
    "ES": 72741,
    "ETR": 65984,
    "EXC": 1109357,
    "FE": 1031296,
    "HE": 354707,
    "IDA": 1057877,
    "NEE": 753308,
    "NWE": 1993004,
    "OGE": 1021635,
    "PCG": 1004980,
    "PEG": 788784,
    "PNW": 764622,
    "PPL": 922224,
}

# The end of the year in which each was bought out. Later prices are another company's.
DELISTED = {"CHG": date(2013, 12, 31), "POM": date(2016, 12, 31)}

TICKERS = (INDEX, INDEX_FUND, *CIKS, *DELISTED)


def firms(named: Mapping[str, int | None]) -> dict[str, int | None]:
    """Those above, and those that the analyst's utilities table names, each with its CIK."""
    others = {ticker: cik for ticker, cik in named.items() if ticker not in TICKERS}
    return {**CIKS, **others, **{ticker: cik for ticker, cik in named.items() if cik}}


NAMES = {
    "AEE": "Ameren",
    "AEP": "American Electric Power",
    "CHG": "CH Energy Group",
    "CNP": "CenterPoint Energy",
    "D": "Dominion Energy",
    "ED": "Consolidated Edison",
    "EIX": "Edison International",
    "ES": "Eversource Energy",
    "ETR": "Entergy",
    "EXC": "Exelon",
    "FE": "FirstEnergy",
    "HE": "Hawaiian Electric Industries",
    "IDA": "IDACORP",
    "NEE": "NextEra Energy",
    "NWE": "NorthWestern Energy",
    "OGE": "OGE Energy",
    "PCG": "PG&E",
    "PEG": "Public Service Enterprise Group",
    "PNW": "Pinnacle West Capital",
    "POM": "Pepco Holdings",
    "PPL": "PPL",
}
