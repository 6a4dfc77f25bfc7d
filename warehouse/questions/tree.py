"""A rate as a tree, from the formula down to windows, samples and the raw files."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from ingest.translation import joined, localised, tr
from transforms import catalog, citations, rules
from transforms.catalog import Method
from warehouse.database import Database, Row, is_derived


@dataclass
class Node:
    kind: str  # figure, parameter, firm, debenture, sample or file
    name: str
    facts: Row
    children: list["Node"] = field(default_factory=list)

    def walk(self, path: str = "") -> Iterator[tuple[str, "Node"]]:
        year = self.facts.get("year") if self.kind == "parameter" else None
        path = f"{path}/{self.name}{f'@{year}' if year else ''}".lstrip("/")
        yield path, self
        for child in self.children:
            yield from child.walk(path)


class Tree:
    def __init__(self, database: Database, method: Method, rate: Row, in_full: bool) -> None:
        self.database, self.method, self.rate, self.in_full = database, method, rate, in_full
        self.year = rate["application_year"]
        self.components = database.components(method, self.year)
        self.parameters = database.yearly_figures(method, self.year)

    def figure(self, name: str) -> Node:
        if name in self.components:
            return self._component(self.components[name])
        known = {each for each, value in self.rate.items() if value is not None}
        declared = catalog.figures()[name]
        facts = {
            "value": self.rate[name],
            "citation": self.method.citation(name),
            "detail": declared.formula(known),
        }
        return Node("figure", name, facts, [self.figure(part) for part in declared.inputs(known)])

    def _component(self, row: Row) -> Node:
        name, first, last = (
            row["parameter"],
            row["first_reference_year"],
            row["last_reference_year"],
        )
        if first is None or name == "covariance":
            return Node("figure", name, row)
        if first == last:
            return self._parameter(last, name)
        years = [
            self._parameter(y, name) for y in range(first, last + 1) if (y, name) in self.parameters
        ]
        return Node(
            "figure",
            name,
            row | {"detail": tr("mean of {first} to {last}", first=first, last=last)},
            years,
        )

    def _parameter(self, year: int, name: str) -> Node:
        row = self.parameters[year, name]
        is_fixed = row["origin"] in ("override", "settled")
        detail, parts = (None, []) if is_fixed else self._made_of(year, name)
        children = [
            self._parameter(year, part) for part in parts if (year, part) in self.parameters
        ]
        if row["origin"] == "computed":
            children += self._members(year, name)
            detail = detail or self._revisions(year, name)
        facts = row | {"year": year if self.method.is_rolling else None, "detail": detail}
        return Node("parameter", name, facts, children + self._files(year, name))

    def _revisions(self, year: int, name: str) -> str | None:
        own = (each for each, rule in rules.rules().items() if rule.measure == name)
        in_force = (self.database.rule(self.method, each, year) for each in own)
        revised = self.method.is_rolling and [
            row for row in in_force if row["first_application_year"]
        ]
        told = [rules.told(row["parameter"], rules.setting_of(row)) for row in revised or ()]
        return joined("; ", told) or None

    def _made_of(self, year: int, name: str) -> tuple[str | None, list[str]]:
        if parts := [
            rule["parameter"] for rule in self.method.rules() if rule.get("adds_to") == name
        ]:
            return " + ".join(parts), parts
        if not is_derived(self.parameters[year, name]) and name != "beta":
            return None, []
        declared = catalog.figures()[name]
        known = {each for when, each in self.parameters if when == year} | {"transmission_yield"}
        # These have branches of their own in the rate, for the newest year or a fixed method's one.
        drawn = ("debenture_yield", "issuance_cost") if self.method.is_rolling else ("debt_share",)
        parts = [
            each for each in declared.inputs(known) if each not in drawn or year < self.year - 1
        ]
        return declared.formula(known), parts

    def _sample(self, table: str, year: int) -> list[Row]:
        query = f"FROM {table} WHERE method = ? AND reference_year = ?"
        return self.database.rows(query, self.method.name, year)

    def _members(self, year: int, name: str) -> list[Node]:
        if not self.method.is_rolling:
            query = "FROM study_firms WHERE method = ? AND parameter = ?"
            members = [
                _study_firm(row) for row in self.database.rows(query, self.method.name, name)
            ]
        elif name == "unlevered_beta":
            members = [_firm(row) for row in self._sample("beta_sample", year)]
        elif name == "debenture_yield":
            members = [_debenture(row) for row in self._sample("debenture_sample", year)]
        elif name == "issuance_cost":
            members = [_cost(row) for row in self._sample("issuance_cost_sample", year)]
        else:
            members = []
        if self.in_full or not members:
            return members
        reasons = Counter(member.facts["reason"] for member in members)
        detail = "; ".join(f"{count} {reason}" for reason, count in reasons.most_common())
        return [Node("sample", "sample", {"detail": detail})]

    def _files(self, year: int, name: str) -> list[Node]:
        figure = self.parameters[year, name]
        if figure["origin"] == "settled" and figure["settled_by"] != "workbook":
            return []
        place = {"method": self.method.name, "year": year, "parameter": name}
        rows = self.database.ask("figure_files", is_settled=figure["origin"] == "settled", **place)
        return [Node("file", f"{row['source']}:{row['name']}", row) for row in rows]


def _study_firm(row: Row) -> Node:
    value = row["unlevered_beta"] or row["debt_share"]
    detail = row["rating"] or (
        row["levered_beta"] and tr("levered {levered_beta}", levered_beta=row["levered_beta"])
    )
    return Node(
        "firm",
        row["firm"],
        {"value": value, "detail": detail, "reason": tr("from the study's table")},
    )


def _firm(row: Row) -> Node:
    detail = reason = citations.readable(row["reason"])
    if row["included"]:
        detail = tr(
            "levered {levered_beta:.4f} over {weeks} weeks, leverage {mean_leverage:.3f} from "
            "{leverage_figures} figures, weight {weight:.1%}",
            levered_beta=row["levered_beta"],
            weeks=row["weeks"],
            mean_leverage=row["mean_leverage"],
            leverage_figures=row["leverage_figures"],
            weight=row["weight"],
        )
    facts = {"value": row["unlevered_beta"], "detail": detail, "reason": reason}
    return Node("firm", row["ticker"], facts)


def _debenture(row: Row) -> Node:
    reason, issued = citations.readable(row["reason"]), localised(str(row["issue_date"]))
    detail = f"{reason}; {issued}, {row['index']}, {row['issuer']}"
    return Node(
        "debenture",
        row["code"],
        {"value": row["real_yield"], "detail": detail, "reason": reason},
    )


def _cost(row: Row) -> Node:
    reason = (
        tr("in ANEEL's workbook") if row["from_workbook"] else tr("in the issuance_costs table")
    )
    detail = tr(
        "{reason}; {issue_date}, {cost_share:.2%} of the amount, {issuer}",
        reason=reason,
        issue_date=row["issue_date"],
        cost_share=row["cost_share"],
        issuer=row["issuer"],
    )
    return Node(
        "debenture", row["code"], {"value": row["yearly_cost"], "detail": detail, "reason": reason}
    )
