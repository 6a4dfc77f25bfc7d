-- The weeks and the firms that a beta lacks.
WITH
reach AS (
    SELECT max(week_end) AS last_market_week FROM weekly_returns WHERE ticker = '^SP500TR'
),
lacking AS (
    SELECT
        method, reference_year, 'S&P 500' AS series, 'no_data' AS kind, week_end - 6 AS gap_start, week_end AS gap_end,
        week_end > last_market_week AS at_end
    FROM beta_weeks
    CROSS JOIN reach
    WHERE market_return IS NULL
    UNION ALL
    -- The minimum share of weeks forgives one firm's missing weeks, not stale prices for most of them.
    SELECT method, reference_year, 'US utilities', 'no_data', week_end - 6, week_end, true
    FROM beta_weeks
    INNER JOIN beta_coverage USING (method, reference_year)
    WHERE week_end > last_week AND market_return IS NOT NULL
    UNION ALL
    -- The index has data in the window, but too few firms do.
    SELECT
        method, reference_year, 'US utilities', CASE firms WHEN 0 THEN 'no_firms' ELSE 'few_firms' END, beta_start,
        beta_end, false
    FROM reference_years
    INNER JOIN beta_coverage USING (method, reference_year)
    SEMI JOIN (SELECT * FROM beta_weeks WHERE market_return IS NOT NULL) USING (method, reference_year)
    WHERE firms = 0 OR firms < min_firm_share * traded
)
SELECT *, 'unlevered_beta' AS parameter FROM lacking
