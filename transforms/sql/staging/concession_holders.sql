/* table concession_holders: Holders of transmission concessions in any SIGET snapshot, one row per CNPJ.
name: The holder's name in the newest snapshot that has it.
*/
-- SIGET lists only today's holders, so a holder in any snapshot counts.
SELECT cnpj, holders.name, snapshot_id
FROM landed_concession_holders holders
INNER JOIN files_concession_holders ON id = snapshot_id
QUALIFY row_number() OVER (PARTITION BY cnpj ORDER BY recency DESC, holders.name) = 1
ORDER BY cnpj
