"""What a seal adds to the ledger: the rows of its newest window that no binding seal gave it."""

from transforms import catalog
from transforms.catalog import Method
from transforms.tables import layouts
from warehouse.database import Database, Row

TABLES = ("sealed_figures", "sealed_series", "sealed_costs", "sealed_issuers")
Entries = dict[str, list[Row]]


def rows_of(database: Database, method: Method, year: int) -> Entries:
    def own(sample: str, table: str) -> list[Row]:
        query = f"FROM {sample} WHERE method = ? AND reference_year = ?"
        return [
            {name: row[name] for name in layouts()[f"in_{table}"] if name in row}
            for row in database.rows(query, method.name, year - 1)
            if not row["sealed_in"] or method.was_decided(row["sealed_in"])
        ]

    series = own("debenture_sample", "sealed_series")
    if method.edition == 1:  # its curve points would give another
        series = [row | {"stated_real_yield": row["real_yield"]} for row in series]
    return {
        "sealed_series": series,
        "sealed_costs": own("issuance_cost_sample", "sealed_costs"),
        "sealed_issuers": database.ask("judged_issuers", method=method.name, year=year - 1),
    }


def figures_of(part: Row, method: Method) -> list[Row]:
    """From one segment's manifest. Format 1 settled nothing, so it rests on its parameters."""

    def is_own(row: Row) -> bool:
        if "sealed_in" not in row:
            return bool(row.get("settled_by") != "seal")
        return not row["sealed_in"] or method.was_decided(row["sealed_in"])

    used = part.get("yearly_figures") or part["parameters"]
    shared = catalog.shared_figures()
    return [row | {"is_own": is_own(row), "is_shared": row["parameter"] in shared} for row in used]
