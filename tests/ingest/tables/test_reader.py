"""An analyst's table gives the same rows however it was saved, or an error that names the place."""

import gzip
import io
import random
from datetime import date

import openpyxl
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

from ingest.analyst import parser
from ingest.errors import BadInput
from ingest.store.datasets import DATASETS
from ingest.tables import limits
from ingest.tables.reader import without_repeats
from ingest.tables.text import decode
from tests.support.synthetic import DEBENTURES_HEADER as HEADER
from tests.support.synthetic import lines, zipped

ROWS = [
    "AAAA11,Ação Linhas,01111111000191,2020-03-25,2025-03-02,IPCA,,6.07,no",
    "BBBB11,Beta,22222222000191,2021-01-02,2031-01-02,DI,110.5,0,yes",
]
CLEAN = lines(HEADER, *ROWS)
IN_PORTUGUESE = (
    "Debêntures de transmissoras\r\n\r\n"
    "CÓDIGO;Emissor;CNPJ;Data de Emissão;Vencimento;Índice;% do DI;Spread (%);Incentivada\r\n"
    "aaaa11;Ação Linhas;01.111.111/0001-91;25/03/2020;02/03/2025;ipca;;6,07%;Não\r\n;;;;;;;;\r\n"
    "BBBB11; Beta ;22222222000191;02/01/2021;02/01/2031;CDI;110,5;0;SIM\r\n\r\n"
    "Fonte: prospectos\r\n"
)
CELLS = [
    HEADER.split(","),
    ["AAAA11", "Ação Linhas", 1111111000191, date(2020, 3, 25), 45718, "IPCA", None, 0.0607, False],
    ["BBBB11", "Beta", 22222222000191, date(2021, 1, 2), "02/01/2031", "DI", 110.5, 0, True],
]


def xlsx(cells=CELLS):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = "Capa"
    sheet = book.create_sheet("Dados")
    for row in cells:
        sheet.append(row)
    sheet["H2"].number_format = "0.00%"
    book.save(buffer)
    return buffer.getvalue()


def xls():
    book, buffer = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Dados")
    for r, row in enumerate(CELLS):
        for c, cell in enumerate(row):
            shown = "DD/MM/YYYY" if isinstance(cell, date) else "0.00%" if cell == 0.0607 else ""
            sheet.write(r, c, cell, xlwt.easyxf(num_format_str=shown or "General"))
    book.save(buffer)
    return buffer.getvalue()


def read(content, table="debentures"):
    dataset = DATASETS[table]
    frame = without_repeats(parser.parse(content, table).frame, dataset.key)
    return frame[list(dataset.columns)].to_json(date_format="iso", double_precision=15)


SAVED_AS = {
    **{name: IN_PORTUGUESE.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "cp1252")},
    "utf-16 with no mark": IN_PORTUGUESE.encode("utf-16-le"),
    "tabs": CLEAN.replace(b",", b"\t"),
    "old Mac line ends": CLEAN.replace(b"\n", b"\r"),
    "no final line end": CLEAN.rstrip(),
    "a separator hint": b"sep=,\n" + CLEAN,
    "a row of units": lines(HEADER, ",,-,,,,%,(% a.a.),", *ROWS),
    "a row given twice": lines(HEADER, *ROWS, ROWS[0]),
    "month first": CLEAN.replace(b"2020-03-25", b"03/25/2020").replace(
        b"2021-01-02", b"01/02/2021"
    ),
    "xlsx": xlsx(),
    "xls": xls(),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_each_form_gives_the_clean_files_rows(form):
    assert read(SAVED_AS[form]) == read(CLEAN)


