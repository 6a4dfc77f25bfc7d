"""Each cell of ANEEL's workbook that a rate needs is read rightly, or reported with its address."""

import io
import random
import re
from datetime import date
from zipfile import ZipFile

import pandas as pd
import pytest
from pytest import approx

from ingest.sources import workbook
from tests.support.harness import DISTRIBUTION, METHOD
from tests.support.invented_workbook import (
    COSTS,
    DEBENTURES,
    HISTORY,
    PREMIUM,
    book_of,
    saved,
    with_distribution,
)

# What a rate takes from each list.
USED = {
    "workbook_debentures": ["code", "segment", "index", "issue_year", "real_yield"],
    "workbook_costs": ["code", "issue_date", "maturity_date", "real_yield", "cost_share"],
}
NEEDED = {
    DEBENTURES: ("ABCEFJLPQT", range(34, 154)),
    COSTS: ("AIJPSTU", range(18, 36)),
    HISTORY: ("EFGH", (3, 5, 6, 7, 12, 13, 15, 19, 21)),
}


def with_percent_format(cell):
    cell.number_format = "0.00%"


def as_text(cell):
    value = cell.value
    cell.value = f"{value:%d/%m/%Y}" if isinstance(value, date) else str(value).replace(".", ",")


DAMAGES = {
    "blank": lambda cell: setattr(cell, "value", None),
    "zero": lambda cell: setattr(cell, "value", 0),
    "error": lambda cell: setattr(cell, "value", "#N/A"),
    "words": lambda cell: setattr(cell, "value", "- sem dados"),
    "text": as_text,
    "percent format": with_percent_format,
}


def damaged_cells(count, seed):
    chance = random.Random(seed)
    for _ in range(count):
        sheet = chance.choice([*NEEDED])
        columns, rows = NEEDED[sheet]
        yield sheet, f"{chance.choice(columns)}{chance.choice(rows)}", chance.choice([*DAMAGES])


def damaged(sheet, address, damage):
    book = book_of()
    DAMAGES[damage](book[sheet][address])
    return saved(book)


def figures_of(parsed):
    read = parsed.frame[parsed.frame["basis"].isin(["reference", "application"])]
    return read[["basis", "year", "parameter", "value"]].reset_index(drop=True)


def gives_the_same(parsed, sound, columns=USED):
    pairs = [
        (parsed.companions[name][used], sound.companions[name][used])
        for name, used in columns.items()
    ]
    try:
        for ours, right in [*pairs, (figures_of(parsed), figures_of(sound))]:
            pd.testing.assert_frame_equal(ours, right, check_dtype=False, rtol=0, atol=1e-11)
    except AssertionError:
        return False
    return parsed.vintage == sound.vintage


def causes(parsed):
    return " ".join(parsed.frame[parsed.frame["basis"] == "left"]["cell"])


@pytest.fixture(scope="module")
def sound():
    return workbook.parse(saved(book_of()), "")


@pytest.mark.parametrize(("sheet", "address", "damage"), [*damaged_cells(40, seed=1)])
def test_a_damaged_cell_is_read_rightly_or_named(sound, sheet, address, damage):
    parsed = workbook.parse(damaged(sheet, address, damage), "")
    assert gives_the_same(parsed, sound) or re.search(rf"\b{address}\b", causes(parsed))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sheet", "address", "damage"),
    [*damaged_cells(14, seed=2), (DEBENTURES, "B141", "zero"), (DEBENTURES, "L141", "blank")],
)
def test_it_leaves_the_rates_or_its_finding_blocks_by_its_effect(
    confirmed, tmp_path, sheet, address, damage
):
    project = confirmed.copy(tmp_path / "data").forget("workbook")
    project.put("workbook", "a.xlsx", damaged(sheet, address, damage)).calculate()
    for method in (METHOD, DISTRIBUTION):
        if not (rate := project.rate(2027, method)):
            assert f"cell {address}" in project.findings("part left")
            continue
        error = rate["rate"] - confirmed.rate(2027, method)["rate"]
        if abs(error) > 1e-12:
            where = f"method = '{method}' AND year = 2027 AND contains(message, 'cell {address}')"
            found = project.sql(f"FROM findings WHERE {where}")
            assert found and (abs(error) < 0.00005 or any(row["blocking"] for row in found))


def next_year_header(book):
    book[HISTORY].insert_cols(9)
    book[HISTORY]["I3"] = 2026


def numbers_as_text(book):
    """With three decimals, which could also be read as thousands."""
    for row in book[DEBENTURES].iter_rows(min_row=4):
        for cell in row:
            if cell.column_letter in "JLPQ" and cell.value:
                cell.value = f"{cell.value:.3f}".replace(".", ",")
            elif isinstance(cell.value, int | float):
                as_text(cell)


def percent_formats(book):
    for row in book[DEBENTURES]["P144:Q153"]:
        for cell in row:
            cell.value, cell.number_format = cell.value / 100, "0.00%"


