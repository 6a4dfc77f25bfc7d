/* table issuers: The analyst's ruling on each issuer, one row per CNPJ. It holds for every CNPJ with the same first 8 characters.
transmission: True for a transmission company.
segment: T, D or none; NULL where the table says only that it is no transmission company.
*/
SELECT
    cnpj, coalesce(ruled.transmission, ruled.segment = 'T') AS transmission, note, snapshot_id,
    coalesce(ruled.segment, CASE WHEN ruled.transmission THEN 'T' END) AS segment
FROM landed_issuers ruled
ORDER BY cnpj
