"""The SQL's folders are layers, and one place decides what counts for a year."""

import duckdb
import pytest

from transforms import models
from transforms.models import Model

# In the order in which the data flows. A model reads only from its own folder and those before it.
LAYERS = (
    *("staging", "decisions", "frame", "ledger", "measure", "earlier", "samples", "gaps"),
    *("combine", "results", "checks", "scenarios", "premises", "findings", "review", "views"),
)
MODELS = models.models()


def layer_of(model):
    return model.folder.partition("/")[0]


def test_a_model_reads_only_from_its_own_layer_and_those_before_it():
    assert {layer_of(model) for model in MODELS.values()} == set(LAYERS)
    backwards = [
        (model.name, name)
        for model in MODELS.values()
        for name in model.needs & set(MODELS)
        if LAYERS.index(layer_of(MODELS[name])) > LAYERS.index(layer_of(model))
    ]
    assert not backwards


def test_a_string_is_neither_a_comment_nor_a_read():
    model = Model("x", "review", "-- it's a note\nSELECT 'run --rectify /* FROM y' FROM z -- z's")
    assert model.query.strip() == "SELECT 'run --rectify /* FROM y' FROM z"
    assert model.needs == {"z"}


def test_a_check_whose_text_is_misspelt_is_an_error(given):
    with pytest.raises(duckdb.Error, match="no text named few_cots"):
        given("judged_findings", thin_debt=[{"text": "few_cots"}])


def test_every_check_gives_rows_of_the_one_shape(new_february):
    project = new_february.calculate()

    def columns(table):
        return {row["column_name"] for row in project.sql(f"DESCRIBE FROM {table}")}

    for folder in ("checks/suspects", "findings/raised", "review/february/doubts"):
        for model in models.in_folder(folder):
            assert {"text"} <= columns(model.name) <= columns("check_row"), model.name
