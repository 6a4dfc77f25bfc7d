"""J.P. Morgan's EMBI+ Brazil, from Ipeadata, in basis points. The series ended on 2024-07-30.

GET https://www.ipeadata.gov.br/api/odata4/ValoresSerie(SERCODIGO='JPM366_EMBI366'). `VALDATA` is
local midnight with its offset, so its first ten characters are the date. `VALVALOR` may be null.
The CSV that the site exports has `Data` and a column whose long title ends with the series' code.
"""

from datetime import date

import pandas as pd

from ingest.download.session import Request, Session, Source
from ingest.errors import BadInput
from ingest.landing.calendar import check_period
from ingest.landing.parser import Parsed, check_range, is_json, json_reply
from ingest.tables.columns import Column, Day, Number
from ingest.tables.reader import find_sheet, read_sheet
from ingest.translation import tr

SERIES = "JPM366_EMBI366"


_COLUMNS = [
    Column("date", Day(), ("data", "date", "VALDATA")),
    Column("spread", Number(30, 10_000), (SERIES, "VALVALOR"), may_be_blank=True),
]


def _exported(content: bytes) -> pd.DataFrame:
    sheet = find_sheet(content, _COLUMNS)
    sheet.rows = [
        (number, [SERIES if SERIES in str(cell).upper() else cell for cell in cells])
        for number, cells in sheet.rows
    ]
    return read_sheet(sheet, _COLUMNS).frame.dropna(subset="spread")


def _served(content: bytes) -> pd.DataFrame:
    with json_reply(content) as reply:
        if others := {each.get("SERCODIGO", SERIES) for each in reply["value"]} - {SERIES}:
            raise BadInput(
                tr("it holds the series {other}, not {series}", other=others.pop(), series=SERIES)
            )
        rows = [
            (date.fromisoformat(each["VALDATA"][:10]), float(each["VALVALOR"]))
            for each in reply["value"]
            if each["VALVALOR"] is not None
        ]
    return pd.DataFrame(rows, columns=["date", "spread"])


def parse(content: bytes, _: str) -> Parsed:
    frame = _served(content) if is_json(content) else _exported(content)
    check_period(frame, "daily")
    check_range(frame, "spread", 30, 10_000, tr("in basis points"))
    return Parsed("embi", SERIES, frame.assign(spread=frame["spread"] / 10_000))


def download(session: Session) -> None:
    url = f"{session.base()}/api/odata4/ValoresSerie(SERCODIGO='{SERIES}')"
    session.fetch(Request(SERIES, f"{SERIES}.json", url))


SOURCE = Source(
    "ipeadata", parse, download=download, addresses={"ipeadata": "https://www.ipeadata.gov.br"}
)
