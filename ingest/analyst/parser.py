"""The analyst's tables: reading one, with its checks."""

from ingest.analyst.plausibility import CHECKS
from ingest.download.session import Source
from ingest.errors import BadInput, WrongHeader
from ingest.landing.parser import Parsed
from ingest.store.analyst_tables import TABLES, table_name
from ingest.store.folder import INPUTS
from ingest.tables.reader import read_table
from ingest.translation import tr


def parse(content: bytes, name: str) -> Parsed:
    try:
        table = read_table(content, TABLES[name], report_unknown=True)
        if name in CHECKS and len(table.frame):
            CHECKS[name](table)
    except BadInput as error:
        hint = (
            tr(". See `wacc template {name}`", name=name) if isinstance(error, WrongHeader) else ""
        )
        raise BadInput(tr("{error}{hint}", error=error, hint=hint)) from None
    return Parsed(name, name, table.frame, notes=table.notes)


SOURCE = Source(INPUTS, parse, subject_from_name=lambda name, _: table_name(name))