@pytest.mark.parametrize(
    "change",
    [
        next_year_header,
        numbers_as_text,
        percent_formats,
        lambda book: book[HISTORY].cell(3, 8, "2025*"),
        lambda book: book[HISTORY].cell(3, 8, "Ano 2025 (1)"),
        lambda book: book[HISTORY].insert_cols(5),
        lambda book: book[HISTORY].insert_cols(13),
        lambda book: setattr(book[COSTS], "title", "Custos de Emissão"),
    ],
)
def test_a_change_of_form_changes_no_value(sound, change):
    book = book_of()
    change(book)
    on_di = ["spread", "pre", "dic"]
    columns = USED | {"workbook_debentures": [*USED["workbook_debentures"], "spread"]}
    parsed = workbook.parse(saved(book), "")
    assert gives_the_same(parsed, sound, columns)
    ours, right = (
        each.companions["workbook_debentures"].query("`index` == 'DI'")[on_di]
        for each in (parsed, sound)
    )
    assert ours.to_numpy() == approx(right.to_numpy())


@pytest.mark.parametrize(
    ("part", "old", "new"),
    [
        (
            "xl/workbook.xml",
            rb"</sheets>(<definedNames ?/>)?",
            b'</sheets><definedNames><definedName name="_xlnm.Print_Titles" localSheetId="1">'
            b"#N/A</definedName></definedNames>",
        ),
        ("xl/styles.xml", rb'<family val="\d+" ?/>', b'<family val="34"/>'),
        ("xl/worksheets/sheet2.xml", rb'workbookViewId="0"', b'view="odd" workbookViewId="0"'),
    ],
)
def test_what_a_spreadsheet_program_puts_up_with_does_not_refuse_the_values(sound, part, old, new):
    book, changed = book_of(), io.BytesIO()
    percent_formats(book)
    with ZipFile(io.BytesIO(saved(book))) as source, ZipFile(changed, "w") as target:
        assert re.search(old, source.read(part))
        for name in source.namelist():
            content = source.read(name)
            target.writestr(name, re.sub(old, new, content, count=1) if name == part else content)
    parsed = workbook.parse(changed.getvalue(), "")
    assert gives_the_same(parsed, sound) and "Debentures" not in causes(parsed)


def test_a_list_that_is_not_found_names_the_sheets_that_are():
    book = book_of()
    book[COSTS].title = "Despesas"
    assert re.search(
        "'Custo de Emissao' is absent.*Despesas", causes(workbook.parse(saved(book), ""))
    )


def test_a_year_that_is_not_read_is_not_covered():
    book = book_of()
    book[HISTORY]["H3"] = "#REF!"
    parsed = workbook.parse(saved(book), "")
    assert parsed.vintage == date(2024, 12, 31)
    assert "cell H3: it is '#REF!'; expected the year 2025" in causes(parsed)


def test_an_error_in_the_premiums_sheet_is_a_note_and_shifts_no_return(empty):
    book = book_of()
    sheet = book.create_sheet(PREMIUM)
    for n in range(30):
        sheet.cell(5 + n, 1, date(2020 + n // 12, n % 12 + 1, 28))
        sheet.cell(5 + n, 2, 100 * 1.01**n)
        sheet.cell(5 + n, 6, 3.5)
    sheet["B20"] = "#N/A N/A"
    project = empty.put("workbook", "a.xlsx", saved(book)).calculate()
    returns = project.sql("SELECT stock_return FROM workbook_premium WHERE stock_return NOT NULL")
    assert [row["stock_return"] for row in returns] == approx([1.01**12 - 1] * 16)
    assert "sheet 'PRM', cell B20" in project.findings("cells not read")


def test_rows_of_distribution_with_no_yield_block_it_with_their_cells(new_february):
    book = book_of()
    for row in (141, 143, 151, 153):
        for column in "PQT":
            book[DEBENTURES][f"{column}{row}"] = "#N/A"
    project = new_february.put("workbook", "a.xlsx", saved(book)).calculate()
    query = "FROM findings WHERE code = 'workbook_part_needed' AND year = 2027"
    (found,) = project.sql(query)
    assert (found["method"], found["blocking"]) == (DISTRIBUTION, True)
    assert "cell P151: it is '#N/A' (also unread: Q151, T151)" in found["message"]


def test_both_segments_yields_are_held_to_the_figures_that_the_workbook_states(new_february):
    book = with_distribution(book_of(), depreciation=0.0391)
    book[DEBENTURES].delete_rows(150, 4)
    project = new_february.put("workbook", "a.xlsx", saved(book)).calculate()
    failed = project.sql("FROM controls WHERE application_year = 2027 AND NOT passed")
    assert [(row["method"], row["reference_year"]) for row in failed] == [(DISTRIBUTION, 2025)]


def test_adding_it_says_what_was_read(empty):
    book = book_of()
    book[COSTS].delete_rows(35)
    book[DEBENTURES]["B4"] = "?"
    said = empty.add("workbook", "a.xlsx", saved(book)).said
    assert "Reference years of transmission: 2020 to 2025." in said
    assert "Debentures of transmission: 89. Their means give 5 of its 6 yearly figures" in said
    assert "Debentures of distribution: 60." in said and "cell B4" in said
    assert re.search(r"costs: 29 \(15 of transmission, 14 of distribution, 0 of others", said)