@settings(max_examples=20)
@given(st.permutations([f"AEE,20{n}-06-30,{n}.5,100" for n in range(10, 18)]))
def test_row_order_makes_no_difference(rows):
    header = "ticker,date,net_debt,market_cap"
    assert read(lines(header, *rows), "leverage") == read(lines(header, *sorted(rows)), "leverage")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"6.07", b"0.0607", "row 2, column spread_pct: it looks like a fraction"),
        (b"6.07", b"607", "row 2, column spread_pct: '607' is implausible"),
        (b"6.07", b"6,07", "row 2: it has more cells"),
        (b"110.5", b"1.105", "row 3, column index_pct: it looks like a fraction"),
        (b",yes", b",talvez", "row 3, column incentivised: 'talvez' is not one of: yes, no"),
        (b"2025-03-02", b"2019-03-02", "row 2, column maturity_date: it is not after"),
        (b"BBBB11", b"AAAA11", "rows 2 and 3, column issuer: AAAA11 is given twice"),
        (b"spread_pct", b"spred", "row 1: the header lacks spread_pct"),
        (b"incentivised\n", b"incentivised,real_yeld_pct\n", "Did you mean 'real_yield_pct'"),
        (b",0,yes\n", b"", "row 3: it has 7 of the header's 9 cells"),
    ],
)
def test_a_fault_is_named_with_its_row_and_column(old, new, message):
    with pytest.raises(BadInput, match=message):
        read(CLEAN.replace(old, new))


def test_mixed_orders_of_day_and_month_are_refused():
    with pytest.raises(BadInput, match=r"month first, but row 3.*day first"):
        read(CLEAN.replace(b"2020-03-25", b"03/25/2020").replace(b"2021-01-02", b"25/01/2021"))


def test_a_formula_saved_without_its_result_is_no_blank():
    with pytest.raises(BadInput, match=r"sheet 'Dados', row 3, column index_pct: '#FORMULA"):
        read(xlsx([*CELLS[:2], [*CELLS[2][:6], "=100+10", *CELLS[2][7:]]]))


@pytest.mark.parametrize("head", ["valor (%),reason", "value,reason\n,,,,%,"])
def test_a_percent_heading_over_a_column_of_fractions_is_refused(head):
    row = "generation-2020,reference,2025,issuance_cost,0.04,x"
    with pytest.raises(BadInput, match=r"row [12]"):
        read(lines(f"method,basis,year,parameter,{head}", row), "overrides")


def test_an_unknown_column_is_reported():
    content = lines(f"{HEADER},rating", f"{ROWS[0]},AA")
    assert parser.parse(content, "debentures").notes == [["unknown column ignored", "'rating'"]]


@pytest.mark.parametrize(
    ("limit", "content", "message"),
    [
        ("MAX_FILE_BYTES", CLEAN, "larger than the limit"),
        ("MAX_ROWS", CLEAN, "more rows than the limit"),
        ("MAX_ROWS", xlsx(), "more rows than the limit"),
        ("MAX_UNZIPPED_BYTES", gzip.compress(CLEAN), "unzips to more"),
        ("MAX_UNZIPPED_BYTES", zipped("sheet.xml", CLEAN), "unzips to more"),
    ],
    ids=["size", "rows", "rows of a workbook", "gzip", "zip"],
)
def test_a_file_past_a_limit_is_refused(empty, monkeypatch, limit, content, message):
    monkeypatch.setattr(limits, limit, 2)
    result = empty.add("debentures", "big.csv", content)
    assert result.code == 1 and "big.csv" in result.err and message in result.err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("pasted", ["", "€", "\u200b", "\x1b[31m", "\x1a", "\x07", "•"])
def test_a_pasted_symbol_never_changes_how_the_rest_is_decoded(encoding, pasted):
    words = ["decisão", "não", "é", "2º", "art.", "São", "AÇÃO", "§", "1,25%", "da"]
    chance = random.Random(1)
    for size in range(1, 9):
        reason = " ".join(chance.sample(words, size)) + pasted
        content = f"code,reason\nAAAA11,{reason}\n".encode(encoding, "ignore")
        assert decode(content) == content.decode(encoding)
