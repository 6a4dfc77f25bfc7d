-- The observations behind a parameter, from a day to the end of a reference year.
WITH
series AS (
    SELECT 'risk_free' AS parameter, date, rate AS value FROM ntnb_daily
    UNION ALL
    SELECT 'market_premium', month, premium FROM monthly_premium
    UNION ALL
    SELECT 'unlevered_beta', week_end, weekly_return FROM weekly_returns WHERE ticker = '^SP500TR' AND weekday = 5
)
SELECT date, value
FROM series
WHERE parameter = $parameter AND value IS NOT NULL AND date >= $since AND year(date) <= $year
ORDER BY date
