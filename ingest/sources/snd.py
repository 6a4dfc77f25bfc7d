"""SND (debentures.com.br): ANBIMA's register of debentures, live and ended, with today's terms.

One slow request gives some 10,000 rows of Latin-1, tab-separated text, whatever the browser names
the file. The layouts of 2017 and 2026 differ in banner, accents and number marks. A co-issued
debenture repeats per issuer. The site has announced its shutdown, with no date.
"""

import re
from datetime import date

import pandas as pd

from ingest.download.proxy import public_address
from ingest.download.session import Request, Session, Source
from ingest.errors import BadInput
from ingest.landing.parser import Parsed, check_not_fractions
from ingest.store.datasets import OFFERING
from ingest.tables import dates, edition, numbers
from ingest.tables.columns import CNPJ, CODE, YES_NO, Choice, Column, Day, Number, Style, Text
from ingest.tables.reader import Table, read_table
from ingest.tables.text import fold
from ingest.translation import tr

_PATH = (
    "/exploreosnd/consultaadados/emissoesdedebentures/caracteristicas_e.asp"
    "?tip_deb=publicas&op_exc=Nada"
)
_PERCENT = Number(-100, 999, "percent")
_OPEN_ENDED = frozenset({"", "-", "indeterminado"})
_YEARLY_RATE = re.compile(
    r"(\d++(?:[.,]\d++)?+)\s*%?\s*(a\.?\s?a\b|ao ano|anua|uti|com|(252|36[05])\b|$)", re.IGNORECASE
)
# It could stop within the number, and so read "12% ao ano" as 1%.
_YEARLY_RATE_BEFORE_5 = re.compile(r"(\d+(?:[.,]\d+)?)\s*%?\s*(a\.a|uti|com|\d|$)", re.IGNORECASE)
_VOID = {
    "never_issued": re.compile(r"\bnao (foi |foram )?emitid"),
    "moved_to_another_code": re.compile(r"\btransferencia para (o ativo|a \w+ serie)"),
}


def _void_reason(why_ended: str) -> str | None:
    """Why a row that has ended is no debenture of its own."""
    found = (reason for reason, words in _VOID.items() if words.search(fold(why_ended)))
    return next(found, None) if edition.at_least(5) else None


def _yearly_rate_in_text(text: str) -> float | None:
    """'7,8000% a.a 252 dias', or '4 UTI' (business days). Rates by month or half year are not."""
    found = (_YEARLY_RATE if edition.at_least(5) else _YEARLY_RATE_BEFORE_5).match(text)
    if not found:
        return None
    return _PERCENT.read(found[1].replace(",", "."), Style(column_mark="."))


def _index(text: str) -> str:
    return {"cdi": "DI"}.get(fold(text), fold(text).upper().replace(" ", "-"))


def _count(text: str) -> float | None:
    found = numbers.readings(text).by_mark
    return float(found.get(",") or found.get(".") or 0) or None


_COLUMNS = [
    Column("code", CODE, ("Codigo do Ativo",)),
    Column("issuer", Text(), ("Empresa",)),
    Column("ended", Choice({False: "Registrado", True: "Excluído"}), ("Situacao",)),
    Column("issue_date", Day(), ("Data de Emissao",), may_be_blank=True),
    Column(
        "maturity_date", Day(9999), ("Data de Vencimento",), may_be_blank=True, blanks=_OPEN_ENDED
    ),
    Column("index", Text(_index), ("indice",), may_be_blank=True),
    Column("index_share", _PERCENT, ("Percentual Multiplicador/Rentabilidade",), may_be_blank=True),
    Column("spread", _PERCENT, ("Juros Criterio Novo - Taxa",), may_be_blank=True),
    Column("old_rate", Text(), ("Juros Criterio Antigo do SND",), may_be_blank=True),
    Column("cnpj", CNPJ, ("CNPJ",), may_be_blank=True),
    Column("incentivised", YES_NO, ("Deb. Incent. (Lei 12.431)",), may_be_blank=True),
    Column("valued_on", Day(), ("Data Ult. VNA",), optional=True),
]
# These only inform a review, so a cell that cannot be read is a blank, and refuses nothing.
_DETAILS = [
    Column("cvm_number", Text(), ("Registro CVM da Emissao",), optional=True),
    Column(
        "registered_on", Text(dates.day_first), ("Data de Registro CVM da Emissao",), optional=True
    ),
    Column(
        "accrues_from", Text(dates.day_first), ("Data do Inicio da Rentabilidade",), optional=True
    ),
    Column("void_reason", Text(_void_reason), ("Motivo de Saida",), optional=True),
    Column("quantity", Text(_count), ("Quantidade Emitida",), optional=True),
    Column("face_value", Text(_count), ("Valor Nominal na Emissao",), optional=True),
]


def _vintage(table: Table) -> date | None:
    """The banner's date. Without one, the last day on which the register valued an issue."""
    if stated := re.search(r"Gerado em (\S+)", table.title):
        return dates.day_first(stated[1])
    return max(table.frame["valued_on"].dropna(), default=None)


def _spread(new_rate: float, old_text: str | None, share: float) -> float | None:
    if (pd.isna(new_rate) or new_rate == 0) and old_text:
        return _yearly_rate_in_text(old_text)
    if not pd.isna(new_rate):
        return new_rate
    # 110% of DI needs no spread. Beside 100% or nothing, a blank says nothing.
    return 0.0 if (share > 0 and share != 1) or not edition.at_least(3) else None


def parse(content: bytes, _: str) -> Parsed:
    table = read_table(content, _COLUMNS + _DETAILS, skips_strays=True)
    frame = table.frame
    # The export runs through the alphabet, so a cut at a line's end loses the last letters.
    if len(frame) >= 1000 and (last_code := max(frame["code"])) < "X":
        raise BadInput(
            tr("it looks cut short: its codes end at {last_code}, not near Z", last_code=last_code)
        )
    spreads = map(_spread, frame["spread"], frame["old_rate"], frame["index_share"])
    frame["spread"] = pd.Series(list(spreads), dtype=float)
    check_not_fractions(frame.loc[frame["index"] == "IPCA", "spread"], table.headers["spread"])
    vintage = _vintage(table)
    frame["amount"] = frame.pop("quantity").astype(float) * frame.pop("face_value").astype(float)
    frame = frame.drop(columns=["old_rate", "valued_on"])
    # A row that repeats another but for those details is no clash.
    frame = frame.drop_duplicates(frame.columns.difference(["row", "void_reason", *OFFERING]))
    return Parsed("register", "register", frame, vintage, table.notes)


def download(session: Session) -> None:
    url = session.base() + _PATH
    by_hand = tr(
        "Or save {url} by hand and run: wacc add snd caracteristicas.tsv. If SND has closed, "
        "CVM's offerings take its place. If CVM is down too, type the year's debentures: `wacc "
        "show YEAR` says how.",
        url=public_address(url),
    )
    session.fetch(Request("register", "caracteristicas.tsv", url, timeout=600, by_hand=by_hand))


SOURCE = Source(
    "snd",
    parse,
    download=download,
    addresses={"snd": "https://www.debentures.com.br"},
    stale_after_days=20,
)
