"""J.P. Morgan's EMBI+ Brazil, from Ipeadata, in basis points. The series ended on 2024-07-30.

GET http://www.ipeadata.gov.br/api/odata4/ValoresSerie(SERCODIGO='JPM366_EMBI366'). `VALDATA` is
local midnight with its offset, so its first ten characters are the date. `VALVALOR` may be null.
"""

from datetime import date

import pandas as pd

from ingest.download.session import Request, Session, Source
from ingest.errors import BadInput
from ingest.landing.parser import Parsed, check_range, json_reply

SERIES = "JPM366_EMBI366"


def parse(content: bytes, _: str) -> Parsed:
    with json_reply(content) as reply:
        if others := {each.get("SERCODIGO", SERIES) for each in reply["value"]} - {SERIES}:
            raise BadInput(f"it holds the series {others.pop()}, not {SERIES}")
        rows = [
            (date.fromisoformat(each["VALDATA"][:10]), float(each["VALVALOR"]))
            for each in reply["value"]
            if each["VALVALOR"] is not None
        ]
    frame = pd.DataFrame(rows, columns=["date", "spread"])
    check_range(frame, "spread", 30, 10_000, "in basis points")
    return Parsed("embi", SERIES, frame.assign(spread=frame["spread"] / 10_000))


def download(session: Session) -> None:
    url = f"{session.base()}/api/odata4/ValoresSerie(SERCODIGO='{SERIES}')"
    session.fetch(Request(SERIES, f"{SERIES}.json", url))


SOURCE = Source(
    "ipeadata", parse, download=download, addresses={"ipeadata": "http://www.ipeadata.gov.br"}
)
