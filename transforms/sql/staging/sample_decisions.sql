/* table sample_decisions: The analyst's decisions on single debentures, one row per debenture.
segment: The sample that it goes into: T, D or none.
reason: Why the analyst decided so.
*/
SELECT coalesce(ticker, code) AS code, segment, reason, note, snapshot_id
FROM landed_sample_decisions
LEFT JOIN tickers ON code = alias
QUALIFY row_number() OVER (PARTITION BY coalesce(ticker, code) ORDER BY ticker NULLS FIRST) = 1
ORDER BY code
