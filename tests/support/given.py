"""One model on a few given rows. A table that is not given is empty, and so is a column."""

import json

from transforms import catalog, engine, finding_texts, models
from transforms.inputs import Inputs
from transforms.tables import literal

# These come from the TOML files or a what-if, and keep their rows unless they are given.
_KEPT = {"in_methods", "in_messages", "in_figures", "in_scenario", "in_citations", "in_rules"}
RAISED = dict.fromkeys(("id", "details", "effect", "parameter", "is_weighed", "blocking", "items"))
RAISED |= {"is_own": True, "adds_up": False, "is_doubt": False}


def rows(columns, *values, **constants):
    return [constants | dict(zip(columns.split(), each, strict=True)) for each in values]


class Given:
    def __init__(self, database):
        self._calculation = database.calculate(Inputs(catalog.rolling_methods())).calculation

    def __call__(self, name, **tables):
        model = models.models()[name]
        assert set(tables) <= model.needs, set(tables) - model.needs
        self._calculation.make(*model.needs)
        with self._calculation._cursor() as cursor:
            for table in model.needs - (_KEPT - set(tables)):
                layout = {n: kind for n, kind, *_ in cursor.execute(f"DESCRIBE {table}").fetchall()}
                content = tables.get(table, [])
                assert {key for row in content for key in row} <= set(layout), table
                text, structure = json.dumps(content, default=str), json.dumps([layout])
                cursor.execute(
                    f"CREATE TEMP TABLE {table} AS SELECT unnest(row) FROM "
                    f"(SELECT unnest(from_json({literal(text)}, {literal(structure)})) AS row)"
                )
            return engine.rows_of(cursor.execute(model.query))

    def said(self, name, **tables):
        """What a check raises, as the English of each row by its text."""
        found = {}
        for row in self(name, **tables):
            items = [{"item": item, "effect": None} for item in [row.get("item")] if item]
            words = finding_texts.worded(RAISED | row | {"items": items})
            found.setdefault(row["text"], []).append(words["message"])
        return {text: " ".join(messages) for text, messages in found.items()}
