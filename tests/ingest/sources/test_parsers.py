"""Each publisher's traps, on small invented files."""

import json
from datetime import date

import pytest
from pytest import approx

from ingest.errors import BadInput
from ingest.sources import b3, fred, ipeadata, snd, tesouro, yahoo
from tests.support import synthetic
from tests.support.synthetic import lines, yahoo_chart

DAYS = synthetic.weekdays(date(2024, 6, 3), date(2024, 6, 7))


def test_fred_skips_missing_values_in_both_layouts():
    for header, missing in (("observation_date", ""), ("DATE", ".")):
        content = lines(f"{header},DGS10", "2024-01-01," + missing, "2024-01-02,3.95")
        assert list(fred.parse(content, "").frame["value"]) == [0.0395]


@pytest.mark.parametrize("pattern", ["01/{}/2024", "{}/01/2024"])
def test_fred_monthly_dates_in_either_order_of_day_and_month(pattern):
    content = lines("DATE,GS10", *(f"{pattern.format(month)},4" for month in ("01", "02", "12")))
    assert [day.month for day in fred.parse(content, "").frame["date"]] == [1, 2, 12]


def test_tesouro_keeps_zero_and_negative_rates_of_the_coupon_bond():
    for text, rate in (("-0,25", -0.0025), ("0,00", 0)):
        frame = tesouro.parse(synthetic.tesouro_csv(DAYS[:1], buy=text), "").frame
        assert list(frame["buy_rate"]) == [rate, 0.06]


def test_ipeadata_takes_the_local_date_and_skips_nulls():
    values = [("2010-01-04T00:00:00-02:00", 190.0), ("2010-01-05T00:00:00-02:00", None)]
    content = json.dumps({"value": [{"VALDATA": d, "VALVALOR": v} for d, v in values]}).encode()
    assert ipeadata.parse(content, "").frame.to_numpy().tolist() == [[date(2010, 1, 4), 0.019]]


def test_yahoo_undoes_later_splits_and_drops_an_intraday_bar():
    opened = synthetic.seconds(DAYS[-1])
    session = {"regular": {"start": opened, "end": opened + 23_400}}
    meta = {"currentTradingPeriod": session, "regularMarketTime": opened + 60}
    content = yahoo_chart("NEE", dict.fromkeys(DAYS, 10.0), [(DAYS[2], 4)], **meta)
    assert list(yahoo.parse(content, "").frame["traded_close"]) == [40, 40, 10, 10]


@pytest.mark.parametrize(
    "content",
    [
        lines("Price,Close,High", "Ticker,AEE,AEE", "Date,,", "2024-06-03,70.5,71"),
        lines("Date,Close,Adj Close", "2024-06-03,80,70.5"),
        lines("Data;Fechamento", "03/06/2024;70,5"),
    ],
)
def test_exported_price_tables(content):
    parsed = yahoo.parse(content, "AEE")
    assert (parsed.subject, list(parsed.frame["adjusted_close"])) == ("AEE", [70.5])
    assert list(parsed.frame["date"]) == DAYS[:1]


def test_the_register_falls_back_on_the_rate_as_text():
    issue = (
        synthetic.ISSUES[0]
        .replace("6,0000|-", "0|7,8000% a.a")
        .replace("15/06/2021", "Indeterminado")
    )
    parsed = snd.parse(synthetic.register([issue]), "")
    assert (parsed.frame["spread"][0], parsed.frame["maturity_date"][0]) == (approx(0.078), None)
    assert parsed.vintage == date(2026, 1, 20)


def test_b3_reads_the_nested_zip_and_only_its_two_curves():
    frame = b3.parse(synthetic.b3_reply(synthetic.taxa_swap()), "").frame
    assert frame[["curve", "calendar_days", "rate"]].to_numpy().tolist() == [
        ["PRE", 365, 0.08],
        ["PRE", 1825, 0.09],
        ["DIC", 730, 0.03],
        ["DIC", 1460, 0.04],
    ]


@pytest.mark.parametrize(
    ("source", "content", "cause"),
    [
        (fred, lines("observation_date,DGS10", "2024-01-02,0.0395"), "look like fractions"),
        (fred, lines("day,yield", "2024-01-02,3.95"), "no header"),
        (tesouro, synthetic.tesouro_csv(DAYS).replace(b"Taxa Venda", b"Preco"), "header lacks"),
        (tesouro, synthetic.tesouro_csv(DAYS)[:-30], "cut short"),
        (yahoo, yahoo_chart("AEE", {DAYS[0]: 1.0}, dataGranularity="1mo"), "not daily"),
        (yahoo, yahoo_chart("POM", {DAYS[0]: 1.0}), "another company"),
        (yahoo, yahoo_chart("AEE", {DAYS[0]: 10.0, DAYS[1]: 1000.0}), "implausible"),
        (yahoo, yahoo_chart("AEE", {DAYS[0]: 1.0})[:-9], "not whole, valid JSON"),
        (b3, synthetic.taxa_swap()[:-9], "row 5: not a TaxaSwap line"),
        (b3, synthetic.zipped(None, None), "no data"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_its_cause(source, content, cause):
    with pytest.raises(BadInput, match=cause):
        source.parse(content, "")
