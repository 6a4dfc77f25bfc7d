-- Daily rates that no market gave: displaced by a jump until they come back, frozen, or buy far from sell.
WITH
last_moves AS (
    SELECT
        series, date, step, max(date) FILTER (step <> 0) OVER (PARTITION BY series ORDER BY date) AS moved_on,
        avg((step <> 0)::INTEGER) OVER (PARTITION BY series) > 0.5 AS usually_moves
    FROM daily_steps
    WHERE line = 'all'
),
unmoved AS (
    SELECT *, count(*) FILTER (step = 0) OVER (PARTITION BY series, moved_on ORDER BY date) AS days FROM last_moves
),
odd AS (
    SELECT series, date FROM displaced_days
    UNION
    SELECT series, date FROM unmoved WHERE days >= most_days_unmoved() AND usually_moves
    UNION
    SELECT 'NTN-B', date FROM ntnb_quotes WHERE abs(buy_rate - sell_rate) > widest_buy_to_sell()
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
