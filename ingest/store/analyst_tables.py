"""The analyst's tables: their columns, in English and Portuguese. Readers, templates and the layout
of their Parquet all follow from these."""

from pathlib import Path

from ingest.errors import BadInput, about
from ingest.store.folder import data_files
from ingest.tables.columns import CNPJ, CODE, PROSE, YES_NO, Choice, Column, Day, Number, Text
from ingest.tables.text import fold
from ingest.translation import tr

_LANDS_AS = {"index_pct": "index_share", "source": "note", "note": "private_note"}


def _column(
    name: str,
    kind: Text | Choice | Number | Day,
    other_headers: str,
    optional: bool = False,
    blank: bool = False,
    default: object = None,
) -> Column:
    """A percentage is typed in a column ending in _pct, and lands as a fraction without it."""
    landed = _LANDS_AS.get(name, name.removesuffix("_pct"))
    headers = (name, *other_headers.split("|"))
    return Column(landed, kind, headers, optional, may_be_blank=blank, default=default)


_TICKER = _column("ticker", CODE, "código|ativo|empresa")
_CODE = _column("code", CODE, "código|código do ativo|ativo")
_DATE = _column("date", Day(), "data|data base")
_YEAR = _column("year", Number(1990, 2100, "whole"), "ano")
# A source is published with its row. A note is the analyst's own, and never is.
_SOURCE = _column("source", PROSE, "fonte", optional=True)
_NOTE = _column("note", PROSE, "notes|nota|notas|observação|obs", optional=True)
_OTHER_INDICES = ("IGP-M", "IGP-DI", "INPC", "TR", "TJLP", "TLP", "SELIC", "DOLAR")
_INDEX = Choice(
    {"DI": "DI|CDI", "IPCA": "IPCA", "PRE": "PRE|prefixado"} | {n: n for n in _OTHER_INDICES}
)
_CURVE = Choice({"PRE": "PRE|DI x Pré", "DIC": "DIC|DI x IPCA"})
_SEGMENT = Choice(
    {
        "T": "T|transmission|transmissão|transmissora",
        "D": "D|distribution|distribuição|distribuidora",
        "none": "none|nenhum|nenhuma|fora",
    }
)
_RATE_SEGMENT = Choice(
    {
        "transmission": "transmission|T|transmissão|geração e transmissão|geração|generation-2020",
        "distribution": "distribution|D|distribuição|distribution-2020",
    }
)
_RATE = Number(0.02, 0.3, "fraction")
_REASON = _column("reason", PROSE, "motivo|justificativa|razão")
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
        _SOURCE,
        _NOTE,
    ],
    "utilities": [
        _TICKER,
        _YEAR,
        _column(
            "td_share_pct",
            Number(0, 100, "percent"),
            "participação T&D (%)|participação T&D|td_share|ativos T&D",
            blank=True,
        ),
        _column("cik", Number(1, 2**31 - 1, "whole"), "CIK", optional=True),
        _SOURCE,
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
        _SOURCE,
        _NOTE,
    ],
    "issuers": [
        _column("cnpj", CNPJ, "CNPJ"),
        _column("transmission", YES_NO, "transmissão|transmissora", optional=True),
        _column("segment", _SEGMENT, "segmento|área", optional=True),
        _column("source", PROSE, "fonte|reason|motivo", optional=True),
        _NOTE,
    ],
    "sample_decisions": [
        _CODE,
        _column("segment", _SEGMENT, "segmento|área|decisão"),
        _REASON,
        _SOURCE,
        _NOTE,
    ],
    "issuance_costs": [
        _CODE,
        _column(
            "amount", Number(1e-3, 1e15), "valor|valor emitido|valor da emissão|montante|volume"
        ),
        _column(
            "cost",
            Number(0, 1e15),
            "custo|custo (R$)|custo de emissão|custo da emissão|custo total",
        ),
        _SOURCE,
        _NOTE,
    ],
    "curves": [
        _DATE,
        _column("curve", _CURVE, "curva"),
        _column(
            "calendar_days",
            Number(1, 40_000, "whole"),
            "dias corridos|prazo|prazo (dias corridos)|prazo em dias corridos",
        ),
        _column("rate_pct", Number(-30, 60, "percent"), "taxa (%)|taxa|rate"),
        _SOURCE,
        _NOTE,
    ],
    "overrides": [
        _column("method", Text(lambda text: fold(text).replace(" ", "-")), "método"),
        _column("basis", _BASIS, "base"),
        _YEAR,
        _column("parameter", Text(lambda text: fold(text).replace(" ", "_")), "parâmetro"),
        _column("value", Number(-100, 100, "fraction"), "valor"),
        _REASON,
        _SOURCE,
        _NOTE,
    ],
    "complete_years": [_YEAR, _column("source", PROSE, "fonte")],
    "firm_decisions": [
        _TICKER,
        _YEAR,
        _column("counts", YES_NO, "conta|conta no beta"),
        _REASON,
        _SOURCE,
        _NOTE,
    ],
    "confirmations": [
        _column("step", Text(lambda text: fold(text).replace(" ", "_")), "etapa"),
        _column("paragraph", PROSE, "parágrafo|dispositivo"),
        _SOURCE,
        _NOTE,
    ],
    "periods": [
        _YEAR,
        _column("valid_from", Day(), "início|início da vigência"),
        _column("valid_to", Day(), "fim|fim da vigência"),
        _REASON,
        _SOURCE,
        _NOTE,
    ],
    "acts": [
        _column("segment", _RATE_SEGMENT, "segmento"),
        _column("application_year", Number(1990, 2100, "whole"), "ano de aplicação|ano|year"),
        _column("act", PROSE, "ato|despacho"),
        _column("wacc_after_tax", _RATE, "depois de impostos|taxa depois de impostos"),
        _column("wacc_before_tax", _RATE, "antes de impostos|taxa antes de impostos", blank=True),
        _column("valid_from", Day(), "início|início da vigência"),
        _column("valid_to", Day(), "fim|fim da vigência"),
        _column("act_date", Day(), "data do ato|data", optional=True),
        _SOURCE,
        _NOTE,
    ],
    "rules": [
        _column("rule", Text(lambda text: fold(text).replace(" ", "_")), "regra"),
        _column("value", Text(), "valor"),
        _column(
            "first_application_year",
            Number(1990, 2100, "whole"),
            "primeiro ano de aplicação|primeiro ano|ano de aplicação|first_year",
        ),
        _column("citation", PROSE, "citação|ato|fundamento"),
        _column(
            "segment",
            Choice({"both": "both|ambos", **_RATE_SEGMENT.spellings}),
            "segmento",
            optional=True,
            default="both",
        ),
        _column(
            "restates",
            YES_NO,
            "recalcula|recalcula os anos consolidados",
            optional=True,
            default=False,
        ),
        _NOTE,
    ],
    "justifications": [
        _column("code", Text(str.lower), "código"),
        _column("row_key", Text(str.lower), "chave"),
        _REASON,
        _SOURCE,
        _NOTE,
    ],
}

IN_PORTUGUESE = {
    "leverage": "alavancagem",
    "utilities": "empresas",
    "debentures": "debêntures",
    "issuers": "emissores",
    "issuance_costs": "custos de emissão",
    "sample_decisions": "decisões da amostra",
    "curves": "curvas",
    "overrides": "ajustes",
    "justifications": "justificativas",
    "complete_years": "anos completos",
    "firm_decisions": "decisões do beta",
    "confirmations": "confirmações",
    "periods": "vigências",
    "acts": "atos",
    "rules": "regras",
}


def table_name(file_name: str) -> str:
    stem = fold(file_name.split(".")[0])
    for name, in_portuguese in IN_PORTUGUESE.items():
        if stem in (fold(name), fold(in_portuguese)):
            return name
    raise BadInput(
        tr("its name is not that of a table. Valid: {table_names}", table_names=", ".join(TABLES))
    )


def table_files(directory: Path) -> dict[str, Path]:
    found: dict[str, Path] = {}
    for path in data_files(directory):
        with about(path):
            name = table_name(path.name)
        if name in found:
            raise BadInput(
                tr(
                    "{found} and {path} are both the table {name}; keep one",
                    found=found[name],
                    path=path,
                    name=name,
                )
            )
        found[name] = path
    return found
