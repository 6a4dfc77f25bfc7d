/* table issuance_costs: The analyst's issuance costs, from prospectuses, one row per series. */
SELECT code, amount, cost, note, snapshot_id FROM landed_issuance_costs ORDER BY code
