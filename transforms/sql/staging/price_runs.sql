-- One row for each run of days taken from the same snapshot, with what rescales it onto the run before.
-- Adjusted closes are rescaled at every dividend, so two snapshots are joined through a return that
-- one of them holds whole, never through their levels.
WITH
ranked_prices AS NOT MATERIALIZED (
    SELECT price_snapshots.ticker, date, adjusted_close, recency, snapshot_id
    FROM landed_prices
    INNER JOIN price_snapshots USING (snapshot_id)
),
-- The tickers whose days come from more than one snapshot.
mixed AS (
    SELECT ticker FROM chosen_prices GROUP BY ticker HAVING min(recency) < max(recency)
),
-- The days on which another snapshot takes over.
switches AS (
    SELECT
        ticker, date, adjusted_close, lag(date) OVER days AS previous_date,
        lag(adjusted_close) OVER days AS previous_close
    FROM chosen_prices
    SEMI JOIN mixed USING (ticker)
    WINDOW days AS (PARTITION BY ticker ORDER BY date)
    QUALIFY recency <> lag(recency) OVER days
),
-- The return across each switch, from the newest snapshot that has both days. With none, a new segment starts.
both_ends AS (
    SELECT
        switch.ticker, switch.date, arg_max(today.adjusted_close / before.adjusted_close, today.recency) AS growth,
        arg_max(today.snapshot_id, today.recency) AS linked_by
    FROM switches switch
    INNER JOIN ranked_prices today USING (ticker, date)
    INNER JOIN ranked_prices before
        ON before.snapshot_id = today.snapshot_id AND before.date = switch.previous_date
    GROUP BY ALL
)
SELECT
    ticker, date AS starts, coalesce(lead(date) OVER runs, DATE '9999-01-01') AS ends, linked_by,
    product(coalesce(growth * previous_close / adjusted_close, 1)) OVER runs AS scale,
    count(*) FILTER (growth IS NULL) OVER runs AS segment
FROM switches
LEFT JOIN both_ends USING (ticker, date)
WINDOW runs AS (PARTITION BY ticker ORDER BY date)
