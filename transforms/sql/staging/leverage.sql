/* table leverage: The leverage figures in use, one row per firm and date: the analyst's, or else SEC's for that quarter.
from_analyst: True where the row is from the analyst's leverage table.
*/
WITH
-- The analyst's figures under an old ticker hold under the new one.
typed AS (
    SELECT * EXCLUDE (is_own) FROM (
        SELECT *, true AS is_own FROM landed_leverage
        UNION ALL
        SELECT own.* REPLACE (new_ticker AS ticker), false
        FROM landed_leverage own
        INNER JOIN new_tickers ON ticker = old_ticker
    ) QUALIFY is_own OR NOT bool_or(is_own) OVER (PARTITION BY ticker, date_trunc('quarter', date))
)
SELECT ticker, date, net_debt, market_cap, true AS from_analyst, note, snapshot_id, private_note FROM typed
UNION ALL
SELECT ticker, date, net_debt, market_cap, false, NULL, snapshot_id, NULL
FROM sec_quarters q
ANTI JOIN typed a
    ON a.ticker = q.ticker AND date_trunc('quarter', a.date) = date_trunc('quarter', q.date)
WHERE rejected IS NULL
ORDER BY ticker, date
