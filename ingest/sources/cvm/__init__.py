"""CVM's record of public offerings (SRE): a second witness of each debenture's terms.

Undocumented JSON under https://web.cvm.gov.br/sre-publico-cvm/rest/sitePublico/pesquisar. POST
/detalhado lists, page by page, the offerings of every security filed in a period. GET
/requerimento/ID gives one's series, with the rate as free text in percent. It has no tickers, no
private issues and no costs.
"""

import json
from datetime import date
from itertools import count
from typing import Any

from ingest.download.http import BROWSER_AGENT, FetchError
from ingest.download.session import Request, Session, Source
from ingest.errors import BadInput
from ingest.landing.land import landed_frame
from ingest.landing.parser import json_reply
from ingest.sources.cvm.replies import LIST, PERIOD, parse
from ingest.store import archive, atomic
from ingest.store.folder import read_json

_PATH = "/sre-publico-cvm/rest/sitePublico/pesquisar"
_HEADERS = {"User-Agent": BROWSER_AGENT}
_PAGE_SIZE = 500
_QUERY = {"opa": False, "tipoOferta": "OFERTA_REGULAR", "modalidade": "TODAS"}
_QUERY |= {"colunaOrdenacao": "data", "direcaoOrdenacao": "DESC", "tamanhoPagina": _PAGE_SIZE}
_BY_HAND = "Or save its replies from the browser, and run: wacc add cvm FILE..."


def _whole_list(session: Session) -> bytes | None:
    """The pages as one reply, with the period asked for, so that half a list never lands."""
    period = {"de": f"{session.needs.filed_since:%d/%m/%Y}", "ate": f"{date.today():%d/%m/%Y}"}
    url, records = f"{session.base()}{_PATH}/detalhado", dict[Any, Any]()
    for page in count(1):
        query = _QUERY | {PERIOD: period, "pagina": page}
        request = Request(LIST, "ofertas.json", url, _HEADERS, query=query, by_hand=_BY_HAND)
        try:
            with json_reply(session.get(request, {})[1].body or b"") as reply:
                total, before = int(reply["totalRegistros"]), len(records)
                records |= {each["idRequerimento"]: each for each in reply["registros"]}
            if before == len(records) < total:
                raise FetchError(
                    f"the list ends at page {page}, with {before} of {total} offerings"
                )
        except (FetchError, BadInput) as error:
            cause = error if isinstance(error, FetchError) else FetchError(f"page {page}: {error}")
            session.fail(request, cause)
            return None
        if len(records) >= total:
            break
    whole = {PERIOD: period, "totalRegistros": total, "registros": [*records.values()]}
    body = json.dumps(whole, ensure_ascii=False).encode()
    return body if session.land(request, url, body) else None


def download(session: Session) -> None:
    if not (listed := _whole_list(session)):
        return
    # An offering's own status may lag behind the list's, which is therefore remembered.
    path = session.folder.raw / "cvm" / "closed.json"
    landed = {
        each.subject: each
        for each in archive.accepted(session.folder, "cvm")
        if each.subject != LIST and not each.withdrawn
    }
    closed = read_json(path)
    for row in parse(listed, "").frame.to_dict("records"):
        process, name = row["process"], f"requerimento_{row['request']}.json"
        if not (row["is_issued"] and session.needs.is_of_sector(row["cnpj"], row["issuer"])):
            continue
        if (own := landed.get(process)) and (
            process in closed or landed_frame(session.folder, SOURCE, own)["is_closed"].all()
        ):
            session.outcome.unchanged += 1
            continue
        url = f"{session.base()}{_PATH}/requerimento/{row['request']}"
        session.fetch(Request(process, name, url, _HEADERS))
        if row["is_closed"] and process not in session.failed_subjects:
            closed[process] = archive.now()
            atomic.write_json(path, closed)


SOURCE = Source("cvm", parse, download=download, addresses={"cvm": "https://web.cvm.gov.br"})
