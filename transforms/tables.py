"""The TOML files, a scenario, the snapshots and the seals, as the tables that the SQL reads."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from duckdb import DuckDBPyConnection

from ingest.store.archive import Snapshot
from transforms import catalog
from transforms.catalog import Method
from transforms.scenario import WEEKDAYS, Scenario

Rows = Iterable[Mapping[str, Any]]
Seals = Mapping[str, Rows]  # by the names of SEAL_LAYOUTS

_MOODYS = "Aaa Aa1 Aa2 Aa3 A1 A2 A3 Baa1 Baa2 Baa3 Ba1 Ba2 Ba3 B1 B2 B3 Caa1 Caa2 Caa3 Ca C"
_LAYOUTS = {
    "in_methods": "method VARCHAR, family VARCHAR, title VARCHAR, document VARCHAR, "
    "first_application_year INTEGER, components VARCHAR[], has_pre_tax_rate BOOLEAN, "
    "based_on VARCHAR, shares VARCHAR[], settles VARCHAR[], reads VARCHAR[], segment VARCHAR, "
    "segment_names VARCHAR[], sector_names VARCHAR[], holding_names VARCHAR[], "
    "di_conversion VARCHAR, cost_formula VARCHAR, costs_of_all_issuers BOOLEAN, "
    "rejects_absent_debt_tags BOOLEAN, caveat VARCHAR",
    "in_firms": "method VARCHAR, ticker VARCHAR, listed_until DATE",
    "in_crises": "method VARCHAR, ticker VARCHAR, first_day DATE, last_day DATE",
    "in_bonds": "method VARCHAR, maturity DATE, quoted_since DATE",
    "in_rules": "method VARCHAR, parameter VARCHAR, from_year INTEGER, value DOUBLE, "
    "unit VARCHAR, citation VARCHAR, adds_to VARCHAR, assumed BOOLEAN",
    "in_citations": "method VARCHAR, parameter VARCHAR, citation VARCHAR",
    "in_windows": "method VARCHAR, parameter VARCHAR, series VARCHAR, statistic VARCHAR, "
    "first_year INTEGER, last_year INTEGER",
    "in_published": "method VARCHAR, basis VARCHAR, year INTEGER, parameter VARCHAR, "
    "value DOUBLE, document VARCHAR, second_hand BOOLEAN",
    "in_dispatches": "method VARCHAR, application_year INTEGER, wacc_after_tax DOUBLE, "
    "wacc_before_tax DOUBLE, source VARCHAR",
    "in_notes": "method VARCHAR, subject VARCHAR, note VARCHAR",
    "in_study": "method VARCHAR, parameter VARCHAR, firm VARCHAR, debt_share DOUBLE, "
    "levered_beta DOUBLE, printed DOUBLE, rating VARCHAR, rating_rank INTEGER, spread DOUBLE",
}


# What a method that does not state a key does. The seals of format 1 depend on these.
_DEFAULTS = {
    "shares": [],
    "settles": [],
    "segment": "T",
    "di_conversion": "market",
    "cost_formula": "plain_annuity",
    "costs_of_all_issuers": False,
    "rejects_absent_debt_tags": False,
}


def load(connection: DuckDBPyConnection, table: str, layout: str, rows: Rows) -> None:
    """Create a table from Python rows, through one JSON literal.

    A bound parameter would make DuckDB import pandas, which takes longer than the whole build.
    """
    structure = dict(column.split() for column in layout.split(", "))
    content = json.dumps([{name: row.get(name) for name in structure} for row in rows], default=str)
    connection.execute(
        f"CREATE OR REPLACE TABLE {table} AS SELECT unnest(row) FROM "
        f"(SELECT unnest(from_json({literal(content)}, '{json.dumps([structure])}')) AS row)"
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
        "in_methods": [
            _DEFAULTS | {"segment_names": definition.get("transmission_names")} | definition
        ],
        "in_firms": (
            {"ticker": ticker, "listed_until": definition.get("listed_until", {}).get(ticker)}
            for ticker in definition.get("beta_firms", ())
        ),
        "in_crises": (
            {"ticker": ticker, "first_day": first, "last_day": last}
            for ticker, (first, last) in definition.get("crises", {}).items()
        ),
        "in_bonds": (
            {"maturity": maturity, "quoted_since": since}
            for maturity, since in definition.get("ntnb_bonds", ())
        ),
        "in_rules": method.rules(),
        "in_citations": (
            {"parameter": name, "citation": method.citation(name)}
            for name in (*catalog.figures(), "application")
        ),
        "in_windows": _windows(method, scenario),
        "in_published": _published(method),
        "in_dispatches": definition.get("dispatches", ()),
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
        "code VARCHAR, filed_as VARCHAR, position INTEGER, severity VARCHAR, blocking BOOLEAN, "
        "en VARCHAR, pt VARCHAR",
        (
            {
                "blocking": False,
                **texts,
                "code": key,
                "filed_as": texts.get("code", key),
                "position": n,
            }
            for n, (key, texts) in enumerate(catalog.messages().items())
        ),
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
        "reading VARCHAR, iso_weekday INTEGER, through_year INTEGER, excluded VARCHAR[], "
        "recompute BOOLEAN, outlook_years INTEGER",
        [
            {
                "reading": scenario.reading,
                "iso_weekday": WEEKDAYS.index(scenario.weekday) + 1,
                "through_year": scenario.through_year,
                "excluded": [name.upper() for name in scenario.excluded],
                "recompute": scenario.recompute,
                "outlook_years": scenario.outlook_years,
            }
        ],
    )
    load(
        connection,
        "in_assumptions",
        "method VARCHAR, parameter VARCHAR, value DOUBLE",
        (
            {"method": method, "parameter": name, "value": value}
            for (method, name), value in scenario.assumptions.items()
        ),
    )


def load_snapshots(
    connection: DuckDBPyConnection, in_force: Sequence[Snapshot], others: Sequence[Snapshot]
) -> None:
    """`recency` is higher for the snapshot that wins."""
    marked = [*((each, True) for each in in_force), *((each, False) for each in others)]
    ordered = sorted(marked, key=lambda pair: pair[0].precedence)
    load(
        connection,
        "in_snapshots",
        "id VARCHAR, recency INTEGER, source VARCHAR, subject VARCHAR, dataset VARCHAR, "
        "name VARCHAR, address VARCHAR, fetched_at TIMESTAMP, sha256 VARCHAR, size BIGINT, "
        "rows INTEGER, first_date DATE, last_date DATE, vintage DATE, revised_values INTEGER, "
        "notes VARCHAR[][], rejected VARCHAR, added_at TIMESTAMP, withdrawn VARCHAR, "
        "in_force BOOLEAN",
        (vars(each) | {"recency": n, "in_force": used} for n, (each, used) in enumerate(ordered)),
    )


_SEAL = "method VARCHAR, application_year INTEGER, revision INTEGER"
# What the sealed publications say. Those named sealed_ are their entries in the ledger.
SEAL_LAYOUTS = {
    "publications": f"{_SEAL}, published_at TIMESTAMP, wacc_after_tax DOUBLE, "
    "wacc_before_tax DOUBLE, reason VARCHAR, code_version VARCHAR, seal VARCHAR, path VARCHAR, "
    "accepted VARCHAR, rests_on VARCHAR[], fault VARCHAR",
    "accepted": f"{_SEAL}, code VARCHAR, reason VARCHAR, sealed_rate DOUBLE",
    "sealed_figures": f"{_SEAL}, reference_year INTEGER, parameter VARCHAR, value DOUBLE, "
    "origin VARCHAR, settled_by VARCHAR, citation VARCHAR, is_own BOOLEAN, binds BOOLEAN, "
    "is_shared BOOLEAN",
    "sealed_series": f"{_SEAL}, code VARCHAR, issuer VARCHAR, cnpj VARCHAR, issue_date DATE, "
    "issue_year INTEGER, maturity_date DATE, term_days BIGINT, index VARCHAR, index_share DOUBLE, "
    "spread DOUBLE, incentivised BOOLEAN, pre DOUBLE, dic DOUBLE, proxy_curve BOOLEAN, "
    "stated_real_yield DOUBLE, real_yield DOUBLE, reason_code VARCHAR, issuer_reason_code VARCHAR, "
    "from_analyst BOOLEAN, sheet_row INTEGER",
    "sealed_costs": f"{_SEAL}, code VARCHAR, issuer VARCHAR, issue_date DATE, term_days BIGINT, "
    "real_yield DOUBLE, amount DOUBLE, cost_share DOUBLE, from_workbook BOOLEAN, "
    "is_transmission BOOLEAN",
    "sealed_issuers": f"{_SEAL}, binds BOOLEAN, members VARCHAR[], outsiders VARCHAR[], "
    "passed_over VARCHAR[]",
}


def load_seals(connection: DuckDBPyConnection, seals: Seals) -> None:
    for name, layout in SEAL_LAYOUTS.items():
        load(connection, f"in_{name}", layout, seals.get(name, ()))
