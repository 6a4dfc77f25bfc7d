"""The worksheet's rows, from the warehouse. Doubts come first, by their effect."""

import json
from collections.abc import Iterator
from functools import cached_property

from transforms import catalog, rules
from transforms.formatting import PORTUGUESE
from warehouse.database import Database, Row
from warehouse.worksheet import layout
from warehouse.worksheet.layout import Line, Shown

USUAL_COSTS, COST_FROM_ROWS, FROZEN_COST = "usual costs", "cost from rows", "frozen cost"
_COST_OPTIONS = {COST_FROM_ROWS: "from_rows", FROZEN_COST: "frozen"}
_TERMS = ("issue_date", "index", "index_share", "spread", "incentivised")


class Review:
    """`models` makes what the warehouse does not keep."""

    def __init__(self, database: Database, models: Database, year: int) -> None:
        self.database, self._models, self.year = database, models, year
        self.methods = catalog.dispatch_methods(year)
        self._series = models.ask("review_series")

    @cached_property
    def unpriceable(self) -> dict[str, bool]:
        """The series that lack the terms to count, each with whether its index is the cause."""
        rows = self.database.ask("unpriceable_series")
        return {row["code"]: row["has_other_index"] for row in rows}

    @cached_property
    def rules_in_force(self) -> list[Row]:
        query = "FROM rules_in_force WHERE reference_year = ? ORDER BY method DESC"
        return self._models.rows(query, self.year - 1)

    @cached_property
    def usual_costs(self) -> list[Row]:
        """Each missing cost, as it would be at the median of those that are known."""
        missing = [line.row for line in self.lines[layout.COSTS.name] if not line.row["known_cost"]]
        codes = [row["code"] for row in missing]
        method = self.methods[0].name
        return self._models.ask("usual_costs", codes=codes, method=method, year=self.year - 1)

    @cached_property
    def cost_choice(self) -> Row | None:
        """The issuance cost from the rows and as ANEEL left it, while the year has no new cost."""
        rows = self._models.rows("FROM cost_choices WHERE application_year = ?", self.year)
        return rows[0] if rows else None

    def freezing_effect(self, method: str) -> float | None:
        """The rate with ANEEL's last issuance cost, less the rate with that of the rows."""
        followed, frozen = (self.effects.get((each, method)) for each in _COST_OPTIONS)
        return followed["effect_now"] - frozen["effect_now"] if followed and frozen else None

    @cached_property
    def effects(self) -> dict[tuple[str, str], Row]:
        """What each answer that the worksheet asks for could do to each rate."""
        choices = self._models.rows("FROM other_choices WHERE real_yield IS NOT NULL")
        asked = [
            row
            | {"subject": f"{row['code']} {row['method']}", "member": row["code"]}
            | {"kind": "series", "parameter": "debenture_yield"}
            for row in choices
        ]
        asked += [
            row | {"subject": USUAL_COSTS, "kind": "cost", "parameter": "issuance_cost"}
            for row in self.usual_costs
        ]
        tickers = (line.row["ticker"] for line in self.lines[layout.FIRMS.name])
        asked += [
            {"subject": ticker, "member": ticker, "kind": "firm", "parameter": "unlevered_beta"}
            for ticker in tickers
        ]
        if choice := self.cost_choice:
            asked += [
                {"subject": subject, "kind": "value", "method": method.name, "value": choice[name]}
                | {"parameter": "issuance_cost", "reference_year": self.year - 1}
                for subject, name in _COST_OPTIONS.items()
                for method in self.methods
            ]
        return self._models.weigh(self.year, asked)

    @cached_property
    def lines(self) -> dict[str, list[Line]]:
        made = {
            layout.SERIES.name: self._decisions(),
            layout.TERMS.name: self._terms(),
            layout.ISSUERS.name: self._issuers(),
            layout.COSTS.name: self._costs(),
            layout.FIRMS.name: self._firms(),
            layout.BETA.name: self._beta_firms(),
            layout.VALUES.name: self._values(),
            layout.STEPS.name: self._steps(),
            layout.RULES.name: self._rules(),
            layout.PERIODS.name: self._periods(),
            layout.ACTS.name: self._acts(),
            layout.FINDINGS.name: self._findings(),
        }
        return {name: list(rows) for name, rows in made.items()}

    def _terms(self) -> Iterator[Line]:
        """What the register does give is filled in already."""
        for row in self._series:
            if self.unpriceable.get(row["code"]) is False or row["reason_code"] == "bad_terms":
                days = (row[name] and str(row[name]) for name in ("issue_date", "maturity_date"))
                known = [row["spread"] or None, row["index"], row["index_share"] or 1, *days]
                yield Line(Shown([row["code"]], [*known, row["incentivised"], None]), row)

    def _issuers(self) -> Iterator[Line]:
        rulings = {row["cnpj"]: row for row in self.database.rows("FROM issuers")}
        by_cnpj: dict[str, list[Row]] = {}
        for row in sorted(self._series, key=lambda row: (bool(row["home"]), not row["doubts"])):
            if row["cnpj"]:
                by_cnpj.setdefault(row["cnpj"], []).append(row)
        for cnpj, series in by_cnpj.items():
            ruling = rulings.get(cnpj, {})
            shown = Shown([cnpj], [ruling.get("segment"), ruling.get("note")])
            yield Line(shown, series[0] | {"codes": [row["code"] for row in series]})

    def _steps(self) -> Iterator[Line]:
        for row in self.database.rows("FROM method_steps"):
            yield Line(Shown([row["step"]], [row["paragraph"]]), row)

    def _rules(self) -> Iterator[Line]:
        """The revisions that are recorded, and then a row for revising each rule from this year."""
        unrevised = (rules.tried(name, "", self.year) for name in rules.rules())
        rows = [
            *self.database.rows("FROM rules"),
            *(row | dict.fromkeys(("value", "citation")) for row in unrevised),
        ]
        seen = set()
        for row in rows:
            key, values = (
                [row[each.name] for each in own] for own in (layout.RULES.keys, layout.RULES.fills)
            )
            if tuple(key) not in seen:
                seen.add(tuple(key))
                yield Line(Shown(key, values), row)

    def _periods(self) -> Iterator[Line]:
        for row in self._models.ask("review_periods", year=self.year):
            values = [str(row["valid_from"]), str(row["valid_to"]), row["reason"]]
            yield Line(Shown([row["application_year"]], values), row)

    def _acts(self) -> Iterator[Line]:
        """The last act of the year before, which the technical note cites."""
        year = self.year - 1
        days = self.database.row("FROM periods_in_force WHERE application_year = ?", year) or {}
        query = "FROM acts WHERE segment = ? AND application_year = ? ORDER BY valid_from DESC"
        for segment in (each.segment_name for each in self.methods if days):
            row = self.database.row(query, segment, year) or days | {"segment": segment}
            *act, starts, ends = (row.get(each.name) for each in layout.ACTS.fills)
            yield Line(Shown([segment, year], [*act, str(starts), str(ends)]), row)

    def _decisions(self) -> Iterator[Line]:
        for row in self._series:
            doubts = [
                PORTUGUESE.format(
                    catalog.messages()[each["text"]]["pt"], **json.loads(each["details"] or "{}")
                )
                for each in row["doubts"]
            ]
            terms = [" ".join(str(row[name]) for name in _TERMS)]
            shown = Shown([row["code"]], [row["decided"], row["reason"]], terms)
            yield Line(shown, row | {"doubts": "; ".join(doubts)})

    def weighed_series(self) -> list[Line]:
        """Each with what the other choice would do to each rate."""
        effects = {key: row["effect_now"] for key, row in self.effects.items()}

        def weighed(line: Line) -> Line:
            code, moves = line.row["code"], []
            for method in self.methods:
                # Its own sample first. Transmission's reaches distribution's premium too.
                keys = ((f"{code} {each.name}", method.name) for each in [method, *self.methods])
                moves.append(next((-effects[key] for key in keys if key in effects), None))
            return Line(line.shown, line.row | {"moves": moves})

        def order(line: Line) -> tuple[bool, bool, bool, float]:
            row = line.row
            largest = max(abs(move or 0) for move in row["moves"])
            return not row["doubts"], not row["is_eligible"], not row["home"], -largest

        return sorted(map(weighed, self.lines[layout.SERIES.name]), key=order)

    def _costs(self) -> Iterator[Line]:
        for row in sorted(self._series, key=lambda row: -(row["amount"] or 0)):
            is_new = row["is_of_open_year"] and row["index"] in ("IPCA", "DI")
            can_count = row["code"] not in self.unpriceable or row["cost"] is not None
            if is_new and can_count and (row["home"] or row["cost"] is not None):
                values, source = [row["cost"], row["amount"]], {"note": row["cost_source"]}
                yield Line(Shown([row["code"]], values, extras=source), row)

    @cached_property
    def _firm_rows(self) -> list[Row]:
        return self._models.ask("review_firms", method=self.methods[0].name, year=self.year - 1)

    def _firms(self) -> Iterator[Line]:
        for row in self._firm_rows:
            own = row if row["share_year"] == self.year - 1 else {}
            shown = Shown([row["ticker"]], [own.get("td_share")], extras={"note": own.get("note")})
            yield Line(shown, row)

    def _beta_firms(self) -> Iterator[Line]:
        for row in self._firm_rows:
            yield Line(Shown([row["ticker"]], [row["counts"], row["reason"]]), row)

    def _values(self) -> Iterator[Line]:
        priced = {
            (row["method"], row["parameter"], row["subject"]): row
            for method in self.methods
            for row in self.database.hand_entries(method, self.year)
        }
        for row in self._models.ask("review_values", year=self.year):
            key = [row[column.name] for column in layout.VALUES.keys]
            price = priced.get((row["method"], row["parameter"], str(row["year"])), {})
            facts = {"replaces": price.get("replaces"), "effect": price.get("effect_this_year")}
            yield Line(Shown(key, [row["value"], row["reason"]]), row | facts)

    def _findings(self) -> Iterator[Line]:
        """One row for each code, whatever the segments and findings that have it."""
        by_code: dict[str, list[Row]] = {}
        for method in self.methods:
            for row in self.database.blocking(method, self.year):
                by_code.setdefault(row["code"], []).append(row | {"of": method})

        def order(code: str) -> tuple[bool, float]:
            sizes = (1 if row["effect"] is None else abs(row["effect"]) for row in by_code[code])
            return all(row["justified"] for row in by_code[code]), -max(sizes)

        for code in sorted(by_code, key=order):
            rows = self.database.ask("justified_rows", code=code, year=self.year)
            reasons = "; ".join(sorted({row["reason"] for row in rows if row["reason"]})) or None
            uncovered = [row["row_key"] for row in rows if not row["reason"]]
            keys = uncovered or [row["row_key"] for row in rows]
            shown = Shown([code], [None if uncovered else reasons], keys)
            yield Line(shown, {"found": by_code[code], "earlier": reasons if uncovered else None})


def review(database: Database, year: int) -> Review:
    database = database.of_year(year)
    return Review(database, database.under(through_year=year - 1), year)
