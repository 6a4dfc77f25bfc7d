/* table cvm_offerings: The public offerings of debentures in CVM's lists, one row each, from the newest list that has it.
process: CVM's number for the offering.
filed_on: The record's date, which CVM moves from the day of filing to that of registration; NULL where it gives none.
is_issued: True for a primary offering that was registered.
has_details: True where we have the terms of its debentures.
covers_from: The first day of the filings that its list holds; NULL for a part of a list.
covers_to: The last such day.
*/
SELECT
    process, issuer, cnpj, filed_on, is_issued, process IN (SELECT process FROM landed_cvm_series) AS has_details,
    covers_from, vintage AS covers_to, snapshot_id
FROM landed_cvm_offerings
INNER JOIN files_cvm_offerings ON id = snapshot_id
QUALIFY row_number() OVER (PARTITION BY process ORDER BY covers_from IS NULL, recency DESC) = 1
ORDER BY filed_on, process
