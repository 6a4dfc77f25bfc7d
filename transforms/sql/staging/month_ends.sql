-- The S&P 500 and the 10-year yield on the last trading day, one row per series and closed month.
WITH
days AS (
    SELECT 'S&P 500' AS series, date, total_return_index AS value, segment FROM prices WHERE ticker = '^SP500TR'
    UNION ALL
    SELECT series, date, value, 0 FROM fred_series WHERE series = 'DGS10'
)
SELECT series, month_of(date) AS month, arg_max(value, date) AS value, arg_max(segment, date) AS segment
FROM days
GROUP BY series, month_of(date)
HAVING closes_month(max(date))
