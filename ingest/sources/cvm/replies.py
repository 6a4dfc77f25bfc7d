"""CVM's two replies, the list of offerings and one offering's series, as rows."""

import re
from datetime import date, datetime
from typing import Any

import pandas as pd

from ingest.errors import BadInput
from ingest.landing.parser import Parsed, json_reply
from ingest.sources.cvm import rates
from ingest.store.datasets import DATASETS
from ingest.tables import dates, numbers
from ingest.tables.columns import CNPJ, Style
from ingest.tables.text import fold, tidy

LIST, PERIOD, CLOSED = "offerings", "periodoCriacaoProcesso", "oferta encerrada"
_ISSUED = (CLOSED, "registro concedido")
_FLAGS = {"sim": True, "nao": False}


def _day(text: str) -> date:
    return datetime.strptime(text, "%d/%m/%Y").date()


def _offering(record: dict[str, Any]) -> dict[str, Any]:
    status, cnpj = fold(record["statusDaOferta"]), record["cnpjEmissor"]
    return {
        "process": tidy(record["numeroProcesso"]),
        "request": str(int(record["idRequerimento"])),
        "issuer": tidy(record["nomeEmissor"] or ""),
        "cnpj": CNPJ.read(cnpj, Style()) if cnpj else None,
        "filed_on": _day(record["data"]),
        "is_issued": status in _ISSUED and fold(record.get("tipoDeOferta") or "")[:3] != "sec",
        "is_closed": status == CLOSED,
    }


def _list(reply: dict[str, Any]) -> Parsed:
    """Only a whole list covers a period: the one asked for, or else that of its filings."""
    records, total = reply["registros"], int(reply["totalRegistros"])
    rows = [
        _offering(each) for each in records if fold(each["nomeValorMobiliario"]) == "debentures"
    ]
    if not rows:
        raise BadInput(f"none of its {len(records)} offerings is of debentures")
    days = [row["filed_on"] for row in rows] + [*map(_day, reply.get(PERIOD, {}).values())]
    is_whole = len({each["idRequerimento"] for each in records}) >= total
    frame = pd.DataFrame(rows).drop_duplicates("process")
    frame["covers_from"] = min(days) if is_whole else None
    notes = [] if is_whole else [["part of a list", f"{len(records)} of {total}"]]
    return Parsed("cvm_offerings", LIST, frame, max(days), notes, is_cumulative=False)


def _series(series: dict[str, Any], had_no_book: bool) -> dict[str, Any]:
    """Before bookbuilding the rate is a ceiling, so the first lot's counts only without one."""
    final = series.get("loteFinal")
    lot = final or series.get("loteInicial") or {}
    listed = lot["camposCadastrados"] if lot else ()
    fields = {fold(each["campoNome"]): tidy(each.get("campoValor") or "") for each in listed}
    if final and "data de emissao" not in fields:
        raise BadInput("the JSON layout has changed: a series has no field 'Data de emissão'")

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
            "it is neither CVM's list of offerings nor one offering: it has no field 'registros' "
            "or 'informacoesGerais'"
        )
