"""What a delivery did to the rates: each decision's part is the rate less that with it undone."""

from collections.abc import Sequence

from ingest.analyst.deliveries import Change
from transforms import catalog
from transforms.scenario import Scenario
from warehouse import output
from warehouse.database import Database, Row, recalculated

_SHARES = "asset shares"


def _subject(change: Change) -> str:
    row, verb = change.row, "" if change.after else "taken back: "
    match change.table:
        case "sample_decisions":
            return f"{verb}{row['code']} in {row['segment']}"
        case "issuance_costs":
            return f"{verb}cost of {row['code']}"
        case "overrides":
            value = output.figure(row["parameter"], row["value"], 4)
            return f"{verb}{row['method']} {row['parameter']} {row['year']} = {value}"
        case "justifications":
            return f"{verb}justification of {row['code']}"
    return _SHARES


class Moves:
    """Made from the warehouse before the delivery, and told from the one after it."""

    def __init__(self, before: Database, year: int, changes: Sequence[Change]) -> None:
        self._year, self._methods = year, catalog.dispatch_methods(year)
        self._rates = [before.rate(method, year) for method in self._methods]
        self._undoing = {
            subject: self._undone(before, change)
            for subject, change in {_subject(each): each for each in changes}.items()
        }

    def _undone(self, before: Database, change: Change) -> list[Row]:
        row = change.row
        if change.table == "utilities":
            row = row | {"basis": "reference", "parameter": "unlevered_beta"}
        is_shared = row.get("parameter") in catalog.shared_figures()
        return before.ask(
            "undone",
            kind=row.get("basis", change.table),
            year=self._year,
            code=row.get("code", ""),
            parameter=row.get("parameter", ""),
            set_year=row.get("year", 0),
            methods=[m.name for m in self._methods if is_shared or m.name == row.get("method")],
        )

    def text(self, after: Database) -> str:
        asked = [row | {"subject": name} for name, rows in self._undoing.items() for row in rows]
        effects: dict[tuple[str, str], float] = {}
        if asked:
            with recalculated(after, self._methods, Scenario()) as models:
                effects = models.effects(self._year, asked)

        def rates(label: str, found: list[Row | None], name: str, places: int) -> list[str]:
            return [label, *(output.figure(name, r[name], places) if r else "none" for r in found)]

        now = [after.rate(method, self._year) for method in self._methods]
        moved = (
            [
                f"  {name}",
                *(output.basis_points(effects.get((name, m.name)), 2) for m in self._methods),
            ]
            for name in self._undoing
        )
        lines = [
            *[rates("Before", self._rates, "wacc_after_tax", 4), *moved] * bool(self._undoing),
            rates("Real rate after tax", now, "wacc_after_tax", 4),
            rates("  as printed", now, "wacc_after_tax", 2),
            rates("  before tax", now, "wacc_before_tax", 2),
            ["  status", *(rate["status"] if rate else "" for rate in now)],
        ]
        header = [str(self._year), *(method.name for method in self._methods)]
        return output.Table(header, lines, range(1, len(header))).text
