"""B3's TaxaSwap: the DI x Pré (PRE) and DI x IPCA (DIC) curves of one day.

GET https://www.b3.com.br/pesquisapregao/download?filelist=TS190910.ex_, (with the comma). The reply
is a zip holding a self-extracting zip, which is read and never run, holding fixed-width Latin-1
text. A holiday answers 200 too, with nothing in its zip. Rates are percent a year with
7 implied decimals.
"""

import re
import zipfile
import zlib
from datetime import date, timedelta

import pandas as pd

from ingest.download.http import BROWSER_AGENT, FetchError
from ingest.download.session import Request, Session, Source
from ingest.errors import BadInput
from ingest.landing.parser import Parsed, check_range
from ingest.sources.b3_holidays import can_be_closed
from ingest.store import atomic
from ingest.tables import limits, records
from ingest.translation import joined, tr

_LINE = re.compile(
    r".{11}(?P<day>\d{8}).{2}(?P<curve>.{5}).{15}(?P<days>\d{5})\d{5}(?P<rate>[+-]\d{14}).{6}"
)
_CURVES = ("PRE", "DIC")
_EMPTY_ZIP = b"PK\x05\x06"
_HEADERS = {"User-Agent": BROWSER_AGENT}


def _unwrapped(content: bytes) -> bytes:
    for _ in range(2):
        if content.startswith((b"PK", b"MZ")):
            wrapper = limits.open_zip(content)
            if len(wrapper.namelist()) != 1:
                raise BadInput(
                    tr("the zip does not hold one file (it is empty on a day with no data)")
                )
            try:
                content = wrapper.read(wrapper.namelist()[0])
            except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
                raise BadInput(tr("the zip file is damaged ({error})", error=error)) from error
    return content


def _vertex(numbered: tuple[int, bytes]) -> tuple[int, date, str, int, float] | None:
    """None for a blank line, or for a vertex of another curve."""
    number, raw_line = numbered
    line = raw_line.decode("latin-1").rstrip(" \x1a")
    found = _LINE.fullmatch(line)
    if line and not found:
        raise BadInput(
            tr(
                "row {number}: not a TaxaSwap line of 72 characters; it has {count}",
                number=number,
                count=len(line),
            )
        )
    if not found or found["curve"].strip() not in _CURVES:
        return None
    try:
        day = date.fromisoformat(found["day"])
    except ValueError:
        raise BadInput(
            tr("row {number}: {day} is not a date", number=number, day=found["day"])
        ) from None
    return number, day, found["curve"].strip(), int(found["days"]), int(found["rate"]) / 1e9


def parse(content: bytes, _: str) -> Parsed:
    lines = [*enumerate(_unwrapped(content).splitlines(), 1)]
    limits.check_rows(len(lines))
    if lines:
        _vertex(lines[-1])  # a broken last line is a file that was cut short, and no stray record
    vertices, notes = records.each_read(lines, _vertex)
    rows = [each for each in vertices if each]
    frame = pd.DataFrame(rows, columns=["row", "date", "curve", "calendar_days", "rate"])
    if missing := sorted(set(_CURVES) - set(frame["curve"])):
        raise BadInput(tr("it has no {listed} curve", listed=joined(tr(" or "), missing)))
    if frame["date"].nunique() > 1:
        raise BadInput(tr("it mixes several days"))
    # The first vertices of DIC swing with the month's inflation, so the range is wide.
    check_range(frame, "rate", -0.99, 2, tr("as a yearly rate"))
    return Parsed("b3_curves", str(frame["date"].iloc[0]), frame, notes=notes)


def _fetch_day(session: Session, day: date, empty_now: set[date]) -> bool:
    """False when B3 has nothing for the day, so that the day before is worth asking for."""
    marker = session.folder.raw / "b3" / "no-data" / str(day)
    if str(day) in session.landed_subjects:
        return True
    if day.weekday() >= 5 or day > date.today() or day in empty_now:
        return False
    if can_be_closed(day) and marker.exists():
        return False
    name = f"TS{day:%y%m%d}"
    url = f"{session.base()}/pesquisapregao/download?filelist={name}.ex_,"
    request = Request(
        str(day), f"{name}.zip", url, _HEADERS, is_empty=lambda body: body.startswith(_EMPTY_ZIP)
    )
    if request.subject in session.failed_subjects:
        return True
    try:
        body = session.get(request, {})[1].body or b""
    except FetchError as error:
        session.fail(request, error)
        return True
    if not request.is_empty(body):
        session.land(request, url, body)
        return True
    empty_now.add(day)
    if can_be_closed(day) and day < date.today():
        atomic.write_bytes(marker, b"")
    return False


def download(session: Session) -> None:
    """For each wanted day, the last file on or before it. Each answer is stored as it comes."""
    already = set(session.landed_subjects)
    empty_now: set[date] = set()
    without_file = 0
    wanted = sorted(session.needs.days, key=lambda days: session.last_failure(str(days[0])))
    for done, (latest, earliest) in enumerate(wanted):
        session.meter(done, len(session.needs.days))
        days = (latest - timedelta(back) for back in range((latest - earliest).days + 1))
        answered = next((day for day in days if _fetch_day(session, day, empty_now)), None)
        without_file += answered is None
        session.outcome.unchanged += str(answered) in already
    if faults := sorted(str(day) for day in empty_now if not can_be_closed(day)):
        session.outcome.remarks.append(
            tr(
                "its reply was empty for {count} business day(s), from {faults}: the next run "
                "asks again",
                count=len(faults),
                faults=faults[0],
            )
        )
    if without_file:
        session.outcome.remarks.append(
            tr("B3 has no file for {without_file} issue date(s)", without_file=without_file)
        )
    if not session.needs.days:
        session.outcome.remarks.append(tr("no debenture stored so far needs a curve"))


SOURCE = Source("b3", parse, download=download, addresses={"b3": "https://www.b3.com.br"})
