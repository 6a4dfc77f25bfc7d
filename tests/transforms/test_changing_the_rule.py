"""Each change that docs/changing-the-rule.md describes works, or fails with a clear message."""

import re
import shutil

import pytest

from tests.support.harness import DISTRIBUTION, METHOD
from transforms import catalog, models
from warehouse.database import scratch
from warehouse.report import terms

TAX = "tax_rate = { value = 0.34,"


@pytest.fixture
def change(tmp_path, monkeypatch):
    """Rewrites a copy of the method's file, or adds one under another name."""
    folder = shutil.copytree(catalog.METHODS_FOLDER, tmp_path / "methods")

    def write(rewrite, name=METHOD):
        text = (folder / f"{METHOD}.toml").read_text("utf-8")
        (folder / f"{name}.toml").write_text(rewrite(text), "utf-8")
        monkeypatch.setattr(catalog, "methods", lambda: catalog.load_methods(folder))

    return write


def dated(rule, value, start="from = 2026, "):
    entry = f'{{ {start}value = {value}, unit = "x", citation = "REN 1" }}'
    return lambda text: re.sub(rf"(?m)^{rule} = (\{{.*)$", rf"{rule} = [\1, {entry}]", text)


def test_a_dated_constant_reaches_both_segments_from_its_year(change, new_february, february):
    change(dated("tax_rate", 0.3))
    new_february.calculate()
    assert [new_february.rate(2027, each)["tax_rate"] for each in (METHOD, DISTRIBUTION)] == [
        0.3
    ] * 2
    assert new_february.rate(2026) == february.rate(2026)


def test_a_dated_window_starts_in_its_year(change, new_february, february):
    change(dated("risk_free_years", 5))
    assert new_february.calculate().parameter("risk_free", 2026)["window_start"] == "2022-01-01"
    assert new_february.parameter("risk_free", 2025) == february.parameter("risk_free", 2025)


@pytest.mark.parametrize(
    ("rewrite", "name", "cause"),
    [
        (lambda text: text, "generation-2030", "already has the name"),
        (lambda text: text.replace(METHOD, "generation-2030"), "generation-2030", "not supported"),
        (lambda text: f'premium_recipe = "geometric"\n{text}', METHOD, "nothing reads the key"),
        (lambda text: text.replace(TAX, f"tax = {{ value = 1 }}\n{TAX}", 1), METHOD, "rule `tax`"),
        (dated("tax_rate", 0.3, "since = 2026, "), METHOD, "start in the same year"),
        (lambda text: text.replace('"tax_rate",', '"tax_rate", "size",', 1), METHOD, "read `size`"),
        (lambda text: text.replace(' "tax_rate",', "", 1), METHOD, "component `tax_rate`"),
    ],
)
def test_what_is_not_supported_is_refused(change, empty, rewrite, name, cause):
    change(rewrite, name)
    result = empty.call("build")
    assert result.code == 1 and cause in result.err and "changing-the-rule.md" in result.err


def test_the_citations_that_seals_store_are_translated():
    with scratch() as database:
        database.connection.execute(models.script("formulas") + models.script("helpers"))
        (row,) = database.rows(f"SELECT workbook_label(2027), seal_label('{METHOD}', 2027, 2)")
    assert [*map(terms.citation, row.values())] == [
        "planilha da ANEEL de 2027",
        "despacho de 2027, selo r2",
    ]
