-- The preview's back-test, in one row or none.
SELECT
    min(application_year) AS first_year, max(application_year) AS last_year, avg(abs(error)) AS mean_error,
    max(abs(error)) AS largest_error
FROM preview_backtest
WHERE method = $method
HAVING count(*) > 0
