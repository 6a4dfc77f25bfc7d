"""The TOML files, a scenario, the snapshots and the seals, as the tables that the SQL reads."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from duckdb import DuckDBPyConnection

from ingest.sources.listings import CIKS
from ingest.store import history
from ingest.store.archive import Snapshot, now
from ingest.store.folder import FORMAT_VERSION
from ingest.store.state import changes_of
from ingest.translation import ENGLISH, from_stored, told_in
from transforms import catalog, models, rules
from transforms.catalog import Method
from transforms.inputs import Inputs
from transforms.scenario import Scenario

Rows = Iterable[Mapping[str, Any]]

_MOODYS = "Aaa Aa1 Aa2 Aa3 A1 A2 A3 Baa1 Baa2 Baa3 Ba1 Ba2 Ba3 B1 B2 B3 Caa1 Caa2 Caa3 Ca C"
_DEFAULTS = {"shares": [], "settles": [], "segment": "T"}


@cache
def layout(table: str) -> dict[str, str]:
    """A given table's columns, with their types."""
    name = "in_files" if table.startswith("files_") else table
    (columns,) = re.findall(rf"CREATE TABLE {name} \((.*?)\);", models.script("given"), re.DOTALL)
    return dict(map(str.split, re.sub("--.*", "", columns).split(",")))


def as_json(columns: Iterable[str], rows: Rows) -> str:
    return json.dumps([{name: row.get(name) for name in columns} for row in rows], default=str)


def load(connection: DuckDBPyConnection, table: str, columns: dict[str, str], rows: str) -> None:
    """Creates a table from JSON, in one literal.

    A bound parameter would make DuckDB import pandas, which takes longer than the whole build.
    """
    connection.execute(
        f"CREATE OR REPLACE TABLE {table} AS SELECT unnest(row) FROM "
        f"(SELECT unnest(from_json({literal(rows)}, '{json.dumps([columns])}')) AS row)"
    )


def literal(text: object) -> str:
    return "'" + str(text).replace("'", "''") + "'"


def _published(method: Method) -> Iterator[dict[str, Any]]:
    for block in method.definition["published"]:
        for parameter, values in block["figures"].items():
            for year, value in zip(block["years"], values, strict=True):
                yield {
                    "basis": block["basis"],
                    "year": year,
                    "parameter": parameter,
                    "value": value,
                    "document": block["source"],
                    "second_hand": block.get("second_hand", False),
                    "may_be_superseded": block.get("may_be_superseded", False),
                }


def _windows(method: Method, scenario: Scenario) -> Iterator[dict[str, Any]]:
    for parameter, window in method.definition.get("windows", {}).items():
        first, last = dict(scenario.windows).get(
            parameter, (window["first_year"], window["last_year"])
        )
        yield {
            "parameter": parameter,
            "series": window["series"],
            "statistic": dict(scenario.statistics).get(parameter, window["statistic"]),
            "first_year": first,
            "last_year": last,
        }


def _study(method: Method) -> Iterator[dict[str, Any]]:
    study = method.definition.get("study", {})
    for firm, share in study.get("debt_shares", {}).items():
        yield {"parameter": "debt_share", "firm": firm, "debt_share": share}
    for firm, row in study.get("betas", {}).items():
        values = dict(zip(("levered_beta", "debt_share", "printed"), row, strict=True))
        yield {"parameter": "unlevered_beta", "firm": firm, **values}
    for firm, rating in study.get("ratings", {}).items():
        yield {
            "parameter": "credit_spread",
            "firm": firm,
            "rating": rating,
            "rating_rank": _MOODYS.split().index(rating),
            "spread": study["spreads"].get(rating),
        }


