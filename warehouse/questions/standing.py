"""What a program that reads a rate must know: whether it is the one in force."""

import json

from transforms import catalog
from warehouse.database import Database, Row

IN_FORCE, DRAFT, RECOMPUTATION, SCENARIO = "in_force", "draft", "recomputation", "scenario"
SUPERSEDED = "superseded"


def fields(standing: str, official: Row | None) -> Row:
    official = official or {}
    return {
        "standing": standing,
        "in_force_wacc_after_tax": official.get("wacc_after_tax"),
        "in_force_wacc_before_tax": official.get("wacc_before_tax"),
        "in_force_from": official.get("valid_from"),
        "in_force_source": official.get("source"),
        "in_force_is_second_hand": official.get("is_second_hand"),
    }


def _official(database: Database, rate: Row) -> Row | None:
    return database.official(catalog.method_named(rate["method"]), rate["application_year"])


def added_to(database: Database, rate: Row) -> Row:
    """A row of `rates`, with the rate in force for its year."""
    return rate | fields(rate["standing"], _official(database, rate))


def as_sealed(database: Database, seal: Row) -> Row | None:
    """The row that a seal holds. `seal` has its hash and the method."""
    query = "SELECT result FROM sealed_results WHERE method = ? AND seal = ?"
    for result in database.today.column(query, seal["method"], seal["seal"]):
        # An earlier release's row has fewer columns.
        rate: Row = dict.fromkeys(database.today.column("DESCRIBE FROM rates")) | json.loads(result)
        # A revision that a later one rectifies from some day on is in force until then.
        own_days = "FROM rates_in_force WHERE method = ? AND seal = ?"
        if span := database.today.row(own_days, seal["method"], seal["seal"]):
            return rate | fields(IN_FORCE, span)
        other = SUPERSEDED if seal.get("binds", True) else RECOMPUTATION
        return rate | fields(other, _official(database, rate))
    return None


def answers(database: Database) -> list[Row]:
    """Every method's rates: a sealed year's from its seal, and the others from today's data."""
    sealed = (
        as_sealed(database, r) for r in database.rows("FROM official_rates WHERE seal NOT NULL")
    )
    rows = [
        *(added_to(database, rate) for rate in database.rows("FROM rates")),
        *filter(None, sealed),
    ]
    by_key = {(row["method"], row["application_year"]): row for row in rows}
    return [by_key[key] for key in sorted(by_key)]
