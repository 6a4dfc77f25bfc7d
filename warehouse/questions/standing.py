"""What a program that reads a rate must know: whether it is the one in force."""

from transforms import catalog
from warehouse.database import Database, Row

IN_FORCE, DRAFT, RECOMPUTATION, SCENARIO = "in_force", "draft", "recomputation", "scenario"
_SAME_RATE = 1e-12


def _is_the_sealed_rate(database: Database, rate: Row, official: Row) -> bool:
    query = "SELECT wacc_after_tax FROM publications WHERE seal = ? AND method = ?"
    sealed = database.column(query, official["seal"], rate["method"])
    return any(abs(each - rate["rate"]) <= _SAME_RATE for each in sealed)


def fields(standing: str, official: Row | None) -> Row:
    official = official or {}
    return {
        "standing": standing,
        "in_force_wacc_after_tax": official.get("wacc_after_tax"),
        "in_force_wacc_before_tax": official.get("wacc_before_tax"),
        "in_force_source": official.get("source"),
        "in_force_is_second_hand": official.get("is_second_hand"),
    }


def added_to(database: Database, rate: Row) -> Row:
    """A row of `rates`, with its standing and the rate in force for its year."""
    method, year = catalog.method_named(rate["method"]), rate["application_year"]
    official = database.official(method, year)
    if official and official["seal"] and _is_the_sealed_rate(database, rate, official):
        return rate | fields(IN_FORCE, official)
    is_decided = official or not method.is_rolling or method.was_decided(year)
    return rate | fields(RECOMPUTATION if is_decided else DRAFT, official)
