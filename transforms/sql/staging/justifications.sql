/* table justifications: The analyst's reasons for accepting blocking findings, one row per finding's code and row. A reason lasts while its row is unchanged.
code: The finding's code.
row_key: The row that it was given for; see finding_rows.
reason: The justification.
*/
SELECT code, row_key, reason, note, snapshot_id FROM landed_justifications ORDER BY code, row_key
