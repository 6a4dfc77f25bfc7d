-- The outlook's back-test, one row for each number of years ahead.
SELECT
    years_ahead, count(*) AS cases, avg(abs(error)) AS mean_error,
    max(abs(error)) AS largest_error, avg(abs(baseline_error)) AS baseline_error
FROM outlook_backtest
WHERE method = $method
GROUP BY ALL
ORDER BY ALL
