"""The SQL's folders are layers, and one place decides what counts for a year."""

import re

import duckdb
import pytest

from transforms import models
from transforms.models import LAYERS, Model

MODELS = models.models()


def readers(name):
    return {model.name for model in MODELS.values() if name in model.needs}


def test_a_model_reads_only_from_its_own_layer_and_those_before_it():
    assert {model.layer for model in MODELS.values()} == set(LAYERS)
    backwards = [
        (model.name, name)
        for model in MODELS.values()
        for name in model.needs & set(MODELS)
        if LAYERS.index(MODELS[name].layer) > LAYERS.index(model.layer)
    ]
    assert not backwards


def test_one_model_says_whether_a_seal_counts_and_one_reads_its_figures():
    asking = {m.name for m in MODELS.values() if re.search(r"\bbinds\b", m.query)}
    assert {name for name in asking if MODELS[name].layer != "staging"} == {"seals_in_force"}
    assert readers("sealed_figures") == {"seals_in_force", "sealed_decisions"}


def test_one_model_chooses_among_the_decisions():
    by_date = re.compile(r"(arg_max\(value, \(?|max\(|ORDER BY )(from_year|for_year|since)\b")
    choosing = {
        model.name
        for model in MODELS.values()
        if model.needs & {"in_rules", "decisions"} and by_date.search(model.text)
    }
    assert choosing == {"ranked_decisions"}
    assert {m.name for m in MODELS.values() if "'kept_override', '" in m.text} == choosing


def test_a_string_is_neither_a_comment_nor_a_read():
    model = Model("x", "review", "-- it's a note\nSELECT 'run --rectify /* FROM y' FROM z -- z's")
    assert model.query.strip() == "SELECT 'run --rectify /* FROM y' FROM z"
    assert model.needs == {"z"}


def test_a_check_whose_text_is_misspelt_is_an_error(given):
    with pytest.raises(duckdb.Error, match="no text named few_cots"):
        given("judged_findings", thin_debt=[{"text": "few_cots"}])
