"""The TOML files and a scenario, laid out as the tables that the SQL reads."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict
from typing import Any

from duckdb import DuckDBPyConnection

from transforms import catalog
from transforms.catalog import Method
from transforms.scenario import WEEKDAYS, Scenario

Rows = Iterable[Mapping[str, Any]]

_MOODYS = "Aaa Aa1 Aa2 Aa3 A1 A2 A3 Baa1 Baa2 Baa3 Ba1 Ba2 Ba3 B1 B2 B3 Caa1 Caa2 Caa3 Ca C"
_LAYOUTS = {
    "in_methods": "name VARCHAR, family VARCHAR, title VARCHAR, document VARCHAR, "
    "first_application_year INTEGER, components VARCHAR[], has_pre_tax_rate BOOLEAN, "
    "beta_firms VARCHAR[], transmission_names VARCHAR[], holding_names VARCHAR[]",
    "in_rules": "method VARCHAR, parameter VARCHAR, from_year INTEGER, value DOUBLE, "
    "unit VARCHAR, citation VARCHAR, adds_to VARCHAR",
    "in_citations": "method VARCHAR, parameter VARCHAR, citation VARCHAR",
    "in_windows": "method VARCHAR, parameter VARCHAR, series VARCHAR, statistic VARCHAR, "
    "first_year INTEGER, last_year INTEGER",
    "in_published": "method VARCHAR, basis VARCHAR, year INTEGER, parameter VARCHAR, "
    "value DOUBLE, document VARCHAR, second_hand BOOLEAN",
    "in_notes": "method VARCHAR, subject VARCHAR, note VARCHAR",
    "in_study": "method VARCHAR, parameter VARCHAR, firm VARCHAR, debt_share DOUBLE, "
    "levered_beta DOUBLE, printed DOUBLE, rating VARCHAR, rating_rank INTEGER, spread DOUBLE",
}


def load(connection: DuckDBPyConnection, table: str, layout: str, rows: Rows) -> None:
    """Create a temporary table from Python rows, through one JSON parameter."""
    structure = dict(column.split() for column in layout.split(", "))
    connection.execute(
        f"CREATE OR REPLACE TEMP TABLE {table} AS SELECT unnest(row) FROM "
        f"(SELECT unnest(from_json(?, '{json.dumps([structure])}')) AS row)",
        [json.dumps(list(rows), default=str)],
    )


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
                }


def _windows(method: Method, scenario: Scenario) -> Iterator[dict[str, Any]]:
    for parameter, window in method.definition.get("windows", {}).items():
        first, last = scenario.windows.get(parameter, (window["first_year"], window["last_year"]))
        yield {
            "parameter": parameter,
            "series": window["series"],
            "statistic": scenario.statistics.get(parameter, window["statistic"]),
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


def _rows(method: Method, scenario: Scenario) -> dict[str, Rows]:
    definition = method.definition
    return {
        "in_methods": [definition],
        "in_rules": method.rules(),
        "in_citations": (
            {"parameter": name, "citation": method.citation(name)}
            for name in (*catalog.figures(), "application")
        ),
        "in_windows": _windows(method, scenario),
        "in_published": _published(method),
        "in_notes": ({"subject": key, "note": note} for key, note in definition["notes"].items()),
        "in_study": _study(method),
    }


def load_all(connection: DuckDBPyConnection, methods: list[Method], scenario: Scenario) -> None:
    by_method = {method.name: _rows(method, scenario) for method in methods}
    for table, layout in _LAYOUTS.items():
        rows = ({"method": name, **row} for name, each in by_method.items() for row in each[table])
        load(connection, table, layout, rows)
    load(
        connection,
        "in_messages",
        "code VARCHAR, severity VARCHAR, en VARCHAR, pt VARCHAR",
        ({"code": code, **texts} for code, texts in catalog.messages().items()),
    )
    load(
        connection,
        "in_figures",
        "parameter VARCHAR, position INTEGER, pt VARCHAR, settable BOOLEAN",
        (
            {"parameter": name, "position": n, "pt": figure.pt, "settable": bool(figure.range)}
            for n, (name, figure) in enumerate(catalog.figures().items())
        ),
    )
    load(
        connection,
        "in_changes",
        "method VARCHAR, basis VARCHAR, year INTEGER, parameter VARCHAR, value DOUBLE, "
        "reason VARCHAR",
        map(asdict, scenario.overrides),
    )
    load(
        connection,
        "in_scenario",
        "reading VARCHAR, iso_weekday INTEGER, through_year INTEGER, excluded VARCHAR[]",
        [
            {
                "reading": scenario.reading,
                "iso_weekday": WEEKDAYS.index(scenario.weekday) + 1,
                "through_year": scenario.through_year,
                "excluded": [name.upper() for name in scenario.excluded],
            }
        ],
    )
