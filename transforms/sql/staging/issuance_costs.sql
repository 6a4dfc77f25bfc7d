/* table issuance_costs: The analyst's issuance costs, from prospectuses, one row per debenture. */
SELECT coalesce(ticker, code) AS code, amount, cost, note, snapshot_id
FROM landed_issuance_costs
LEFT JOIN tickers ON code = alias
QUALIFY row_number() OVER (PARTITION BY coalesce(ticker, code) ORDER BY ticker NULLS FIRST) = 1
ORDER BY code
