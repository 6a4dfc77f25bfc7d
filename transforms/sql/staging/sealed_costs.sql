/* table sealed_costs like issuance_cost_sample: The issuance costs that each current publication added to the ledger, one row per method, application year and series.
revision: The publication's revision.
*/
SELECT sealed.* REPLACE (coalesce(ticker, code) AS code) FROM in_sealed_costs sealed LEFT JOIN tickers ON code = alias
ORDER BY method, application_year, code
