"""What a seal adds to the ledger: the rows of its newest window that no earlier seal gave it, its
figures, and the constants that later years start from."""

from transforms import catalog, citations
from transforms.catalog import Method
from transforms.tables import layout
from warehouse.database import Database, Row
from warehouse.seals.revisions import LAST_DISPATCH_BEFORE_FORMAT_4

TABLES = (
    "sealed_figures",
    "sealed_series",
    "sealed_costs",
    "sealed_issuers",
    "sealed_confirmations",
)
Entries = dict[str, list[Row]]


def rows_of(database: Database, method: Method, year: int) -> Entries:
    def own(sample: str, table: str) -> list[Row]:
        query = f"FROM {sample} WHERE method = ? AND reference_year = ?"
        return [
            {name: row[name] for name in layout(f"in_{table}") if name in row}
            for row in database.rows(query, method.name, year - 1)
            if row["sealed_in"] is None
        ]

    series = own("debenture_sample", "sealed_series")
    if method.edition == 1:  # its curve points would give another yield today
        series = [row | {"stated_real_yield": row["real_yield"]} for row in series]
    return {
        "sealed_series": series,
        "sealed_costs": own("issuance_cost_sample", "sealed_costs"),
        "sealed_issuers": database.ask("judged_issuers", method=method.name, year=year - 1),
    }


def rows_to_seal(database: Database, method: Method, year: int) -> Entries:
    """Each row carries the doubt that was too small to block it, for later years to add up."""
    added = rows_of(database, method, year)
    open_doubts = database.ask("open_doubts", method=method.name, year=year)
    for table, parameter in (
        ("sealed_series", "debenture_yield"),
        ("sealed_costs", "issuance_cost"),
    ):
        doubts = {row["code"]: row for row in open_doubts if row["parameter"] == parameter}
        for row in added[table]:
            if doubt := doubts.get(row["code"]):
                row |= {"doubt": doubt["doubt"], "doubt_value": doubt["doubt_value"]}
    confirmed = "SELECT step, paragraph FROM method_steps WHERE method = ? AND paragraph NOT NULL"
    return added | {"sealed_confirmations": database.rows(confirmed, method.name)}


def figures_to_seal(database: Database, method: Method, year: int) -> list[Row]:
    """A figure is the seal's own unless an earlier seal already holds it."""
    figures = database.yearly_figures(method, year).values()
    return [row | {"is_own": row["sealed_in"] is None} for row in figures]


def _is_own(figure: Row) -> bool:
    if "is_own" in figure:
        return bool(figure["is_own"])
    if "sealed_in" in figure:  # format 3
        return (figure["sealed_in"] or 0) <= LAST_DISPATCH_BEFORE_FORMAT_4
    return bool(figure.get("settled_by") != "seal")


def _carried(figure: Row, part: Row, method: Method) -> Row:
    """What later years take from a constant of the newest reference year, or else nothing."""
    name, year = figure["parameter"], figure["reference_year"]
    rules = [r for r in part["rules"] if r["parameter"] == name and r["from_year"] <= year]
    if not rules or year != part["application_year"] - 1:
        return {}
    rule = max(rules, key=lambda each: each["from_year"])
    if method.assumes(name) and figure["citation"] == rule["citation"]:
        return {}  # a justification does not confirm it
    first = rule.get("first_application_year")
    carried = {"carries": figure["value"], "rule_from": first - 1 if first else rule["from_year"]}
    # The tax rate may also be overridden for the application year, as a component of the rate.
    in_rate = (part["result"] if name == "tax_rate" else {}).get(name, figure["value"])
    if figure["origin"] == "override" or in_rate != figure["value"]:
        entries = (row for row in part.get("hand_entries", ()) if row["parameter"] == name)
        reason = next(
            (row["reason"] for row in entries if row["value"] == in_rate),
            figure["citation"].removeprefix(citations.OVERRIDE),
        )
        carried |= {"carries": in_rate, "holds_since": year, "reason": reason}
    return carried


def figures_of(part: Row, method: Method) -> list[Row]:
    """From one segment's manifest. Format 1 settled nothing, so it rests on its parameters."""
    shared = catalog.shared_figures()
    return [
        row
        | {"is_own": _is_own(row), "is_shared": row["parameter"] in shared}
        | _carried(row, part, method)
        for row in part.get("yearly_figures") or part["parameters"]
    ]


def accepted_by(part: Row) -> list[Row]:
    """From one segment's manifest: the blocking findings that it accepted."""
    key = {name: part[name] for name in ("method", "application_year", "revision")}
    rate, rows = part["result"]["wacc_after_tax"], part.get("accepted_rows", {})
    return [
        key | {"code": code, "reason": reason, "sealed_rate": rate, "row_keys": rows.get(code)}
        for code, reason in part.get("accepted", {}).items()
    ]
