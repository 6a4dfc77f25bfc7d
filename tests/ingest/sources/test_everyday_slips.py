"""Each kind of everyday slip, on small invented files: refused with its cause, or read rightly."""

import io
from datetime import date, datetime, timedelta

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ingest.analyst import parser
from ingest.errors import BadInput
from ingest.sources import b3_holidays, fred, ipeadata, price_tables, tesouro, yahoo
from ingest.tables import edition
from tests.support import synthetic
from tests.support.synthetic import DEBENTURES_HEADER, lines

CURVES = "date,curve,calendar_days,rate_pct"
DAYS = synthetic.weekdays(date(2024, 1, 1), date(2024, 3, 29))


def prices(days, header="Date,Adj Close"):
    return lines(header, *(f"{day},50" for day in days))


def every(step, count=12, first=date(2022, 1, 4)):
    return [first + timedelta(step * n) for n in range(count)]


def xlsx(*sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for title, state, rows in sheets:
        sheet = book.create_sheet(title)
        sheet.sheet_state = state
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


SWAPPED = [["date", "adj close"], [datetime(2024, 9, 5), 50], ["13/05/2024", 50]]
NEWLY_REFUSED = [
    (yahoo, "ED", prices(every(7)), "weekly bars"),
    (yahoo, "ED", prices([*every(7), *DAYS]), "weekly bars from 2022-01-04"),
    (yahoo, "ED", prices(day + timedelta(1) for day in DAYS), "row 6: 2024-01-06 is a Saturday"),
    (yahoo, "ED", xlsx(("a", "visible", SWAPPED)), "2024-09-05 probably means 2024-05-09"),
    (yahoo, "^SP500TR", lines("Date,Close", "2023-12-29,4769.83"), "price index"),
    (fred, "", synthetic.fred_csv("DGS10", dict.fromkeys(every(91), 4)), "quarterly bars"),
    (
        fred,
        "",
        synthetic.fred_csv("GS10", {f"{y}-{m}-01": 4 for y in (2020, 2021) for m in ("04", "10")}),
        "half-yearly",
    ),
    (tesouro, "", synthetic.tesouro_csv(every(28)), "monthly bars"),
    (
        parser,
        "curves",
        lines(CURVES, *(f"{day},DIC,720,{0.07 if day == DAYS[3] else 7}" for day in DAYS)),
        "row 5.*fraction",
    ),
    (
        parser,
        "curves",
        lines("data;curva;prazo;taxa", "02/01/2024;DIC;700;6,1"),
        "prazo is ambiguous",
    ),
    (
        parser,
        "curves",
        lines(CURVES, *(f"2024-01-02,DIC,{n},6" for n in (21, 252, 756))),
        "ambiguous",
    ),
    (parser, "issuance_costs", lines("code,amount,cost", "A1,200,30"), "row 2, column cost"),
    (
        parser,
        "debentures",
        lines(f"{DEBENTURES_HEADER},real_yield_pct", "A1,X,,2020-01-02,2025-01-02,DI,110,0,no,0"),
        "real yield of 0",
    ),
]


@pytest.mark.parametrize(
    ("parser", "subject", "content", "cause"), NEWLY_REFUSED, ids=[c[3] for c in NEWLY_REFUSED]
)
def test_a_slip_is_refused_but_a_file_landed_by_an_earlier_release_still_reads(
    parser, subject, content, cause
):
    with pytest.raises(BadInput, match=cause):
        parser.parse(content, subject)
    with edition.reading_as(1):
        assert len(parser.parse(content, subject).frame)


@given(st.sets(st.sampled_from(DAYS), max_size=20))
def test_daily_prices_with_any_few_days_missing_are_daily(missing):
    days = [day for day in DAYS if day not in missing]
    assert len(yahoo.parse(prices(days), "ED").frame) == len(days)


def test_a_hidden_sheet_is_never_read_and_the_sheets_are_named():
    header = ["code", "amount", "cost"]
    content = xlsx(
        ("draft", "hidden", [header, ["A1", 100, 1]]), ("ok", "visible", [header, ["B1", 100, 2]])
    )
    parsed = parser.parse(content, "issuance_costs")
    assert list(parsed.frame["code"]) == ["B1"]
    assert parsed.notes == [["sheet read", "'ok' (not read: 'draft', hidden)"]]


@pytest.mark.parametrize(
    ("name", "ticker"),
    [
        *(("so_us_d.csv", "SO"), ("d_us_d.csv", "D"), ("ed.us.txt", "ED"), ("aee (2).csv", "AEE")),
        *(
            ("^SP500TR.csv", "^SP500TR"),
            ("Historical PPL 2024.csv", "PPL"),
            ("SO vs ED.csv", "SO_VS_ED"),
        ),
    ],
)
def test_the_ticker_in_a_files_name(name, ticker):
    assert price_tables.ticker_from_name(name, b"") == ticker


@pytest.mark.parametrize(
    ("content", "adjusted", "traded"),
    [
        (lines("Date,Close/Last,Volume", "06/28/2024,$61.25,9"), [61.25], None),
        (lines('"Data","Último","Abertura"', '"03.06.2024","61,25","60,00"'), [61.25], None),
        (
            lines("Dates;PX_LAST;TOT_RETURN_INDEX_GROSS_DVDS", "03/06/2024;70,5;91,5"),
            [91.5],
            [70.5],
        ),
        (lines("Date,Adj Close", "2024-06-03,61.254"), [61.254], None),
        (lines("Date,ED.Close,Close,ED.Adjusted", "2024-06-03,1,70,61"), [61], [70]),
        (
            lines(
                "date,close,adjClose,adjOpen,splitFactor",
                "2024-06-03,80,39,1,1",
                "2024-06-04,41,40,1,2",
            ),
            [39, 40],
            [80, 41],
        ),
        (
            lines(
                "Price,Adj Close,Close,Stock Splits",
                "Ticker,ED,ED,ED",
                "Date,,,",
                "2024-06-03,39,40,0.0",
                "2024-06-04,40,41,2.0",
            ),
            [39, 40],
            [80, 41],
        ),
    ],
)
def test_a_good_export_is_read(content, adjusted, traded):
    frame = yahoo.parse(content, "ED").frame
    assert list(frame["adjusted_close"]) == adjusted
    assert list(frame["traded_close"].dropna()) == (traded or [])


def test_ipeadatas_own_csv():
    content = lines("Data;Risco - JPM366_EMBI366;", "04/01/2010;190;", "05/01/2010;;")
    assert list(ipeadata.parse(content, "").frame["spread"]) == [0.019]


def test_b3s_holidays():
    closed = [
        day
        for day in synthetic.weekdays(date(2023, 1, 1), date(2023, 12, 31))
        if b3_holidays.can_be_closed(day)
    ]
    assert [f"{day:%m-%d}" for day in closed] == [
        *("01-25", "02-20", "02-21", "04-07", "04-21", "05-01", "06-08"),
        *("09-07", "10-12", "11-02", "11-15", "11-20", "12-25", "12-29"),
    ]
