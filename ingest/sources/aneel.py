"""ANEEL's SIGET: the holders of transmission concessions today.

A CSV on https://dadosabertos.aneel.gov.br, with one row per contract. `NumCNPJ` is written as a
number, when it is there at all. Past holders, such as Furnas, do not appear.
"""

from dataclasses import replace

from ingest.download.session import Request, Session, Source
from ingest.landing.parser import Parsed
from ingest.sources import ckan
from ingest.tables.columns import CNPJ, Column, Day, Text
from ingest.tables.reader import read_table

_NAME = "siget-contrato-agente.csv"
_PATH = (
    "/dataset/beefe870-7452-4830-a7b0-6611e3d5eff6"
    f"/resource/60e111c3-6ee1-412e-abe3-bc15af897537/download/{_NAME}"
)
_COLUMNS = [
    Column("cnpj", CNPJ, ("NumCNPJ",), may_be_blank=True),
    Column("name", Text(), ("DscRazaoSocial",), may_be_blank=True),
    Column("generated_on", Day(), ("DatGeracaoConjuntoDados",), optional=True),
]


def parse(content: bytes, _: str) -> Parsed:
    table = read_table(content, _COLUMNS, skips_strays=True)
    vintage = max(table.frame.pop("generated_on").dropna(), default=None)
    holders = table.frame.dropna(subset="cnpj")
    return Parsed("concession_holders", "holders", holders, vintage, table.notes)


def download(session: Session) -> None:
    def moved_to() -> str:
        dataset = "sistema-de-gestao-da-transmissao-siget"
        return ckan.resource_url(session, session.base(), dataset, _NAME)

    session.fetch(Request("holders", _NAME, session.base() + _PATH, moved_to=moved_to))


SOURCE = Source(
    "aneel",
    parse,
    download=download,
    addresses={"aneel": "https://dadosabertos.aneel.gov.br"},
    stale_after_days=120,
    # It drops connections under load. By default, this is six tries over three minutes.
    manners=lambda http: replace(http, attempts=http.attempts * 3 // 2, backoff=6 * http.backoff),
)
