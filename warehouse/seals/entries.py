"""What a seal adds to the ledger: the rows of its newest window that no binding seal gave it."""

from transforms import catalog
from transforms.catalog import Method
from transforms.tables import SEAL_LAYOUTS
from warehouse.database import Database, Row

TABLES = ("sealed_figures", "sealed_series", "sealed_costs", "sealed_issuers")
Entries = dict[str, list[Row]]

_ISSUERS = """
WITH judged AS (
    SELECT left(cnpj, 8) AS root, bool_or(in_segment) AS is_member FROM issuer_segments
    SEMI JOIN (FROM debentures WHERE year(issue_date) <= $2) USING (code)
    WHERE method = $1 AND cnpj IS NOT NULL AND issuer_reason_code NOT IN ('by_nothing', 'by_name')
    GROUP BY ALL
), passed_over AS (
    SELECT code FROM debentures JOIN windows ON issue_date BETWEEN window_start AND window_end
    WHERE method = $1 AND reference_year = $2 AND parameter = 'debenture_yield'
    EXCEPT SELECT code FROM debenture_sample WHERE method = $1 AND reference_year = $2
    EXCEPT SELECT unnest(passed_over) FROM sealed_issuers
    WHERE method = $1 AND application_year <= $2 AND binds
)
SELECT
    list_sort(list(root) FILTER (is_member)) AS members,
    list_sort(list(root) FILTER (NOT is_member)) AS outsiders,
    (SELECT list_sort(list(code)) FROM passed_over) AS passed_over
FROM judged
"""


def rows_of(database: Database, method: Method, year: int) -> Entries:
    def own(sample: str, table: str) -> list[Row]:
        query = f"FROM {sample} WHERE method = ? AND reference_year = ?"
        columns = [column.split()[0] for column in SEAL_LAYOUTS[table].split(", ")]
        return [
            {name: row[name] for name in columns if name in row}
            for row in database.rows(query, method.name, year - 1)
            if not row["sealed_in"] or method.was_decided(row["sealed_in"])
        ]

    series = own("debenture_sample", "sealed_series")
    if method.edition == 1:  # its curve points would give another
        series = [row | {"stated_real_yield": row["real_yield"]} for row in series]
    return {
        "sealed_series": series,
        "sealed_costs": own("issuance_cost_sample", "sealed_costs"),
        "sealed_issuers": database.rows(_ISSUERS, method.name, year - 1),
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
