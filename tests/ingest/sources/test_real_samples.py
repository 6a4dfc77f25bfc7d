"""Real replies in the layouts that the mirror does not have."""

import pytest

from ingest.sources import damodaran


@pytest.mark.parametrize(
    ("source", "name", "subject"),
    [
        ("fred", "fred_GS10_before_2025.csv", "GS10"),
        ("fred", "fred_CPIAUCSL_missing_month.csv", "CPIAUCSL"),
        ("fred", "fred_api_GDP.json", "GDP"),
        ("damodaran", "damodaran_histretSP_2024.xls", "returns"),
        ("tesouro", "tesouro_NTN-B_2020.xls", "workbook 2020"),
        ("yahoo", "yahoo_chart_NVDA_split.json", "NVDA"),
        ("yahoo", "yfinance_export_SP500TR.csv", "^SP500TR"),
        ("tiingo", "tiingo_GOOGL.json", "GOOGL"),
        ("snd", "snd_2026_layout_head.tsv", "register"),
        ("aneel", "aneel_siget_head.csv", "holders"),
    ],
)
def test_a_sample_lands(empty, shared, source, name, subject):
    empty.ok("add", source, shared / "samples" / name)
    (snapshot,) = empty.state.accepted()
    assert snapshot.subject == subject and snapshot.rows > 0


@pytest.mark.parametrize("name", ["yahoo_404_delisted.json", "yahoo_400_no_data.json"])
def test_an_error_reply_is_refused(empty, shared, name):
    assert (
        "Yahoo answered with an error" in empty.call("add", "yahoo", shared / "samples" / name).err
    )
    assert not empty.state.files


def test_both_editions_of_damodaran_give_the_same_history(shared):
    paths = ("samples/damodaran_histretSP_2024.xls", "sources/damodaran/histretSP.xls")
    old, new = (damodaran.parse((shared / path).read_bytes(), "").frame for path in paths)
    for column in ("stock_return", "bond_return"):
        assert list(old[column][:85]) == pytest.approx(list(new[column][:85]), abs=1e-4)
