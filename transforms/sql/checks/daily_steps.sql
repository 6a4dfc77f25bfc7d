-- Each day's move in the daily rates, one row per line and day. A line is one NTN-B, or `all` of a series:
-- the mean of the NTN-Bs, or the US Treasury's yield. `level` is the sum of the line's moves so far.
WITH
lines AS (
    SELECT 'NTN-B' AS series, maturity::VARCHAR AS line, date, sell_rate AS value, largest_bond_step() AS largest_step
    FROM ntnb_quotes
    UNION ALL
    SELECT series, 'all', date, value, largest_treasury_step()
    FROM fred_series
    WHERE series = 'DGS10' AND year(date) > 1999
),
own_steps AS (
    SELECT
        series, line, date, largest_step, value - lag(value) OVER (PARTITION BY series, line ORDER BY date) AS step
    FROM lines
),
steps AS (
    SELECT * FROM own_steps
    UNION ALL
    SELECT series, 'all', date, largest_market_step(), avg(step) FROM own_steps WHERE series = 'NTN-B' GROUP BY ALL
)
SELECT
    *, abs(step) > largest_step AS is_jump, sum(step) OVER so_far AS level,
    sum(step) FILTER (abs(step) > largest_step) OVER so_far AS jumps_so_far
FROM steps
WINDOW so_far AS (PARTITION BY series, line ORDER BY date)
