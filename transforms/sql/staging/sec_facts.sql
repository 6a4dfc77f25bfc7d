-- The newest value of each fact, one row per firm, tag, date and filing. A firm that we do not list lands under its CIK,
-- and the utilities table gives its ticker. A firm that changed its ticker has its facts under each of them.
WITH
named AS (
    SELECT printf('CIK%010d', cik) AS landed_as, ticker AS named_ticker FROM utilities WHERE cik IS NOT NULL
    UNION
    SELECT old_ticker, unnest([old_ticker, new_ticker]) FROM new_tickers
)
SELECT
    coalesce(named_ticker, facts.ticker) AS ticker, tag, date, filed, arg_max(value, recency) AS value,
    arg_max(snapshot_id, recency) AS snapshot_id
FROM landed_sec_facts facts
INNER JOIN files_sec_facts ON id = snapshot_id
LEFT JOIN named ON landed_as = facts.ticker
GROUP BY ALL
