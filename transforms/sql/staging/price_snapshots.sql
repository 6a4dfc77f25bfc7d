-- The files of prices, one row each. The fund that stands in for the index ranks below every
-- snapshot of the index itself.
SELECT
    id AS snapshot_id,
    CASE subject WHEN 'SPY' THEN '^SP500TR' ELSE subject END AS ticker,
    CASE subject WHEN 'SPY' THEN recency - 1000000 ELSE recency END AS recency,
    subject = 'SPY' AS stand_in
FROM files_prices
