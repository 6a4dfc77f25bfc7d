"""FRED: US Treasury yields (DGS10 daily, GS10 monthly; percent) and the CPI (CPIAUCNS).

GET https://fred.stlouisfed.org/graph/fredgraph.csv?id=DGS10. Each User-Agent is reported to hang
for someone. Two columns, `observation_date` (`DATE` before 2025) and the series. A missing value is
blank or `.`. With a key, its JSON API is asked first; a saved reply's name must give the series.
"""

import re
from dataclasses import replace
from urllib.parse import quote

from ingest.download import advice
from ingest.download.http import BROWSER_AGENT, LIBRARY_AGENT, USER_AGENT
from ingest.download.session import Request, Session, Source
from ingest.errors import BadInput
from ingest.landing import calendar
from ingest.landing.parser import Parsed, check_not_fractions, is_json, json_reply
from ingest.tables.columns import Column, Day, Number
from ingest.tables.reader import find_sheet, read_sheet
from ingest.tables.sheets import Row, Sheet
from ingest.tables.text import fold, tidy
from ingest.translation import tr

_YIELD, _INDEX = Number(-5, 30, "percent"), Number(1, 5000)
SERIES = {"DGS10": _YIELD, "GS10": _YIELD, "CPIAUCNS": _INDEX}
_SECONDS = 20  # a request that it dislikes is never answered
_MONTHLY = ("GS10", "CPIAUCNS")
_DATE = Column("date", Day(), ("observation_date", "date", "data"))
# FRED's own Excel files mark a day without a value as #N/A.
_MISSING = frozenset({"", ".", "#n/a", "#n/d"})


def _series_from_name(name: str, content: bytes) -> str:
    if not is_json(content):
        return ""
    words = fold(name.split(".")[0]).upper().split()
    return next((word for word in words if word in SERIES), words[-1] if words else "UNKNOWN")


def _api_rows(content: bytes, series: str) -> list[Row]:
    with json_reply(content) as reply:
        if "error_message" in reply:
            raise BadInput(tr("FRED answered with error {code}", code=reply.get("error_code")))
        if reply.get("units", "lin") != "lin":
            raise BadInput(tr("the series was requested as changes, not as levels"))
        pairs = [(str(each["date"]), str(each["value"])) for each in reply["observations"]]
    return list(enumerate([("date", series), *pairs]))


def _series_in_header(rows: list[Row]) -> str:
    for _, cells in rows[:60]:
        names = [tidy(str(cell)).upper() for cell in cells]
        if any(fold(name) in map(fold, _DATE.headers) for name in names):
            known = [name for name in names if name in SERIES]
            others = [n for n in names if re.fullmatch(r"\w+", n) and "DAT" not in n]
            if len(known) > 1:
                raise BadInput(
                    tr("it holds {listed}; give one series per file", listed=", ".join(known))
                )
            if known or others:
                return (known or others)[0]
    raise BadInput(tr("no header with observation_date and a series such as DGS10"))


def _widened(rows: list[Row]) -> list[Row]:
    """A tidy table names the series in a column of its own, and has the figures under `value`."""
    for n, (number, cells) in enumerate(rows[:60]):
        names = [fold(str(cell)) for cell in cells]
        if "value" in names and (column := {"series id", "series", "symbol"}.intersection(names)):
            place = names.index(column.pop())
            named = {tidy(str(row[place])) for _, row in rows[n + 1 :] if len(row) > place} - {""}
            if len(named) > 1:
                raise BadInput(
                    tr(
                        "it holds {listed}; give one series per file",
                        listed=", ".join(sorted(named)),
                    )
                )
            series = {"value": "".join(named), names[place]: "-"}
            header = [series.get(name, cell) for name, cell in zip(names, cells, strict=True)]
            return [*rows[:n], (number, header), *rows[n + 1 :]]
    return rows


def parse(content: bytes, named_series: str) -> Parsed:
    if is_json(content):
        sheet = Sheet(None, _api_rows(content, named_series))
    else:
        sheet = find_sheet(content, [_DATE, Column("value", _INDEX, tuple(SERIES))])
    sheet.rows = rows = _widened(list(sheet.rows))
    series = _series_in_header(rows)
    kind = SERIES.get(series, _INDEX if series.startswith("CPI") else Number(-1e15, 1e15))
    value = Column("value", kind, (series,), may_be_blank=True, blanks=_MISSING)
    table = read_sheet(sheet, [_DATE, value], skips_strays=True)
    if series in _MONTHLY:
        days = list(table.frame["date"])
        if all(day.month == 1 and day.day <= 12 for day in days):  # saved as mm/01/yyyy
            table.frame["date"] = [day.replace(month=day.day, day=1) for day in days]
        mid_month = table.frame["date"].map(lambda day: day.day != 1).astype(bool)
        cause = tr("a monthly date must be the first of the month. Are day and month swapped?")
        table.refuse(mid_month, "date", cause)
        calendar.check_period(table.frame, "monthly")
    elif series in SERIES:
        calendar.check_trading_days(table.frame.dropna(subset="value"))
    if kind is _YIELD:
        check_not_fractions(table.frame["value"], series)
    if series not in SERIES:
        table.notes.append([tr("series not used by any method"), series])
    frame = table.frame.dropna(subset="value").assign(series=series)
    return Parsed("fred", series, frame, notes=table.notes)


def download(session: Session) -> None:
    how = advice.how_to_set("WACC_FRED_KEY", "KEY")
    table = f"{session.base()}/graph/fredgraph.csv?id="
    public = [
        Request(
            name,
            f"{name}.csv",
            table + name,
            timeout=_SECONDS,
            by_hand=tr(
                "Or give the free key of FRED's API: {how}. Or save {address} by hand and run: "
                "wacc add fred {name}.csv",
                how=how,
                address=table + name,
                name=name,
            ),
        )
        for name in SERIES
    ]
    if not (key := session.options.fred_key):
        session.fetch_all(public)
        return
    api = f"{session.base('fred_api')}/fred/series/observations?file_type=json&series_id="
    check = tr("Check the key in WACC_FRED_KEY.")
    session.fetch_all(
        Request(
            name,
            f"{name}.json",
            f"{api}{name}&api_key=",
            key=quote(key, safe=""),
            timeout=_SECONDS,
            by_hand=check,
        )
        for name in SERIES
    )
    session.fetch_what_failed(public)


SOURCE = Source(
    "fred",
    parse,
    _series_from_name,
    download=download,
    addresses={"fred": "https://fred.stlouisfed.org", "fred_api": "https://api.stlouisfed.org"},
    stale_after_days=20,
    manners=lambda http: replace(http, agents=(LIBRARY_AGENT, USER_AGENT, BROWSER_AGENT)),
)
