-- The newest figures, one row per ticker and day.
WITH
-- A table that does not know the splits may have closes that are adjusted for them, so it comes after all the others.
offers AS (
    SELECT
        price_snapshots.ticker, date, recency, adjusted_close, traded_close, split_ratio, stand_in,
        1000000 AS more_than_any_recency,
        CASE WHEN split_ratio IS NULL THEN recency - more_than_any_recency ELSE recency END AS traded_preference
    FROM landed_prices
    INNER JOIN price_snapshots USING (snapshot_id)
)
SELECT
    ticker, date, max(recency) AS recency, arg_max(adjusted_close, recency) AS adjusted_close,
    arg_max(traded_close, traded_preference) FILTER (NOT stand_in) AS traded_close,
    -- A table with no split events says 1 on every day, so a known split outranks it.
    coalesce(arg_max(split_ratio, recency) FILTER (split_ratio <> 1), 1) AS split_ratio,
    arg_max(recency, traded_preference) FILTER (traded_close IS NOT NULL) AS traded_recency,
    max(recency) FILTER (split_ratio <> 1) AS split_recency
FROM offers
GROUP BY ticker, date
