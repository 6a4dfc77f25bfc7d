"""On the real series: sound data blocks nothing, and each mistake has its right outcome."""

import re
import subprocess
import sys

import pytest

from tests.bench import cvm
from tests.bench.februaries import past_february, with_aneels_curve_points
from tests.support.harness import BP, Project, built_from, sampled

# True alarms: the mirror's register lacks the ended issues, and nothing confirms the depreciation.
_TRUE = "('live_only', 'assumed_rule')"
_NAMED = (
    "SELECT code, string_agg(detail) AS named FROM finding_rows WHERE year = 2026 GROUP BY code"
)


@pytest.fixture(scope="session")
def rehearsal(shared, once):
    def make(year, root):
        tool = [sys.executable, shared / "tools/rehearse.py", str(year), root / "mirror"]
        subprocess.run(tool, check=True)
        built_from(root / "mirror", root / "data")

    return lambda year: Project(once(f"rehearsal-{year}", lambda root: make(year, root)) / "data")


def false_alarms(project, year):
    query = f"FROM findings WHERE blocking AND year = {year} AND code NOT IN {_TRUE}"
    return [row["message"] for row in project.sql(query)]


@pytest.mark.parametrize("year", sampled(range(2019, 2027), 3))
def test_a_past_february_raises_no_false_alarm(real, shared, tmp_path, year):
    project = past_february(real, shared / "sources", year, tmp_path / "data").calculate()
    assert not false_alarms(with_aneels_curve_points(project, real).calculate(), year)


@pytest.mark.parametrize("ticker", sampled(["NWE", "PCG", "ED"], 1))
def test_nor_does_any_year_with_a_firm_missing(rehearsal, tmp_path, ticker):
    project = rehearsal(2027).copy(tmp_path / "data").forget("yahoo", ticker).calculate()
    assert not [text for year in range(2019, 2027) for text in false_alarms(project, year)]
    assert "firms_left_out" in project.blocking(2027)
    said = project.findings("firms_left_out", 2027)
    assert re.search(rf"lack their prices.*{ticker}\. Effect: about \d.*Tiingo", said)


def test_2027_asks_only_for_the_asset_shares_and_one_firms_leverage(rehearsal):
    assert sorted(rehearsal(2027).blocking(2027)) == ["equal_weights", "firms_left_out"]


@pytest.mark.parametrize(
    ("table", "files", "code", "blocks", "words", "effect"),
    [
        ("overrides", "overrides_nominal_yield.csv", "odd_override", True, "of 6.11%", 211),
        ("overrides", "overrides_levered_as_unlevered.csv", "odd_override", True, "of 0.294", 59),
        (
            "overrides",
            "overrides_depreciation_wrong_method.csv",
            "odd_override",
            True,
            "of 3.07%",
            -12,
        ),
        ("overrides", "overrides_next_reference_year.csv", "override_unused", True, "of 2027", 0),
        (
            "overrides",
            "overrides_last_application_year.csv",
            "override_unused",
            True,
            "of 2025",
            0,
        ),
        ("utilities", "utilities_application_year.csv", "override_unused", True, "later", 0),
        ("snd", "register_blank_spread.csv", "unusable_terms", True, "EXAA11", -3),
        ("snd", "register_blank_incentive.csv", "unusable_terms", True, "EXAA11", -2),
        ("b3", "TaxaSwap_one_vertex.txt", "short_curves", True, "2025-11-06", 1),
        ("debentures", "debentures_spread_tenfold.csv", "typed_against_register", True, "0.52%", 3),
        ("sample_decisions", "sample_decisions_incentivised.csv", "against_rule", True, "§11", 2),
        ("sample_decisions", "sample_decisions_filtered.xlsx", "file_note", False, "8, from", 0),
        ("issuance_costs", "issuance_costs_low_but_true.csv", "anchored_premium", False, "", 0),
    ],
)
def test_a_mistake_of_the_newest_year(
    rehearsal, shared, tmp_path, table, files, code, blocks, words, effect
):
    project = rehearsal(2026).copy(tmp_path / "data")
    project.ok(
        "add",
        table,
        *(shared / "cases/newest-year" / name for name in files.split()),
        *["--replace"] * (table == "debentures"),
    )
    query = (
        f"FROM findings WHERE code = '{code}' AND coalesce(year, 2026) = 2026 ORDER BY method DESC"
    )
    found = project.calculate().sql(query)
    if code == "file_note":  # the publishers' files have such notes too
        found = [row for row in found if row["message"].startswith("inputs/")]
    finding = found[0]
    assert words in finding["message"] and round((finding["effect"] or 0) / BP) == effect
    assert finding["blocking"] == bool(project.blocking(2026)) == blocks


def test_cvm_names_the_known_mismatch_altered_spreads_and_deleted_series(shared, tmp_path):
    def spoilt(row):
        dearer = row | {"Juros Criterio Novo - Taxa": "1,14"}
        return {"CMGTA0": dearer, "EATEA3": None}.get(row["Codigo do Ativo"], row)

    project = cvm.rehearsal_with_cvm(shared, tmp_path)
    cvm.with_register(project, tmp_path / "mirror", spoilt).calculate()
    named = {row["code"]: row["named"] for row in project.sql(_NAMED)}
    assert "SAELA6 in rate" in named["cvm_disagrees"] and "CMGTA0 in rate" in named["cvm_disagrees"]
    assert "EMPRESA AMAZONENSE" in named["register_lacks"]
    (book,) = (shared / "sources/workbook").iterdir()
    audit = project.put("workbook", book.name, book.read_bytes()).calculate().sql("FROM audit")
    found = {(row["check"], row["subject"]) for row in audit}
    assert {("cvm_differs", "SAELA6"), ("misdated", "LNTS12")} <= found
