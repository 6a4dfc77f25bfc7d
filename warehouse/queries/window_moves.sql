-- What leaves and enters each window from one reference year to another, and how far it is covered.
WITH
observations AS (
    SELECT 'risk_free' AS parameter, 'days' AS unit, date, rate AS value FROM ntnb_daily
    UNION ALL
    SELECT 'market_premium', 'months', month, premium FROM monthly_premium WHERE premium IS NOT NULL
    UNION ALL
    SELECT 'unlevered_beta', 'weeks', week_end, NULL
    FROM weekly_returns
    WHERE ticker = '^SP500TR' AND weekly_return IS NOT NULL AND weekday = 5
    UNION ALL
    SELECT 'debenture_yield', 'series', make_date(issue_year, 12, 31), any_value(real_yield)
    FROM debenture_sample
    WHERE method = $method AND included
    GROUP BY code, sheet_row, issue_year
),
sides AS (
    SELECT
        parameter, unit, date, value,
        date BETWEEN old.window_start AND old.window_end AS was_in,
        date BETWEEN new.window_start AND new.window_end AS is_in
    FROM observations
    INNER JOIN (FROM windows WHERE method = $method AND reference_year = $before) old USING (parameter)
    INNER JOIN (FROM windows WHERE method = $method AND reference_year = $after) new USING (parameter)
),
moves AS (
    SELECT
        parameter, unit,
        count(*) FILTER (was_in AND NOT is_in) AS leaving,
        avg(value) FILTER (was_in AND NOT is_in) AS leaving_mean,
        count(*) FILTER (is_in AND NOT was_in) AS entering,
        avg(value) FILTER (is_in AND NOT was_in) AS entering_mean
    FROM sides
    GROUP BY ALL
),
reach AS (
    SELECT parameter, min(gap_start) - 1 AS last_day
    FROM gaps
    WHERE method = $method AND reference_year = $after AND not_yet
    GROUP BY ALL
)
SELECT
    moves.*, window_start, window_end, coalesce(last_day, window_end) AS covered_to,
    (covered_to - window_start + 1) / (window_end - window_start + 1) AS coverage
FROM moves
INNER JOIN windows USING (parameter)
LEFT JOIN reach USING (parameter)
WHERE method = $method AND reference_year = $after
ORDER BY list_position(['risk_free', 'market_premium', 'unlevered_beta'], parameter) NULLS LAST
