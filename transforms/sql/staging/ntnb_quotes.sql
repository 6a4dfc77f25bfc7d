/* table ntnb_quotes: Tesouro Direto's morning quotes of the coupon NTN-B, one row per day and bond. A day that Tesouro's files lack comes from ANEEL's workbook.
maturity: The bond's maturity date.
buy_rate: Real yield to buy, a fraction a year.
sell_rate: Real yield to sell, a fraction a year.
*/
WITH
history AS (
    SELECT coalesce(min(first_date), DATE '9999-01-01') AS starts
    FROM in_snapshots
    WHERE dataset = 'ntnb' AND subject = 'history' AND in_force
),
tesouro AS MATERIALIZED (
    SELECT
        date, maturity, arg_max(buy_rate, recency) AS buy_rate, arg_max(sell_rate, recency) AS sell_rate,
        arg_max(snapshot_id, recency) AS snapshot_id
    FROM landed_ntnb
    INNER JOIN in_snapshots ON id = snapshot_id
    CROSS JOIN history
    WHERE subject = 'history' OR date < history.starts
    GROUP BY date, maturity
)
SELECT date, maturity, buy_rate, sell_rate, snapshot_id FROM tesouro
UNION ALL
SELECT date, maturity, buy_rate, sell_rate, snapshot_id
FROM workbook_quotes
ANTI JOIN tesouro USING (date)
WHERE fault IS NULL
ORDER BY date, maturity
