"""The analyst's tables: their columns, in English and Portuguese, and what is plausible in each."""

from collections.abc import Callable

from ingest.analyst.in_force import table_name
from ingest.download.session import Source
from ingest.errors import BadInput
from ingest.landing.parser import Parsed, check_not_fractions
from ingest.store.folder import INPUTS
from ingest.tables.columns import CNPJ, CODE, YES_NO, Choice, Column, Day, Number, Text
from ingest.tables.reader import Table, read_table
from ingest.tables.text import fold


def _column(
    name: str,
    kind: Text | Choice | Number | Day,
    other_headers: str,
    optional: bool = False,
    blank: bool = False,
) -> Column:
    """A percentage is typed in a column ending in _pct, and lands as a fraction without it."""
    landed = {"index_pct": "index_share", "source": "note"}.get(name, name.removesuffix("_pct"))
    headers = (name, *other_headers.split("|"))
    return Column(landed, kind, headers, optional, may_be_blank=blank)


_TICKER = _column("ticker", CODE, "código|ativo|empresa")
_CODE = _column("code", CODE, "código|código do ativo|ativo")
_DATE = _column("date", Day(), "data|data base")
_YEAR = _column("year", Number(1990, 2100, "whole"), "ano")
_NOTE = _column("source", Text(), "fonte|note|notes|nota|observação|obs", optional=True)
_OTHER_INDICES = ("IGP-M", "IGP-DI", "INPC", "TR", "TJLP", "TLP", "SELIC", "DOLAR")
_INDEX = Choice(
    {"DI": "DI|CDI", "IPCA": "IPCA", "PRE": "PRE|prefixado"} | {n: n for n in _OTHER_INDICES}
)
_CURVE = Choice({"PRE": "PRE|DI x Pré", "DIC": "DIC|DI x IPCA"})
_BASIS = Choice({"reference": "reference|referência", "application": "application|aplicação"})

TABLES = {
    "leverage": [
        _TICKER,
        _DATE,
        _column("net_debt", Number(-1e15, 1e15), "dívida líquida"),
        _column(
            "market_cap",
            Number(1e-3, 1e15),
            "valor de mercado|capitalização|capitalização de mercado",
        ),
        _NOTE,
    ],
    "utilities": [
        _TICKER,
        _YEAR,
        _column(
            "td_share_pct",
            Number(0, 100, "percent"),
            "participação T&D (%)|participação T&D|td_share|ativos T&D",
        ),
        _NOTE,
    ],
    "debentures": [
        _CODE,
        _column("issuer", Text(), "emissor|emissora|empresa"),
        _column("cnpj", CNPJ, "CNPJ", blank=True),
        _column("issue_date", Day(), "data de emissão|data emissão|emissão"),
        _column("maturity_date", Day(), "data de vencimento|data vencimento|vencimento"),
        _column("index", _INDEX, "índice|indexador"),
        _column(
            "index_pct",
            Number(0, 300, "percent"),
            "% do índice|percentual do índice|% do DI|% do CDI|percentual",
            blank=True,
        ),
        _column(
            "spread_pct", Number(-5, 30, "percent"), "spread (%)|spread|taxa|juros", blank=True
        ),
        _column("incentivised", YES_NO, "incentivada|incentivized"),
        _column(
            "real_yield_pct",
            Number(-10, 30, "percent"),
            "taxa real (%)|taxa real|real_yield|rentabilidade real|juros reais",
            optional=True,
        ),
        _NOTE,
    ],
    "issuers": [
        _column("cnpj", CNPJ, "CNPJ"),
        _column("transmission", YES_NO, "transmissão|transmissora"),
        _NOTE,
    ],
    "issuance_costs": [
        _CODE,
        _column("amount", Number(1e-3, 1e15), "valor|valor da emissão|montante|volume"),
        _column("cost", Number(0, 1e15), "custo|custo de emissão|custo da emissão"),
        _NOTE,
    ],
    "curves": [
        _DATE,
        _column("curve", _CURVE, "curva"),
        _column("calendar_days", Number(1, 40_000, "whole"), "dias corridos|prazo"),
        _column("rate_pct", Number(-30, 60, "percent"), "taxa (%)|taxa|rate"),
        _NOTE,
    ],
    "overrides": [
        _column("method", Text(lambda text: fold(text).replace(" ", "-")), "método"),
        _column("basis", _BASIS, "base"),
        _YEAR,
        _column("parameter", Text(lambda text: fold(text).replace(" ", "_")), "parâmetro"),
        _column("value", Number(-100, 100, "fraction"), "valor"),
        _column("reason", Text(), "motivo|justificativa|razão"),
        _NOTE,
    ],
}
_AS_PERCENT = "it looks like a fraction, but the column is in percent (6.07 for 6.07%)"