def _rows(method: Method, inputs: Inputs) -> dict[str, Rows]:
    definition = method.definition
    return {
        "in_methods": [
            _DEFAULTS
            | {"segment_names": definition.get("transmission_names")}
            | definition
            | {"last_decided_year": method.last_decided_year}
        ],
        "in_firms": (
            {"ticker": ticker, "listed_until": definition.get("listed_until", {}).get(ticker)}
            for ticker in definition.get("beta_firms", ())
        ),
        "in_bonds": (
            {"maturity": maturity, "quoted_since": since}
            for maturity, since in definition.get("ntnb_bonds", ())
        ),
        "in_rules": rules.dated_rules(method, inputs.revisions),
        "in_restatements": rules.restatements(method, inputs.revisions),
        "in_citations": (
            {"parameter": name, "citation": method.citation(name)}
            for name in (*catalog.figures(), "application")
        ),
        "in_windows": _windows(method, inputs.scenario),
        "in_published": _published(method),
        "in_dispatches": definition.get("dispatches", ()),
        "in_notes": ({"subject": key, "note": note} for key, note in definition["notes"].items()),
        "in_steps": (
            {"step": step, "position": n, **texts}
            for n, (step, texts) in enumerate(method.steps.items())
        ),
        "in_study": _study(method),
    }


def _of_methods(inputs: Inputs) -> dict[str, Rows]:
    found: dict[str, list[Mapping[str, Any]]] = defaultdict(list)
    for method in inputs.methods:
        for table, rows in _rows(method, inputs).items():
            found[table] += [{"method": method.name, **row} for row in rows]
    return {
        **found,
        # Both, even where only one is computed.
        "in_segments": (
            {"method": each.name, "segment": (_DEFAULTS | each.definition)["segment"]}
            for each in catalog.rolling_methods()
        ),
        "in_ciks": ({"ticker": ticker, "cik": cik} for ticker, cik in CIKS.items()),
        "in_messages": (
            {
                "blocking": False,
                "always": False,
                **texts,
                "code": key,
                "filed_as": texts.get("code", key),
            }
            | {"position": n}
            for n, (key, texts) in enumerate(catalog.messages().items())
        ),
        "in_figures": (
            {"parameter": name, "position": n, "settable": bool(figure.range)}
            for n, (name, figure) in enumerate(catalog.figures().items())
        ),
    }


def _of_scenario(scenario: Scenario) -> dict[str, Rows]:
    excluded = [name.upper() for name in scenario.excluded]
    return {
        "in_scenario": [vars(scenario) | {"excluded": excluded}],
        "in_assumptions": (
            {"method": method, "parameter": name, "value": value}
            for (method, name), value in scenario.assumptions.items()
        ),
    }


def _english(stored: Any) -> str:
    return told_in(ENGLISH, from_stored(stored))


def _of_snapshots(in_force: Sequence[Snapshot], others: Sequence[Snapshot]) -> Rows:
    marked = [*((each, True) for each in in_force), *((each, False) for each in others)]
    for n, (file, is_used) in enumerate(sorted(marked, key=lambda pair: pair[0].precedence)):
        yield vars(file) | {
            "recency": n,
            "in_force": is_used,
            "rejected": file.rejected and _english(file.rejected),
            "notes": [[kind, _english(text), json.dumps(text)] for kind, text in file.notes],
            "tables": sorted({each.table for each in changes_of(file)}) or [file.subject],
        }


def _of_build(inputs: Inputs) -> Rows:
    from importlib.metadata import version  # slow to import

    built = {"built_at": now(), "event": len(inputs.history)}
    yield built | {"release": version("proret-wacc"), "data_format": FORMAT_VERSION}


def given(inputs: Inputs) -> dict[str, Rows]:
    """A table that is not here is empty."""
    return {
        **_of_methods(inputs),
        **_of_scenario(inputs.scenario),
        **{f"in_{name}": rows for name, rows in (*inputs.seals.items(), *inputs.asked.items())},
        "in_snapshots": _of_snapshots([file for file, _ in inputs.files], inputs.unused),
        "in_history": history.rows(inputs.history),
        "in_build": _of_build(inputs),
    }
