/* table leverage: The leverage figures in use, one row per firm and date: the analyst's, or else SEC's for that quarter.
from_analyst: True where the row is from the analyst's leverage table.
*/
SELECT ticker, date, net_debt, market_cap, true AS from_analyst, note, snapshot_id FROM landed_leverage
UNION ALL
SELECT ticker, date, net_debt, market_cap, false, NULL, snapshot_id
FROM sec_quarters q
ANTI JOIN landed_leverage a
    ON a.ticker = q.ticker AND date_trunc('quarter', a.date) = date_trunc('quarter', q.date)
WHERE rejected IS NULL
ORDER BY ticker, date
