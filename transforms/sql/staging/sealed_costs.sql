/* table sealed_costs like issuance_cost_sample: The issuance costs that each current publication added to the ledger, one row per method, application year and series.
revision: The publication's revision.
*/
SELECT * FROM in_sealed_costs ORDER BY method, application_year, code
