"""CVM's two replies, the list of offerings and one offering's series, as rows."""

import re
from collections.abc import Callable
from datetime import date, datetime
from typing import Any

import pandas as pd

from ingest.errors import BadInput
from ingest.landing.parser import Parsed, json_reply
from ingest.sources.cvm import rates
from ingest.store.datasets import DATASETS
from ingest.tables import dates, numbers, records
from ingest.tables.columns import CNPJ, Style
from ingest.tables.text import fold, tidy
from ingest.translation import tr

LIST, PERIOD, CLOSED = "offerings", "periodoCriacaoProcesso", "oferta encerrada"
UNREAD_NOTE = tr("offerings not read whole")
_ISSUED = (CLOSED, "registro concedido")
_FLAGS = {"sim": True, "nao": False}


def _day(text: str) -> date:
    return datetime.strptime(text, "%d/%m/%Y").date()


_FIELDS: dict[str, tuple[str, Callable[[Any], Any]]] = {
    "security": ("nomeValorMobiliario", fold),
    "process": ("numeroProcesso", tidy),
    "request": ("idRequerimento", lambda number: str(int(number))),
    "issuer": ("nomeEmissor", lambda name: tidy(name or "")),
    "cnpj": ("cnpjEmissor", lambda cnpj: CNPJ.read(cnpj, Style()) if cnpj else None),
    # Not the day of filing: CVM moves it to the day of registration.
    "filed_on": ("data", _day),
    "status": ("statusDaOferta", fold),
}


def _offering(record: Any, number: int) -> tuple[dict[str, Any], list[str]]:
    """What can be read of a record, and the fields that cannot. The checks decide whether such a
    record matters, by what is known of its issuer."""
    row: dict[str, Any] = {}
    unread = []
    for name, (field, read) in _FIELDS.items():
        try:
            row[name] = read(record[field])
        except records.FAULTS:
            row[name] = None
            unread.append(field)
    status = row.pop("status")
    is_resale = isinstance(record, dict) and fold(str(record.get("tipoDeOferta"))).startswith("sec")
    row["is_issued"] = status in (*_ISSUED, None) and not is_resale
    row["is_closed"] = status == CLOSED
    row["process"] = row["process"] or f"record {row['request'] or number}"
    return row, unread


def identity(record: Any) -> str:
    """What tells one record of the list from another."""
    number = record.get("idRequerimento") if isinstance(record, dict) else None
    return str(number or record)


def _list(reply: dict[str, Any]) -> Parsed:
    """Only a whole list covers a period: the one asked for, or else that of its filings."""
    listed, total = reply["registros"], int(reply["totalRegistros"])
    rows, faults = [], []
    for number, record in enumerate(listed, 1):
        row, unread = _offering(record, number)
        if row.pop("security") in ("debentures", None):
            rows.append(row)
            if unread:
                faults.append(
                    tr(
                        "{process} ({issuer}) has no valid {fields}",
                        process=row["process"],
                        issuer=row["issuer"],
                        fields=", ".join(unread),
                    )
                )
    if not rows:
        raise BadInput(tr("none of its {count} offerings is of debentures", count=len(listed)))
    if len(faults) > len(rows) / 2:
        raise BadInput(
            tr("the JSON layout has changed: {faults}, like most of the records", faults=faults[0])
        )
    days = [row["filed_on"] for row in rows if row["filed_on"]]
    days += map(_day, reply.get(PERIOD, {}).values())
    is_whole = len({*map(identity, listed)}) >= total
    frame = pd.DataFrame(rows, dtype=object).drop_duplicates("process")
    frame["covers_from"] = min(days) if is_whole else None
    notes = [[UNREAD_NOTE, text] for _, text in records.note(faults)]
    if not is_whole:
        share = tr("{count} of {total}", count=len(listed), total=total)
        notes.append([tr("part of a list"), share])
    return Parsed("cvm_offerings", LIST, frame, max(days), notes, is_cumulative=False)


def _series(series: dict[str, Any], had_no_book: bool) -> dict[str, Any]:
    """Before bookbuilding the rate is a ceiling, so the first lot's counts only without one."""
    final = series.get("loteFinal")
    lot = final or series.get("loteInicial") or {}
    listed = lot["camposCadastrados"] if lot else ()
    fields = {fold(each["campoNome"]): tidy(each.get("campoValor") or "") for each in listed}
    if final and "data de emissao" not in fields:
        raise BadInput(tr("the JSON layout has changed: a series has no field 'Data de emissão'"))

    def field(words: str) -> str:
        return next((value for name, value in fields.items() if re.search(words, name)), "")

    texts = [tidy(lot.get("taxaRemuneracao") or ""), field("remuneracao(?! maxima)")]
    read = rates.read(*texts) if final or had_no_book else []
    text = next(filter(None, texts), field("remuneracao"))
    number = re.search(r"\w+/DEB/PRI/\d{4}/\d+$", series["numeroRegistro"] or "")
    amount = numbers.readings(lot.get("valorTotalLote") or "").by_mark.get(",")
    return {
        # A series of which nothing was placed never became a debenture.
        "cvm_number": number[0] if number and (amount or not final) else None,
        "issue_date": dates.day_first(field("data de emissao")),
        "maturity_date": dates.day_first(field("data de vencimento")),
        **(vars(read[0]) if read else {}),
        "other_spread": read[1].spread if read[1:] else None,
        "incentivised": _FLAGS.get(fold(field("12 431"))),
        "amount": float(amount) if amount else None,
        "rate_text": " | ".join(texts) if read[1:] else text or None,
    }


def _details(reply: dict[str, Any]) -> Parsed:
    general = reply["informacoesGerais"]
    had_no_book = "sem bookbuilding" in fold(general.get("nomeTipoRequerimento") or "")
    rows = [_series(each, had_no_book) for group in reply["grupos"] for each in group["series"]]
    process = tidy(general["numeroProcesso"])
    frame = pd.DataFrame(rows or [{}], columns=list(DATASETS["cvm_series"].columns), dtype=object)
    frame = frame.where(frame.notna(), None).assign(
        process=process, position=range(len(frame)), is_closed=fold(general["status"]) == CLOSED
    )
    return Parsed("cvm_series", process, frame, _day(general["data"]), is_cumulative=False)


def parse(content: bytes, _: str) -> Parsed:
    with json_reply(content) as reply:
        if "registros" in reply:
            return _list(reply)
        if "informacoesGerais" in reply:
            return _details(reply)
        raise BadInput(
            tr(
                "it is neither CVM's list of offerings nor one offering: it has no field "
                "'registros' or 'informacoesGerais'"
            )
        )
