-- Daily rates that no market gave: displaced by a jump until they come back, frozen, or buy far from sell.
WITH
-- At most, a bond has stepped by 2.9 points in a day, all bonds by 1.3, and DGS10 by 0.5.
lines AS (
    SELECT 'NTN-B' AS series, maturity AS line, date, sell_rate AS value, 0.04 AS largest_step FROM ntnb_quotes
    UNION ALL
    SELECT series, NULL, date, value, 0.01 FROM fred_series WHERE series = 'DGS10' AND year(date) > 1999
),
own_steps AS (
    SELECT
        series, line, date, largest_step, value - lag(value) OVER (PARTITION BY series, line ORDER BY date) AS step
    FROM lines
),
-- The mean step of all bonds is one more line to watch.
steps AS (
    SELECT * FROM own_steps
    UNION ALL
    SELECT series, NULL, date, 0.015, avg(step) FROM own_steps WHERE series = 'NTN-B' GROUP BY ALL
),
odd AS (
    -- The sum of the jumps so far is how far the series is displaced. A jump back cancels it.
    SELECT series, date
    FROM steps
    QUALIFY abs(sum(step) FILTER (abs(step) > largest_step) OVER (PARTITION BY series, line ORDER BY date))
        > largest_step / 2
    UNION
    -- Three weeks without a move, in a series that moves on most days.
    SELECT series, date
    FROM steps
    WHERE line IS NULL
    QUALIFY max(abs(step)) OVER (PARTITION BY series ORDER BY date ROWS 14 PRECEDING) = 0
        AND count(*) FILTER (step <> 0) OVER (PARTITION BY series) > count(step) OVER (PARTITION BY series) / 2
    UNION
    -- Buy has been 0.12 points from sell at most.
    SELECT 'NTN-B', date FROM ntnb_quotes WHERE abs(buy_rate - sell_rate) > 0.01
),
-- Each day's quote, with the file that it came from.
sourced AS (
    SELECT 'risk_free' AS parameter, 'NTN-B' AS series, date, snapshot_id, avg(buy_rate + sell_rate) / 2 AS quote
    FROM ntnb_quotes
    GROUP BY ALL
    UNION ALL
    SELECT 'market_premium', series, date, snapshot_id, value FROM fred_series WHERE series = 'DGS10'
),
-- Only the days that some rate reads matter.
found AS (
    SELECT DISTINCT
        method, application_year, parameter, series, date, quote, file_label(source, name, snapshot_id) AS file
    FROM sourced
    SEMI JOIN odd USING (series, date)
    INNER JOIN used_days USING (parameter)
    INNER JOIN snapshots USING (snapshot_id)
    WHERE date BETWEEN first_day AND last_day
)
SELECT
    method, application_year, 'odd_quotes' AS text, parameter,
    json_object('series', series, 'file', mode(file) OVER same) AS details,
    json_object('day', date, 'quote', quote) AS item,
    -- Leaving out over 20 days, which is a month's trading, says nothing of what the market did in it.
    CASE WHEN count(*) OVER same > 20 THEN NULL WHEN parameter = 'risk_free' THEN 'day' ELSE 'month' END AS kind,
    CASE parameter WHEN 'risk_free' THEN date ELSE month_of(date) END AS date
FROM found
WINDOW same AS (PARTITION BY method, application_year, parameter)
