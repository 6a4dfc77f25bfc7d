/* table utilities: The analyst's asset shares, one row per firm and year.
year: The year of the accounts. A share holds until a later year's replaces it.
cik: SEC's Central Index Key, for a firm whose filings are to be fetched.
*/
SELECT ticker, year, td_share, note, snapshot_id, cik FROM landed_utilities ORDER BY ticker, year
