-- Adjusted closes are rescaled at every dividend, so two snapshots are joined through a return that
-- one of them holds whole, never through their levels.

-- The fund that stands in for the index ranks below every snapshot of the index itself.
CREATE TEMP TABLE price_snapshots AS
SELECT
    id AS snapshot_id,
    CASE subject WHEN 'SPY' THEN '^SP500TR' ELSE subject END AS ticker,
    CASE subject WHEN 'SPY' THEN recency - 1000000 ELSE recency END AS recency,
    subject = 'SPY' AS stand_in
FROM in_snapshots WHERE dataset = 'prices' AND rejected IS NULL;

CREATE TEMP VIEW ranked_prices AS
SELECT s.*, date, adjusted_close, traded_close, split_ratio
FROM landed_prices JOIN price_snapshots s USING (snapshot_id);

CREATE TEMP TABLE chosen_prices AS
SELECT
    ticker, date, max(recency) AS recency, arg_max(adjusted_close, recency) AS adjusted_close,
    arg_max(traded_close, recency) FILTER (NOT stand_in) AS traded_close,
    -- A table with no split events says 1 on every day, so a known split outranks it.
    coalesce(arg_max(split_ratio, recency) FILTER (split_ratio <> 1), 1) AS split_ratio,
    max(recency) FILTER (traded_close IS NOT NULL) AS traded_recency,
    max(recency) FILTER (split_ratio <> 1) AS split_recency
FROM ranked_prices
GROUP BY ticker, date;

-- One row for each run of days taken from the same snapshot, with what rescales it onto the run before.
CREATE TEMP TABLE price_runs AS
WITH mixed AS (
    SELECT ticker FROM chosen_prices GROUP BY ticker HAVING min(recency) < max(recency)
), switches AS (
    SELECT
        ticker, date, adjusted_close, lag(date) OVER days AS previous_date,
        lag(adjusted_close) OVER days AS previous_close
    FROM chosen_prices SEMI JOIN mixed USING (ticker)
    WINDOW days AS (PARTITION BY ticker ORDER BY date)
    QUALIFY recency <> lag(recency) OVER days
), both_ends AS (
    SELECT
        s.ticker, s.date, arg_max(today.adjusted_close / before.adjusted_close, today.recency) AS growth,
        arg_max(today.snapshot_id, today.recency) AS linked_by
    FROM switches s
    JOIN ranked_prices today USING (ticker, date)
    JOIN ranked_prices before
        ON before.snapshot_id = today.snapshot_id AND before.date = s.previous_date
    GROUP BY ALL
)
SELECT
    ticker, date AS starts, coalesce(lead(date) OVER runs, DATE '9999-01-01') AS ends, linked_by,
    product(coalesce(growth * previous_close / adjusted_close, 1)) OVER runs AS scale,
    count(*) FILTER (growth IS NULL) OVER runs AS segment
FROM switches LEFT JOIN both_ends USING (ticker, date)
WINDOW runs AS (PARTITION BY ticker ORDER BY date);

/* table prices: Daily prices of the US utilities and of the S&P 500 total return (^SP500TR), one row per ticker and day.
total_return_index: Close with dividends reinvested. Only ratios within one segment have meaning.
segment: Goes up by one where two snapshots meet and no snapshot holds both days.
traded_close: Close in US dollars as traded on the day, where the source gives it.
split_ratio: New shares per old share on the day of a split or spin-off, otherwise 1.
stand_in: True where SPY stands in for the index.
*/
CREATE TABLE prices AS
SELECT
    p.ticker, p.date, adjusted_close * coalesce(scale, 1) AS total_return_index,
    coalesce(segment, 0)::INTEGER AS segment, traded_close, split_ratio, stand_in, snapshot_id
FROM chosen_prices p
JOIN price_snapshots USING (recency)
LEFT JOIN price_runs r ON r.ticker = p.ticker AND p.date >= r.starts AND p.date < r.ends
ORDER BY p.ticker, p.date;
