"""A rate as a tree, from the formula down to windows, samples and the hashes of the raw files."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from ingest.errors import unknown
from transforms.catalog import Method
from warehouse import layout, output
from warehouse.database import Database, Row, is_derived
from warehouse.output import Answer
from warehouse.questions import availability, show

_COLUMNS = (
    *("path", "kind", "name", "year", "value", "origin", "window_start", "window_end"),
    *("observations", "citation", "detail", "sha256"),
)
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


class _Tree:
    def __init__(self, database: Database, method: Method, rate: Row, in_full: bool) -> None:
        self.database, self.method, self.rate, self.in_full = database, method, rate, in_full
        self.year = rate["application_year"]
        self.components = database.components(method, self.year)
        self.parameters = database.parameters(method, self.year)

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
        country = ["country_risk"] if "country_risk" in self.components else []
        if name == "wacc_before_tax":
            return _FORMULAS[name], ["wacc_after_tax"]
        if name == "wacc_after_tax" and "inflation" in self.components:
            return _FORMULAS["deflated"], ["wacc_nominal", "inflation"]
        if name in ("wacc_after_tax", "wacc_nominal"):
            return _FORMULAS["wacc"], ["cost_of_equity", "cost_of_debt", "debt_share", "tax_rate"]
        if name == "cost_of_equity":
            formula = " + ".join([_FORMULAS[name], *country])
            return formula, ["risk_free", "beta", "market_premium", *country]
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
        detail, parts = (None, []) if row["origin"] == "override" else self._made_of(year, name)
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
            members = [
                _debenture(row, "real_yield") for row in self._sample("debenture_sample", year)
            ]
        elif name == "issuance_cost":
            costed = (
                row for row in self._sample("debenture_sample", year) if row["cost"] is not None
            )
            members = [_debenture(row | {"reason": "known cost"}, "yearly_cost") for row in costed]
        else:
            members = []
        if self.in_full or not members:
            return members
        reasons = Counter(member.facts["reason"] for member in members)
        detail = "; ".join(f"{count} {reason}" for reason, count in reasons.most_common())
        return [Node("sample", "sample", {"detail": detail})]

    def _files(self, year: int, name: str) -> list[Node]:
        rows = self.database.rows(
            """
            SELECT source, name, sha256, address AS detail FROM parameter_snapshots
            JOIN snapshots USING (snapshot_id)
            WHERE method = ? AND reference_year = ? AND parameter = ? AND rejected IS NULL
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


def _debenture(row: Row, value: str) -> Node:
    detail = f"{row['reason']}; {row['issue_date']}, {row['index']}, {row['issuer']}"
    return Node(
        "debenture", row["code"], {"value": row[value], "detail": detail, "reason": row["reason"]}
    )


def _line(node: Node) -> str:
    facts = node.facts
    unit_like = "risk_free" if node.kind == "debenture" else node.name
    label = f"{node.name} {facts.get('year') or ''}".rstrip()
    value = output.figure(unit_like, facts.get("value"), 4)
    notes = [facts.get("origin"), facts.get("detail")]
    if facts.get("window_start"):
        notes.append(f"{facts['window_start']} to {facts['window_end']}")
    if facts.get("observations"):
        notes.append(f"n = {facts['observations']}")
    notes.append(facts.get("citation"))
    return f"{label}{f' = {value}' if value else ''}  [{'; '.join(filter(None, notes))}]"


def _draw(node: Node, files: dict[str, str], indent: str = "") -> list[str]:
    """Files are numbered where they are used, and listed once with their hashes."""
    numbers = []
    for child in node.children:
        if child.kind == "file":
            files.setdefault(child.facts["sha256"], child.name)
            numbers.append(list(files).index(child.facts["sha256"]) + 1)
    lines = [_line(node) + (f"  files {_ranges(sorted(numbers))}" if numbers else "")]
    branches = [child for child in node.children if child.kind != "file"]
    for child in branches:
        last = child is branches[-1]
        first, *rest = _draw(child, files, indent + ("   " if last else "|  "))
        lines += [f"{indent}{'`-' if last else '|-'} {first}", *rest]
    return lines


def _ranges(numbers: list[int]) -> str:
    starts = [n for n in numbers if n - 1 not in numbers]
    ends = [n for n in numbers if n + 1 not in numbers]
    return ",".join(str(a) if a == b else f"{a}-{b}" for a, b in zip(starts, ends, strict=True))


def _change_text(year: int, bridge: list[Row]) -> str:
    lines = [
        [
            row["parameter"],
            *(output.figure(row["parameter"], row[side], 4) for side in ("before", "after")),
            output.basis_points(row["contribution"]),
        ]
        for row in bridge
    ]
    total = output.basis_points(sum(row["contribution"] for row in bridge))
    table = output.aligned(
        ["", str(year - 1), str(year), "Effect"], [*lines, ["total", "", "", total]]
    )
    return f"Change from {year - 1}, by component, averaged over every order of change\n{table}"


def _row(**facts: object) -> Row:
    return {name: facts.get(name) for name in _COLUMNS}


def explain(database: Database, method: Method, year: int, parameter: str | None = None) -> Answer:
    """With a parameter, only its branches, and with every firm or debenture listed."""
    rate = availability.require_rate(database, method, year)
    top = "wacc_before_tax" if rate["wacc_before_tax"] is not None else layout.headline(rate)
    roots = [_Tree(database, method, rate, in_full=bool(parameter)).figure(top)]
    if parameter:
        named = [(p, n) for p, n in roots[0].walk() if n.kind in ("figure", "parameter")]
        outermost = {
            (node.name, node.facts.get("year")): node
            for path, node in named
            if node.name == parameter and parameter not in path.split("/")[:-1]
        }
        if not outermost:
            raise unknown("parameter", parameter, dict.fromkeys(node.name for _, node in named))
        roots = list(outermost.values())
    rows = [
        _row(**node.facts | {"path": path, "kind": node.kind, "name": node.name})
        for root in roots
        for path, node in root.walk()
    ]
    files: dict[str, str] = {}
    drawing = "\n".join(line for root in roots for line in _draw(root, files))
    blocks = [f"{method.name}, application year {year}: {rate['status']}", drawing]
    if files:
        listing = ([str(n), name, digest] for n, (digest, name) in enumerate(files.items(), 1))
        blocks.append(output.aligned(["", "Raw file", "SHA-256"], listing))
    if bridge := database.bridge(method, year, "previous_year"):
        blocks.append(_change_text(year, bridge))
        rows += [
            _row(
                path=f"change/{part['parameter']}",
                kind="change",
                name=part["parameter"],
                value=part["contribution"],
                detail=f"from {part['before']} to {part['after']}",
            )
            for part in bridge
        ]
    elif method.is_rolling:
        blocks.append(f"There is no rate for {year - 1} to compare with.")
    findings = show.finding_lines(database, method, year)
    blocks += [f"Findings\n{output.bullets(findings)}"] if findings else []
    return Answer(rows, "\n\n".join(blocks), caveats=findings)
