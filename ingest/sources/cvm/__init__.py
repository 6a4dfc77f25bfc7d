"""CVM's record of public offerings (SRE): a second source of each debenture's terms.

Undocumented JSON under https://web.cvm.gov.br/sre-publico-cvm/rest/sitePublico/pesquisar. POST
/detalhado lists the offerings of every security that were filed in a period. GET
/requerimento/ID gives one's series, with the rate as free text in percent. It has no tickers, no
private issues and no costs.
"""

import json
from collections.abc import Hashable
from datetime import date
from itertools import count
from typing import Any

from ingest.download.http import BROWSER_AGENT, FetchError
from ingest.download.session import Request, Session, Source
from ingest.errors import BadInput
from ingest.landing.land import frame_of
from ingest.landing.parser import json_reply
from ingest.sources.cvm.replies import LIST, PERIOD, identity, parse
from ingest.store import archive, atomic
from ingest.store.folder import read_json
from ingest.translation import tr

_PATH = "/sre-publico-cvm/rest/sitePublico/pesquisar"
_HEADERS = {"User-Agent": BROWSER_AGENT}
# A year's list fits in one large page. Small pages are the fallback.
_LARGE_PAGE, _SMALL_PAGE = 10_000, 500
_LARGE_PAGE_SECONDS = 180
_QUERY = {"opa": False, "tipoOferta": "OFERTA_REGULAR", "modalidade": "TODAS"}
_QUERY |= {"colunaOrdenacao": "data", "direcaoOrdenacao": "DESC"}
_BY_HAND = tr("Or save its replies from the browser, and run: wacc add cvm FILE...")


class _Listing:
    """The records of every page so far. Filings arrive all day, so pages may overlap."""

    def __init__(self, session: Session) -> None:
        self._session = session
        since, until = session.needs.filed_since, date.today()
        self.period = {"de": f"{since:%d/%m/%Y}", "ate": f"{until:%d/%m/%Y}"}
        self.records: dict[str, Any] = {}
        self.total: int | None = None

    @property
    def is_whole(self) -> bool:
        return self.total is not None and len(self.records) >= self.total

    def request(self, page: int, size: int) -> Request:
        return Request(
            LIST,
            "ofertas.json",
            f"{self._session.base()}{_PATH}/detalhado",
            _HEADERS,
            timeout=_LARGE_PAGE_SECONDS,
            by_hand=_BY_HAND,
            query=_QUERY | {PERIOD: self.period, "pagina": page, "tamanhoPagina": size},
            leads_to_another=True,
        )

    def read_page(self, page: int, size: int) -> set[str]:
        """Gives the identities of the page's records."""
        _, answer = self._session.get(self.request(page, size), {})
        try:
            with json_reply(answer.body or b"") as reply:
                total = int(reply["totalRegistros"])
                found = {identity(each): each for each in reply["registros"]}
        except BadInput as error:
            raise FetchError(tr("page {page}: {error}", page=page, error=error)) from None
        self.total = total
        self.records |= found
        return set(found)

    def read_small_pages(self) -> None:
        seen: set[str] = set()
        for page in count(1):
            found = self.read_page(page, _SMALL_PAGE)
            if self.is_whole or found <= seen:
                return
            seen |= found

    def read_whole(self) -> None:
        try:
            self.read_page(1, _LARGE_PAGE)
        except FetchError:
            if self._session.client.gave_up:
                raise
        # A filing that arrives between two pages shifts the others, so the pages get a second try.
        for _ in range(2):
            if not self.is_whole:
                self.read_small_pages()
        if not self.is_whole:
            raise FetchError(
                tr(
                    "the list ends with {count} of {total} offerings",
                    count=len(self.records),
                    total=self.total,
                )
            )

    @property
    def body(self) -> bytes:
        """The pages as one reply, with the period that was asked for."""
        listed = {"totalRegistros": self.total, "registros": [*self.records.values()]}
        return json.dumps({PERIOD: self.period, **listed}, ensure_ascii=False).encode()


def _whole_list(session: Session) -> bytes | None:
    """Half a list never lands."""
    listing = _Listing(session)
    request = listing.request(1, _LARGE_PAGE)
    try:
        listing.read_whole()
    except FetchError as error:
        session.fail(request, error)
        return None
    body = listing.body
    return body if session.land(request, request.url, body) else None


def _issued(listed: bytes) -> list[dict[Hashable, Any]]:
    offerings = parse(listed, "").frame.to_dict("records")
    return [row for row in offerings if row["is_issued"] and row["request"]]


def _details_request(session: Session, offering: dict[Hashable, Any]) -> Request:
    url = f"{session.base()}{_PATH}/requerimento/{offering['request']}"
    return Request(offering["process"], f"requerimento_{offering['request']}.json", url, _HEADERS)


def download(session: Session) -> None:
    if not (listed := _whole_list(session)):
        return
    # An offering's own status may lag behind the list's, which is therefore remembered.
    path = session.folder.raw / "cvm" / "closed.json"
    closed = read_json(path)
    landed = {
        each.subject: each
        for each in session.transaction.state.accepted("cvm")
        if each.subject != LIST and not each.withdrawn
    }

    def is_final(process: str) -> bool:
        if process not in landed:
            return False
        series = frame_of(session.transaction.archive, landed[process])
        return process in closed or bool(series["is_closed"].all())

    def may_be_of_sector(row: dict[Hashable, Any]) -> bool:
        return not row["issuer"] or session.needs.is_of_sector(row["cnpj"], row["issuer"])

    wanted = filter(may_be_of_sector, _issued(listed))
    for row in sorted(wanted, key=lambda row: session.last_failure(row["process"])):
        if is_final(row["process"]):
            session.outcome.unchanged += 1
            continue
        session.fetch(_details_request(session, row))
        if row["is_closed"] and row["process"] not in session.failed_subjects:
            closed[row["process"]] = archive.now()
            atomic.write_json(path, closed)


def probe(session: Session) -> None:
    """One page of the list, and then one offering, since the rates are in the offerings."""
    listing = _Listing(session)
    listing.read_page(1, _SMALL_PAGE)
    offerings = sorted(_issued(listing.body), key=lambda row: not row["is_closed"])
    if offerings:
        session.fetch(_details_request(session, offerings[0]))
    session.outcome.remarks.append(tr("its list has no registered offering whose rates to try"))


SOURCE = Source(
    "cvm", parse, download=download, probe=probe, addresses={"cvm": "https://web.cvm.gov.br"}
)
