-- Share counts, one row per firm and quarter. They are put on today's share basis, so that a split is
-- no jump. A filing made after a split already restates its count.
WITH
counts AS (
    SELECT
        f.ticker, f.filed, f.tag = 'CommonStockSharesOutstanding' AS on_balance_sheet,
        -- The cover's count is dated some weeks after the quarter that the filing is about.
        (date_trunc('quarter', f.date + 1)::DATE - 1) AS date, f.date AS counted_on,
        f.value * coalesce(product(s.split_ratio ORDER BY s.date), 1) AS shares
    FROM sec_facts f
    LEFT JOIN (SELECT * FROM prices WHERE split_ratio <> 1) s ON s.ticker = f.ticker AND s.date > f.filed
    WHERE f.tag LIKE '%SharesOutstanding' AND f.value > 0
    GROUP BY f.ticker, f.tag, f.date, f.filed, f.value
),
to_scale AS (
    SELECT *
    FROM counts
    WHERE NOT on_balance_sheet OR counted_on = date
    QUALIFY shares / quantile_disc(shares, 0.5) OVER (PARTITION BY ticker) BETWEEN 1 / 6 AND 6
)
-- The balance sheet's count as first filed; else the cover's, which may include treasury shares.
SELECT ticker, date, first(shares ORDER BY on_balance_sheet DESC, filed, counted_on) AS shares
FROM to_scale
GROUP BY ALL
