-- The newest value of each fact, one row per firm, tag, date and filing. A firm that we do not list
-- lands under its CIK, and the utilities table gives its ticker.
WITH
named AS (
    SELECT DISTINCT printf('CIK%010d', cik) AS landed_as, ticker AS named_ticker FROM utilities WHERE cik IS NOT NULL
)
SELECT
    coalesce(named_ticker, facts.ticker) AS ticker, tag, date, filed, arg_max(value, recency) AS value,
    arg_max(snapshot_id, recency) AS snapshot_id
FROM landed_sec_facts facts
INNER JOIN in_snapshots ON id = snapshot_id
LEFT JOIN named ON landed_as = facts.ticker
GROUP BY ALL
