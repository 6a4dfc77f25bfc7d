/* table sealed_series like debenture_sample: The debentures that each current publication added to the ledger, in or out, one row per method, application year and debenture.
revision: The publication's revision.
doubt: The code of a finding that doubted the row, with an effect too small to block; otherwise NULL.
doubt_value: What that finding would have corrected the row to, a fraction a year; NULL for leaving it out.
*/
SELECT sealed.* REPLACE (coalesce(ticker, code) AS code)
FROM in_sealed_series sealed
LEFT JOIN tickers ON code = alias
ORDER BY method, application_year, code, sheet_row
