"""What a delivery did to the rates: each decision's part is the rate less that with it undone."""

from collections.abc import Sequence

from ingest.analyst.deliveries import Change
from transforms import catalog
from transforms.language import PORTUGUESE
from transforms.scenario import Scenario
from warehouse import output
from warehouse.database import Database, Row, recalculated
from warehouse.report import portuguese as pt
from warehouse.worksheet import words

_SHARES = "Participações das empresas"
_STATUS = {
    "computed": "calculada",
    "from_published": "NÃO CALCULADA",
    "provisional": "PROVISÓRIA",
}


def _subject(change: Change) -> str:
    row = change.row
    match change.table:
        case "sample_decisions":
            text = f"{row['code']}: {pt.DECISIONS[row['segment']]}"
        case "issuance_costs":
            text = f"Custo de {row['code']}"
        case "overrides":
            text = f"{words.subject(row)}: {pt.figure(row['parameter'], row['value'], 4)}"
        case "justifications":
            text = f"Justificativa de {row['code']}"
        case _:
            return _SHARES
    return text if change.after else f"Desfeito: {text}"


class Moves:
    """Made from the warehouse before the delivery, and told from the one after it."""

    def __init__(self, before: Database, year: int, changes: Sequence[Change]) -> None:
        self._year, self._methods = year, catalog.dispatch_methods(year)
        self._rates = [before.rate(method, year) for method in self._methods]
        self._shares = [each for each in changes if each.table == "utilities"]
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
            return [label, *(pt.figure(name, r[name], places) if r else "não há" for r in found)]

        def moved(subject: str) -> list[str]:
            found = (effects.get((subject, method.name)) for method in self._methods)
            return [f"  {subject}", *("" if e is None else PORTUGUESE.effect(e) for e in found)]

        now = [after.rate(method, self._year) for method in self._methods]
        lines = [
            rates("Taxa real, depois de impostos", now, "wacc_after_tax", 4),
            rates("  como será impressa", now, "wacc_after_tax", 2),
            rates("  antes de impostos", now, "wacc_before_tax", 2),
            ["  situação", *(_STATUS[rate["status"]] if rate else "" for rate in now)],
        ]
        if self._undoing:
            before = rates("Antes desta entrega", self._rates, "wacc_after_tax", 4)
            lines = [before, *map(moved, self._undoing), *lines]
        header = [str(self._year), *map(pt.segment, self._methods)]
        return output.Table(header, lines, range(1, len(header)), self._shares_note()).text

    def _shares_note(self) -> str:
        """The shares are weighed together, so each is told here."""
        shares = (f"{c.row['ticker']} {words.answer(c.table, c.after)}" for c in self._shares)
        return output.bullets([f"Participações: {', '.join(shares)}."]) if self._shares else ""
