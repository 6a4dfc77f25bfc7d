/* table firm_decisions: The analyst's decisions on the beta's firms, one row per ticker and the reference year from which the decision holds.
year: The first reference year for which it holds.
counts: False to take the firm out; true to let it count again.
reason: Why the analyst decided so.
*/
SELECT ticker, year, counts, reason, note, snapshot_id FROM landed_firm_decisions ORDER BY ALL
