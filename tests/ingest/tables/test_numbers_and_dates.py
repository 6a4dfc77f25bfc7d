from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ingest.errors import BadInput
from ingest.tables import dates
from ingest.tables.columns import CNPJ, Day, Number, Style

ANY = Number(-1e15, 1e15)
AMOUNTS = st.decimals(-(10**12), 10**12, places=2)
DAYS = st.dates(date(1910, 1, 5), date(2199, 1, 1))


def brazilian(text):
    return text.translate(str.maketrans(",.", ".,"))


@given(AMOUNTS, st.sampled_from(["{:.2f}", "{:,.2f}", "R$ {:,.2f}", " {:+.2f} "]), st.booleans())
def test_an_amount_reads_the_same_in_every_notation(amount, pattern, with_comma):
    text = pattern.format(amount)
    assert ANY.read(brazilian(text) if with_comma else text, Style()) == float(amount)


@given(st.decimals(0, 99, places=2), st.sampled_from(["{}%", "{} %", "{}% a.a."]))
def test_a_percent_sign_means_the_same_in_percent_and_fraction_columns(percent, pattern):
    text = brazilian(str(percent)).join(pattern.split("{}"))
    for kind in (Number(0, 100, "percent"), Number(0, 1, "fraction")):
        assert kind.read(text, Style()) == float(percent / Decimal(100))


@given(st.integers(1, 999), st.integers(0, 999), st.sampled_from(".,"))
def test_three_digits_after_one_mark_are_never_guessed(whole, rest, mark):
    text = f"{whole}{mark}{rest:03}"
    with pytest.raises(BadInput, match="ambiguous"):
        ANY.read(text, Style())
    assert ANY.read(text, Style(column_mark=mark)) == float(f"{whole}.{rest:03}")


@given(st.text("0123456789.,-+eE%()/ R$\u00a0²٣", max_size=14))
def test_any_text_is_a_plausible_value_or_a_clear_error(text):
    with suppress(BadInput):
        assert abs(ANY.read(text, Style())) <= 1e15
    with suppress(BadInput):
        assert 1900 <= Day().read(text, Style()).year <= 2200


@given(DAYS)
def test_a_date_reads_the_same_in_every_notation(day):
    serial = (day - date(1899, 12, 30)).days
    cells = [str(day), f"{day:%d/%m/%Y}", f"{day.day}/{day.month}/{day.year}", f"{day} 00:00:00"]
    cells += [f"{day:%d.%m.%Y}", str(serial), float(serial), datetime(day.year, day.month, day.day)]
    assert {Day().read(cell, Style()) for cell in cells} == {day}
    assert Day().read(f"{day:%m/%d/%Y}", Style(date_order=dates.MONTH_FIRST)) == day


@pytest.mark.parametrize("text", ["31/02/2024", "01/02/24", "2024", "soon"])
def test_what_is_no_whole_date_is_refused(text):
    with pytest.raises(BadInput, match="not a date"):
        Day().read(text, Style())


@pytest.mark.parametrize("cell", ["01.111.111/0001-91", "1111111000191", 1111111000191.0])
def test_a_cnpj_with_punctuation_or_without_its_zeros(cell):
    assert CNPJ.read(cell, Style()) == "01111111000191"


@pytest.mark.parametrize(
    ("cell", "cause"), [("1,11111E+12", "rounded"), ("22222222", "not a whole")]
)
def test_a_cnpj_that_lost_digits_is_refused(cell, cause):
    with pytest.raises(BadInput, match=cause):
        CNPJ.read(cell, Style())
