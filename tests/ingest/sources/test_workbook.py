"""ANEEL's workbook, by position and arithmetic, and its audit."""

import re
from datetime import date

import pytest
from pytest import approx

from ingest.errors import BadInput
from ingest.sources import workbook
from tests.support import synthetic
from tests.support.harness import DISTRIBUTION
from tests.support.invented_workbook import (
    APPLICATION,
    COSTS,
    DEBENTURES,
    HISTORY,
    QUOTES,
    book_of,
    figures,
    saved,
    with_distribution,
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


def left(result):
    rows = result.frame[result.frame["basis"] == "left"]
    return {
        name.split()[0]: cell for name, cell in zip(rows["parameter"], rows["cell"], strict=True)
    }


def test_a_workbook_of_which_no_year_adds_up_is_refused():
    book = book_of()
    book[HISTORY].insert_rows(10)
    with pytest.raises(BadInput, match="sheet 'WACC Histórico', cell C12: it is empty"):
        parsed(book)


@pytest.mark.parametrize(
    ("sheet", "change", "part", "message"),
    [
        (HISTORY, lambda s: s.cell(6, 5, 0.9), "figures", "Histórico', cell E21: .* do not add up"),
        (HISTORY, lambda s: s.cell(5, 4, "=1/20"), "figures", "cell D5: it is empty, or a formula"),
        (HISTORY, lambda s: s.delete_cols(10, 20), "unlevered_betas", "no block to its right"),
        (APPLICATION, lambda s: s.move_range("C7:D7", rows=1), "application", "cell C7"),
        (
            DEBENTURES,
            lambda s: s.move_range("P4:P200", cols=1),
            "debentures",
            "cell P153: .* 75 of",
        ),
        (DEBENTURES, lambda s: s.delete_rows(20, 200), "debentures", "cell E12: .* rows of sheet"),
        (DEBENTURES, lambda s: s.cell(9, 2, "X"), "debentures", "cell B9: it is 'X'"),
        (DEBENTURES, lambda s: s.append({"A": "Total", "F": 150}), "footer", "cell A154: 'Total'"),
        (COSTS, lambda s: s.move_range("T6:T99", cols=-1), "costs", "Emissao', cell S35"),
        (COSTS, lambda s: setattr(s, "title", "x"), "costs", "sheet 'Custo de Emissao'"),
    ],
)
def test_a_part_that_does_not_add_up_is_left_by_sheet_and_cell(sheet, change, part, message):
    book = book_of()
    change(book[sheet])
    result = parsed(book)
    assert re.search(message, left(result)[part]) and result.vintage == date(2025, 12, 31)
    assert part == "costs" or len(result.companions["workbook_costs"]) == 30


def test_adding_a_workbook_says_what_was_skipped_and_whether_it_matters(empty):
    book = book_of()
    book[DEBENTURES].append({"A": "Total", "F": 150})
    said = empty.add("workbook", "a.xlsx", saved(book)).said
    assert "we derive them from transmission's, and there is nothing to do" in said
    assert re.search(r"we skipped a part and use the rest: footer, .*cell A154", said)


def test_only_a_part_that_the_rate_needs_blocks(new_february, february_rate):
    book = book_of()
    book[DEBENTURES].append({"A": "Total", "F": 150})
    book[DEBENTURES]["B4"] = book[HISTORY]["C5"] = "?"  # of 2011 and of 2020
    project = new_february.put("workbook", "a.xlsx", saved(book)).calculate()
    assert project.rate(2027)["rate"] == february_rate["rate"] and not project.blocking(2027)
    assert "cell A154" in project.findings("part left")
    book[DEBENTURES]["B150"] = book[HISTORY]["G5"] = "?"
    needed = project.put("workbook", "b.xlsx", saved(book)).calculate()
    named = needed.findings("workbook_part_needed", 2027)
    assert "workbook_part_needed" in needed.blocking(2027) and "B150" in named and "G5" in named


def test_distributions_block_settles_its_years_where_it_adds_up(new_february, february):
    assert not february.findings("part left")
    book = with_distribution(book_of(), depreciation=0.0391)
    project = new_february.put("workbook", "a.xlsx", saved(book)).calculate()
    used = project.sql(
        f"FROM yearly_figures WHERE method = '{DISTRIBUTION}' AND application_year = 2027"
    )
    values = {(row["reference_year"], row["parameter"]): row for row in used}
    assert values[2024, "beta"]["value"] == approx(book[HISTORY]["G30"].value)
    assert values[2026, "depreciation_rate"]["value"] == 0.0391
    assert "workbook of 2026" in values[2026, "depreciation_rate"]["citation"]
    assert not project.blocking(2027, DISTRIBUTION)
    book[HISTORY].insert_rows(26)
    project.put("workbook", "b.xlsx", saved(book)).calculate()
    assert project.blocking(2027, DISTRIBUTION) == ["assumed_rule"]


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
    ours = new_february.rate(2026)
    expected = (figures(2025)["debenture_yield"] - 0.07) * ours["debt_share"] * 0.66
    assert found["application", "debenture_yield"]["effect_bp"] == approx(1e4 * expected)
    mean = found["window_mean", "issuance_cost"]
    corrected = ours["issuance_cost"] + mean["recomputed"] - mean["published"]
    tried = new_february.json("whatif", 2026, "--set", f"issuance_cost={corrected:.12f}")[1]
    assert mean["effect_bp"] == approx(1e4 * (tried["rate"] - ours["rate"]), abs=1e-6)
    effects = [abs(row["effect_bp"]) for row in rows if row["effect_bp"] is not None]
    assert effects == sorted(effects, reverse=True)
