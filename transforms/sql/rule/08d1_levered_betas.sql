-- §8d i. The slope of a firm's weekly returns on the market's. One row per reference year and ticker.
SELECT
    scenario, method, reference_year, ticker,
    regr_slope(weekly_return, market_return ORDER BY week_end) AS levered_beta, count(*)::INTEGER AS weeks,
    max(week_end) AS last_week
FROM beta_weeks
INNER JOIN weekly_returns USING (week_end)
ANTI JOIN (SELECT scenario, member AS ticker, date AS week_end FROM left_out WHERE kind = 'week')
    USING (scenario, ticker, week_end)
WHERE weekly_return IS NOT NULL AND market_return IS NOT NULL
GROUP BY ALL
