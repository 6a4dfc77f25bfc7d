-- The newest figures, one row per ticker and day.
SELECT
    price_snapshots.ticker, date, max(recency) AS recency, arg_max(adjusted_close, recency) AS adjusted_close,
    -- A table that does not know the splits may have closes that are adjusted for them, so it comes last.
    arg_max(traded_close, recency - 1000000 * (split_ratio IS NULL)::INTEGER) FILTER (NOT stand_in) AS traded_close,
    -- A table with no split events says 1 on every day, so a known split outranks it.
    coalesce(arg_max(split_ratio, recency) FILTER (split_ratio <> 1), 1) AS split_ratio,
    arg_max(recency, recency - 1000000 * (split_ratio IS NULL)::INTEGER)
        FILTER (traded_close IS NOT NULL) AS traded_recency,
    max(recency) FILTER (split_ratio <> 1) AS split_recency
FROM landed_prices INNER JOIN price_snapshots USING (snapshot_id)
GROUP BY price_snapshots.ticker, date
