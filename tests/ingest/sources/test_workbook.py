"""ANEEL's workbook, by position and arithmetic, and its audit."""

from datetime import date

import pytest
from pytest import approx

from ingest.errors import BadInput
from ingest.sources import workbook
from tests.support import synthetic
from tests.support.invented_workbook import (
    APPLICATION,
    COSTS,
    DEBENTURES,
    HISTORY,
    QUOTES,
    book_of,
    figures,
    saved,
    with_quotes,
)


def parsed(book):
    return workbook.parse(saved(book), "")


@pytest.mark.parametrize("last_year", [2024, 2025, 2026])
def test_an_edition_of_any_length_with_its_sheets_named_in_any_way(last_year):
    book = book_of(last_year)
    book[HISTORY].title, book[DEBENTURES].title = "wacc historico", "DEBÊNTURES"
    book.create_sheet("Beta")["A1"] = "not read"
    result = parsed(book)
    values = result.frame.set_index(["basis", "year", "parameter"])["value"]
    assert result.vintage == date(last_year, 12, 31)
    assert values["reference", last_year, "unlevered_beta"] == approx(
        figures(last_year)["unlevered_beta"]
    )
    assert values["application", last_year + 1, "debt_share"] == approx(
        figures(last_year)["debt_share"]
    )


@pytest.mark.parametrize(
    ("sheet", "change", "message"),
    [
        (HISTORY, lambda s: s.insert_rows(10), "sheet 'WACC Histórico', cell C12: it is empty"),
        (
            HISTORY,
            lambda s: s.cell(6, 5, 0.9),
            "sheet 'WACC Histórico', cell E21: .* do not add up",
        ),
        (HISTORY, lambda s: s.cell(5, 4, "=1/20"), "cell D5: it is empty, or a formula with no"),
        (HISTORY, lambda s: s.delete_cols(10, 20), "no block to its right repeats the debt shares"),
        (
            APPLICATION,
            lambda s: s.move_range("C7:D7", rows=1),
            "sheet 'WACC para aplicação', cell C7",
        ),
        (DEBENTURES, lambda s: s.move_range("P4:P200", cols=1), "sheet 'Debentures', cell T5"),
        (DEBENTURES, lambda s: s.delete_rows(20, 200), "cell E12: .* rows of sheet 'Debentures'"),
        (COSTS, lambda s: s.move_range("T6:T99", cols=-1), "sheet 'Custo de Emissao', cell S6"),
        (COSTS, lambda s: setattr(s, "title", "x"), "no sheet 'Custo de Emissao'"),
    ],
)
def test_a_workbook_that_does_not_add_up_is_refused_by_sheet_and_cell(sheet, change, message):
    book = book_of()
    change(book[sheet])
    with pytest.raises(BadInput, match=message):
        parsed(book)


def test_it_fills_the_days_that_tesouro_lacks_and_no_others(new_february):
    july = synthetic.weekdays(date(2019, 7, 1), date(2019, 7, 31))
    book = with_quotes(book_of(), [*july, date(2019, 8, 1)])
    book[QUOTES]["B28"] = 0.052
    new_february.spoil(
        "tesouro/precotaxatesourodireto.csv", lambda r: None if r["date"] in july else r
    )
    row = (
        new_february.put("workbook", "b.xlsx", saved(book)).calculate().parameter("risk_free", 2026)
    )
    assert (row["origin"], row["value"]) == ("computed", approx(synthetic.RISK_FREE, abs=1e-12))


def test_the_audit_of_a_sound_workbook_is_empty(february):
    assert "Everything adds up" in february.ok("audit").out


def test_with_no_workbook_the_audit_and_status_say_where_to_get_it(offline):
    assert offline.call("audit").code == 1
    for command in ("audit", "status"):
        assert "ANEEL's library" in offline.call(command).said


def test_stray_cells_are_for_the_audit_with_their_effects_largest_first(new_february):
    book = with_quotes(book_of(), synthetic.weekdays(date(2011, 1, 3), date(2025, 12, 31)))
    debentures = book[DEBENTURES]
    debentures["T140"] = debentures["T140"].value + 0.01  # L20246
    debentures["A145"] = "L20250"  # in the place of L20251
    debentures["O146"] = 1800
    book[COSTS]["U34"] = 0.003
    book[APPLICATION]["D13"] = 0.07
    book[QUOTES]["B3900"] = 100
    new_february.put("workbook", "b.xlsx", saved(book)).build()
    rows = new_february.json("audit")
    found = {(row["check"], row["subject"]): row for row in rows}
    assert set(found) >= {
        ("row_yield", "L20246"),
        ("listed_twice", "L20250"),
        ("left_out", "L20251"),
        ("terms_differ", "L20250"),
        ("row_term", "L20252"),
        ("row_cost", "L20250"),
        ("window_mean", "issuance_cost"),
        ("application", "debenture_yield"),
        ("stray_quote", "NTN-B 2045-05-15"),
    }
    stated = figures(2025)
    expected = (stated["debenture_yield"] - 0.07) * stated["debt_share"] * 0.66
    assert found["application", "debenture_yield"]["effect_bp"] == approx(1e4 * expected)
    effects = [abs(row["effect_bp"]) for row in rows if row["effect_bp"] is not None]
    assert effects == sorted(effects, reverse=True)
