"""A rate as a tree, from the formula down to windows, samples and the raw files."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from transforms.catalog import Method
from warehouse.database import Database, Row, is_derived

_FORMULAS = {
    "wacc_before_tax": "wacc_after_tax / (1 - tax_rate)",
    "wacc": "(1 - debt_share) x cost_of_equity + debt_share x cost_of_debt x (1 - tax_rate)",
    "deflated": "(1 + wacc_nominal) / (1 + inflation) - 1",
    "cost_of_equity": "risk_free + beta x market_premium",
    "from_debentures": "debenture_yield + issuance_cost",
    "from_spread": "risk_free + credit_spread + country_risk",
    "relevered": "unlevered_beta x (1 + (1 - tax_rate) x debt_share / (1 - debt_share))",
    "solved": "debt_to_ebitda x (depreciation_rate + the year's pre-tax WACC), solved with its "
    "risk_free, unlevered_beta, market_premium, debenture_yield and issuance_cost",
}
_WORKBOOK = """(
    SELECT $1 AS method, year AS reference_year, $3 AS parameter, snapshot_id
    FROM workbook_figures WHERE basis = 'reference'
)"""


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
        formula, parts = self._formula(name)
        facts = {
            "value": self.rate[name],
            "citation": self.method.citation(name),
            "detail": formula,
        }
        return Node("figure", name, facts, [self.figure(part) for part in parts])

    def _formula(self, name: str) -> tuple[str, list[str]]:
        premiums = [
            each for each in ("country_risk", "activity_premium") if each in self.components
        ]
        if name == "wacc_before_tax":
            return _FORMULAS[name], ["wacc_after_tax"]
        if name == "wacc_after_tax" and "inflation" in self.components:
            return _FORMULAS["deflated"], ["wacc_nominal", "inflation"]
        if name in ("wacc_after_tax", "wacc_nominal"):
            return _FORMULAS["wacc"], ["cost_of_equity", "cost_of_debt", "debt_share", "tax_rate"]
        if name == "cost_of_equity":
            formula = " + ".join([_FORMULAS[name], *premiums])
            return formula, ["risk_free", "beta", "market_premium", *premiums]
        if "credit_spread" in self.components:
            return _FORMULAS["from_spread"], ["credit_spread"]
        return _FORMULAS["from_debentures"], ["debenture_yield", "issuance_cost"]

    def _component(self, row: Row) -> Node:
        name, first, last = (
            row["parameter"],
            row["first_reference_year"],
            row["last_reference_year"],
        )
        if first is None:
            return Node("figure", name, row)
        if first == last:
            return self._parameter(last, name)
        years = [self._parameter(year, name) for year in range(first, last + 1)]
        return Node("figure", name, row | {"detail": f"mean of {first} to {last}"}, years)

    def _parameter(self, year: int, name: str) -> Node:
        row = self.parameters[year, name]
        is_fixed = row["origin"] in ("override", "settled")
        detail, parts = (None, []) if is_fixed else self._made_of(year, name)
        children = [
            self._parameter(year, part) for part in parts if (year, part) in self.parameters
        ]
        if row["origin"] == "computed":
            children += self._members(year, name)
        facts = row | {"year": year if self.method.is_rolling else None, "detail": detail}
        return Node("parameter", name, facts, children + self._files(year, name))

    def _made_of(self, year: int, name: str) -> tuple[str | None, list[str]]:
        if parts := [
            rule["parameter"] for rule in self.method.rules() if rule.get("adds_to") == name
        ]:
            return " + ".join(parts), parts
        if name == "activity_premium":
            return "the distributors' debenture_yield less the transmission companies'", []
        if name == "beta":
            solved_that_year = ["debt_share"] if self.method.is_rolling else []
            return _FORMULAS["relevered"], ["unlevered_beta", *solved_that_year]
        if not is_derived(self.parameters[year, name]):
            return None, []
        if name == "debt_share" and self.method.is_rolling:
            debt = ["debenture_yield", "issuance_cost"] if year < self.year - 1 else []
            return _FORMULAS["solved"], [*debt, "depreciation_rate", "debt_to_ebitda"]
        rules = {"unlevered_beta": ["us_tax_rate"], "market_premium": ["premium_anchor"]}
        return None, rules.get(name, [])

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
        behind = "parameter_snapshots" if figure["origin"] != "settled" else _WORKBOOK
        rows = self.database.rows(
            f"""
            SELECT DISTINCT source, name, sha256, address AS detail FROM {behind}
            JOIN snapshots USING (snapshot_id)
            WHERE method = $1 AND reference_year = $2 AND parameter = $3 AND rejected IS NULL
            ORDER BY ALL
            """,
            *(self.method.name, year, name),
        )
        return [Node("file", f"{row['source']}:{row['name']}", row) for row in rows]


def _study_firm(row: Row) -> Node:
    value = row["unlevered_beta"] or row["debt_share"]
    detail = row["rating"] or (row["levered_beta"] and f"levered {row['levered_beta']}")
    return Node(
        "firm", row["firm"], {"value": value, "detail": detail, "reason": "from the study's table"}
    )


def _firm(row: Row) -> Node:
    detail = row["reason"]
    if row["included"]:
        detail = (
            f"levered {row['levered_beta']:.4f} over {row['weeks']} weeks, leverage "
            f"{row['mean_leverage']:.3f} from {row['leverage_figures']} figures, "
            f"weight {row['weight']:.1%}"
        )
    facts = {"value": row["unlevered_beta"], "detail": detail, "reason": row["reason"]}
    return Node("firm", row["ticker"], facts)


def _debenture(row: Row) -> Node:
    detail = f"{row['reason']}; {row['issue_date']}, {row['index']}, {row['issuer']}"
    return Node(
        "debenture",
        row["code"],
        {"value": row["real_yield"], "detail": detail, "reason": row["reason"]},
    )


def _cost(row: Row) -> Node:
    reason = "in ANEEL's workbook" if row["from_workbook"] else "in the issuance_costs table"
    detail = (
        f"{reason}; {row['issue_date']}, {row['cost_share']:.2%} of the amount, {row['issuer']}"
    )
    return Node(
        "debenture", row["code"], {"value": row["yearly_cost"], "detail": detail, "reason": reason}
    )
