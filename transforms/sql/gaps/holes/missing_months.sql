-- The month ends that the market premium or an earlier method needs, and lacks.
WITH
-- A month's premium needs that month's yield, and the index at both ends of its twelve months.
needed AS (
    SELECT method, reference_year, direction, unnest([
        { 'series': 'DGS10', 'month': month },
        { 'series': 'S&P 500', 'month': month },
        { 'series': 'S&P 500', 'month': (month - INTERVAL 12 MONTH)::DATE }
    ], recursive := true)
    FROM premium_steps
),
reach AS (
    SELECT series, max(month) AS last_month FROM month_ends GROUP BY series
),
-- A month that has its earlier days lacks only those after the last of them.
last_days AS (
    SELECT 'S&P 500' AS series, month_of(date) AS month, max(date) AS last_quoted
    FROM prices
    WHERE ticker = '^SP500TR'
    GROUP BY ALL
    UNION ALL
    SELECT series, month_of(date), max(date) FROM fred_series WHERE series = 'DGS10' GROUP BY ALL
),
-- Both ends exist, but in snapshots that share no day.
unjoined AS (
    SELECT month
    FROM monthly_premium
    WHERE stock_return IS NULL AND (month - INTERVAL 12 MONTH)::DATE IN (SELECT month FROM monthly_premium)
),
-- The earlier methods need every month of their fixed windows.
earlier AS (
    SELECT method, reference_year, parameter, series, unnest(months_from(window_start, window_end)) AS month
    FROM fixed_needs
    WHERE series <> 'EMBI+'
),
present AS (
    SELECT series, date AS month FROM fred_series WHERE series IN ('GS10', 'CPIAUCNS')
    UNION ALL
    SELECT 'Damodaran', unnest(months_from(year_start(year(date)), date)) FROM annual_returns
),
lacking AS (
    SELECT
        method, reference_year, 'market_premium' AS parameter, series, month,
        direction > 0 AND month > last_month AS at_end
    FROM needed
    ANTI JOIN month_ends USING (series, month)
    LEFT JOIN reach USING (series)
    UNION ALL
    SELECT method, reference_year, 'market_premium', 'S&P 500', month, false
    FROM premium_steps
    INNER JOIN unjoined USING (month)
    UNION ALL
    SELECT method, reference_year, parameter, series, month, false FROM earlier ANTI JOIN present USING (series, month)
)
SELECT
    method, reference_year, parameter, series, 'no_data' AS kind,
    CASE WHEN NOT (at_end OR closes_month(last_quoted)) THEN last_quoted + 1 ELSE month END AS gap_start,
    last_day(month) AS gap_end, at_end
FROM lacking
LEFT JOIN last_days USING (series, month)
