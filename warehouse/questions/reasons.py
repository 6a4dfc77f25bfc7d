"""Why a rate differs from the one in force the year before."""

from typing import NamedTuple

from ingest.translation import tr
from transforms.catalog import Method
from warehouse import output
from warehouse.database import Database, Row

AVERAGED = ("risk_free", "beta", "market_premium", "activity_premium", "extra_premium")
# A thousandth of a basis point.
_NOTHING = 1e-7
# What rounding to hundredths of a percent can leave.
MOST_ROUNDING = 0.5e-4


class Reason(NamedTuple):
    parameter: str
    before: float
    after: float
    effect: float
    leaves: list[tuple[int, float]]  # the reference years that leave the mean, with their figures
    enters: list[tuple[int, float]]
    restated: list[int]  # those that stay in the mean, with another figure


class Change(NamedTuple):
    start: float  # the previous year's rate in force, or else the rate that its figures give
    is_official: bool
    reasons: list[Reason]  # the largest first
    rest: float  # between the start and the rate that the previous year's figures give


def _only_in(
    name: str, figures: dict[tuple[int, str], Row], others: range
) -> list[tuple[int, float]]:
    return [
        (year, row["value"])
        for (year, parameter), row in sorted(figures.items())
        if parameter == name and name in AVERAGED and year not in others
    ]


def since_last_year(
    database: Database, method: Method, year: int, official: Row | None = None
) -> Change | None:
    """`official` is the previous year's rate in force, where `database` does not know it."""
    parts, rate = database.bridge(method, year, "in_force"), database.rate(method, year)
    if not parts or not rate:
        return None
    old, new = (database.yearly_figures(method, each) for each in (year - 1, year))
    reasons = [
        Reason(
            *(part["parameter"], part["before"], part["after"], part["contribution"]),
            leaves=_only_in(part["parameter"], old, database.reference_years(method, year)),
            enters=_only_in(part["parameter"], new, database.reference_years(method, year - 1)),
            restated=[
                each
                for (each, name), row in sorted(new.items())
                if name == part["parameter"] and name in AVERAGED and row["origin"] != "settled"
                if abs(row["value"] - old.get((each, name), row)["value"]) > _NOTHING
            ],
        )
        for part in sorted(parts, key=lambda part: -abs(part["contribution"]))
        if abs(part["contribution"]) > _NOTHING
    ]
    from_figures = rate["rate"] - sum(part["contribution"] for part in parts)
    official = official or database.official(method, year - 1)
    start = official["wacc_after_tax"] if official else from_figures
    return Change(start, bool(official), reasons, from_figures - start)


def turnover(reason: Reason) -> str:
    def listed(years: list[tuple[int, float]]) -> str:
        return ", ".join(f"{year} ({output.figure(reason.parameter, v)})" for year, v in years)

    if not reason.leaves or not reason.enters:
        return ""
    return tr(
        "{leaves} leaves the mean and {enters} enters",
        leaves=listed(reason.leaves),
        enters=listed(reason.enters),
    )
