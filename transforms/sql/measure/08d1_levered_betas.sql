-- §8d i. The slope of a firm's weekly returns on the market's. One row per reference year and ticker.
WITH
-- A scenario leaves doubted weeks out of the slope. The firm still has those weeks, so it stays in the sample.
doubted AS (
    SELECT DISTINCT scenario, member AS ticker, date AS week_end, true AS is_doubted FROM left_out WHERE kind = 'week'
)
SELECT
    scenario, method, reference_year, ticker,
    regr_slope(weekly_return, market_return ORDER BY week_end) FILTER (is_doubted IS NULL) AS levered_beta,
    count(*)::INTEGER AS weeks,
    max(week_end) AS last_week
FROM beta_weeks
INNER JOIN weekly_returns USING (week_end)
LEFT JOIN doubted USING (scenario, ticker, week_end)
WHERE weekly_return IS NOT NULL AND market_return IS NOT NULL
GROUP BY ALL
-- With most of its weeks doubted, the rest say too little, and the scenario goes without the firm.
HAVING count(is_doubted) <= count(*) / 2
