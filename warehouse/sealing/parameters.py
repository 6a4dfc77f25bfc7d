"""The public file from which anyone can calculate the rate: each figure that no formula gives."""

from dataclasses import asdict
from pathlib import Path

from ingest.errors import WaccError
from ingest.store.folder import FORMAT_VERSION, check_format, read_json
from ingest.store.state import Change
from ingest.translation import tr
from transforms import catalog, rules
from transforms.catalog import Method
from transforms.inputs import Inputs
from transforms.scenario import Override, Scenario
from warehouse.database import Database, Row, is_derived, scratch
from warehouse.seals.public import PARAMETERS

_SOLVED = ("debt_share", "beta")


def _figures(database: Database, method: Method, year: int) -> list[Override]:
    yearly = database.yearly_figures(method, year).values()
    given = [row for row in yearly if row["parameter"] not in _SOLVED or not is_derived(row)]
    components = database.components(method, year).values()
    set_whole = [row for row in components if row["first_reference_year"] is None]
    return [
        Override(
            method.name, basis, row[f"{basis}_year"], row["parameter"], row["value"], row["origin"]
        )
        for basis, rows in (("reference", given), ("application", set_whole))
        for row in rows
    ]


def _revisions(database: Database, method: Method, year: int) -> list[Row]:
    """As rows of the table rules. The figures already are what a restating made them."""
    in_force = (database.rule(method, name, year - 1) for name in rules.rules())
    return [
        rules.tried(row["parameter"], rules.setting_of(row), row["first_application_year"])
        | {"segment": method.segment_name, "citation": row["citation"]}
        for row in in_force
        if row["first_application_year"]
    ]


def content(database: Database, methods: list[Method], year: int, revision: int) -> Row:
    return {
        "format": FORMAT_VERSION,
        "application_year": year,
        "revision": revision,
        "results": {each.name: database.rate_to_seal(each, year) for each in methods},
        "rules": [row for each in methods for row in _revisions(database, each, year)],
        "figures": [asdict(row) for each in methods for row in _figures(database, each, year)],
    }


def read(folder: Path) -> Row:
    stated = read_json(folder / PARAMETERS)
    check_format(stated.get("format"), folder / PARAMETERS)
    return stated


def rates_from(stated: Row) -> dict[str, Row]:
    """By method."""
    try:
        methods = [catalog.method_named(name) for name in stated["results"]]
        figures = [Change("overrides", None, asdict(Override(**row))) for row in stated["figures"]]
        figures += [Change("rules", None, row) for row in stated["rules"]]
        year = int(stated["application_year"])
    except (KeyError, TypeError, ValueError) as error:
        raise WaccError(
            tr(
                "{path} is damaged ({error}). Restore it from a backup.",
                path=PARAMETERS,
                error=error,
            )
        ) from None
    with scratch() as nothing:
        needed = {each.name: each for method in methods for each in method.with_base}
        inputs = Inputs([*needed.values()], scenario=Scenario(settled_until=0))
        database = nothing.calculate(inputs.with_changes(figures))
        return {each.name: database.rate(each, year) or {} for each in methods}
