"""How far each window is covered, what leaves and enters it, and the preview's back-test."""

from transforms.catalog import Method
from warehouse import output
from warehouse.database import Database, Row

_MOVES = """
WITH observations AS (
    SELECT 'risk_free' AS parameter, 'days' AS unit, date, rate AS value FROM ntnb_daily
    UNION ALL
    SELECT 'market_premium', 'months', month, premium FROM monthly_premium WHERE premium IS NOT NULL
    UNION ALL
    SELECT 'unlevered_beta', 'weeks', week_end, NULL FROM weekly_returns
    WHERE ticker = '^SP500TR' AND weekly_return IS NOT NULL
    UNION ALL
    SELECT 'debenture_yield', 'series', make_date(issue_year, 12, 31), any_value(real_yield)
    FROM debenture_sample WHERE method = $1 AND included GROUP BY code, sheet_row, issue_year
), sides AS (
    SELECT
        parameter, unit, date, value,
        date BETWEEN old.window_start AND old.window_end AS was_in,
        date BETWEEN new.window_start AND new.window_end AS is_in
    FROM observations
    JOIN (FROM windows WHERE method = $1 AND reference_year = $2) old USING (parameter)
    JOIN (FROM windows WHERE method = $1 AND reference_year = $3) new USING (parameter)
), moves AS (
    SELECT
        parameter, unit,
        count(*) FILTER (was_in AND NOT is_in) AS leaving,
        avg(value) FILTER (was_in AND NOT is_in) AS leaving_mean,
        count(*) FILTER (is_in AND NOT was_in) AS entering,
        avg(value) FILTER (is_in AND NOT was_in) AS entering_mean
    FROM sides GROUP BY ALL
), reach AS (
    SELECT parameter, min(gap_start) - 1 AS last_day FROM gaps
    WHERE method = $1 AND reference_year = $3 AND not_yet GROUP BY ALL
)
SELECT
    moves.*, window_start, window_end, coalesce(last_day, window_end) AS covered_to,
    (covered_to - window_start + 1) / (window_end - window_start + 1) AS coverage
FROM moves JOIN windows USING (parameter) LEFT JOIN reach USING (parameter)
WHERE method = $1 AND reference_year = $3
ORDER BY list_position(['risk_free', 'market_premium', 'unlevered_beta'], parameter) NULLS LAST
"""


def window_moves(database: Database, method: Method, from_year: int, to_year: int) -> list[Row]:
    """Between the last windows of two application years."""
    return database.rows(_MOVES, method.name, from_year - 1, to_year - 1)


def backtest(database: Database, method: Method) -> Row | None:
    return database.row(
        """
        SELECT
            min(application_year) AS first_year, max(application_year) AS last_year,
            avg(abs(error)) AS mean_error, max(abs(error)) AS largest_error,
            list({year: application_year, error: error} ORDER BY application_year) AS years
        FROM preview_backtest WHERE method = ? HAVING count(*) > 0
        """,
        method.name,
    )


def move_text(move: Row, side: str) -> str:
    mean = output.figure("risk_free", move[f"{side}_mean"])
    return f"{move[side]} {move['unit']}" + (f" at {mean}" if mean else "")


def backtest_text(database: Database, method: Method) -> str:
    test = backtest(database, method)
    if not test:
        return "No back-test: no earlier year is computed without overrides."
    mean, largest = (output.rounded(test[k] * 1e4, 1) for k in ("mean_error", "largest_error"))
    return (
        f"Back-test, {test['first_year']} to {test['last_year']}: a preview from the data of 30 "
        f"September missed the final rate by {mean} bp on average and {largest} bp at most. "
        "With data that ends earlier in the year, expect more."
    )


def text(database: Database, method: Method, year: int) -> str:
    table = output.aligned(
        ["", "Window", "Data to", "Covered", "Leaves", "Enters so far"],
        (
            [
                move["parameter"],
                f"{move['window_start']:%Y-%m} to {move['window_end']:%Y-%m}",
                str(move["covered_to"]),
                f"{move['coverage']:.1%}",
                move_text(move, "leaving"),
                move_text(move, "entering"),
            ]
            for move in window_moves(database, method, year - 1, year)
        ),
    )
    return f"Preview of {year}\n{table}\n{output.bullets([backtest_text(database, method)])}"