def _check_leverage(table: Table) -> None:
    ratio = table.frame["net_debt"] / table.frame["market_cap"]
    cause = "net debt over market cap is implausible. Are both in the same unit?"
    table.refuse(~ratio.between(-1, 20) | ((ratio != 0) & (ratio.abs() < 0.002)), "net_debt", cause)


def _check_utilities(table: Table) -> None:
    share = table.frame["td_share"]
    table.refuse((share > 0) & (share <= 0.01), "td_share", _AS_PERCENT)


def _check_debentures(table: Table) -> None:
    rows = table.frame
    on_ipca, on_di = rows["index"] == "IPCA", rows["index"] == "DI"
    spread, share, stated = rows["spread"], rows["index_share"], rows["real_yield"]
    ends_first = rows["maturity_date"] <= rows["issue_date"]
    table.refuse(ends_first, "maturity_date", "it is not after the issue date")
    table.refuse((share > 0) & (share < 0.5), "index_share", _AS_PERCENT)
    table.refuse((stated != 0) & (stated.abs() < 0.002), "real_yield", _AS_PERCENT)
    no_coupon = on_ipca & (spread.fillna(0) == 0) & stated.isna()
    table.refuse(no_coupon, "spread", "an IPCA issue needs its coupon")
    bare_di = on_di & spread.isna() & (share.fillna(0).isin([0, 1])) & stated.isna()
    table.refuse(bare_di, "spread", "it is empty; write 0 if the issue pays plain DI")
    too_small = (spread > 0) & ((on_ipca & (spread < 0.002)) | (spread < 0.0005))
    table.refuse(too_small, "spread", _AS_PERCENT)


def _check_issuers(table: Table) -> None:
    rows = table.frame
    root = rows["cnpj"].map(lambda cnpj: cnpj[:8])
    clash = rows["transmission"] != rows.groupby(root)["transmission"].transform("first")
    table.refuse(clash, "transmission", "an earlier row says the opposite of the same company")


def _check_issuance_costs(table: Table) -> None:
    share = table.frame["cost"] / table.frame["amount"]
    cause = "the cost is implausible for the amount. Are both in the same unit of money?"
    table.refuse((share > 0.2) | ((share > 0) & (share < 1e-5)), "cost", cause)


def _check_curves(table: Table) -> None:
    rows = table.frame
    check_not_fractions(rows["rate"], table.headers["rate"])
    table.refuse((rows["curve"] == "PRE") & (rows["rate"] < 0.005), "rate", _AS_PERCENT)


_CHECKS: dict[str, Callable[[Table], None]] = {
    "leverage": _check_leverage,
    "utilities": _check_utilities,
    "debentures": _check_debentures,
    "issuers": _check_issuers,
    "issuance_costs": _check_issuance_costs,
    "curves": _check_curves,
}


def parse(content: bytes, name: str) -> Parsed:
    try:
        table = read_table(content, TABLES[name], report_unknown=True)
        if name in _CHECKS and len(table.frame):
            _CHECKS[name](table)
    except BadInput as error:
        hint = f". See `wacc template {name}`" if "the header lacks" in str(error) else ""
        raise BadInput(f"{error}{hint}") from None
    return Parsed(name, name, table.frame, notes=table.notes)


SOURCE = Source(INPUTS, parse, subject_from_name=lambda name, _: table_name(name))
