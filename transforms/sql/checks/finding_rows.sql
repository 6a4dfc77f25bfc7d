/* table finding_rows: Every row, firm, day or series behind a finding, of which its message lists only the first. A finding that lists nothing has one row.
year: The application year concerned; NULL for a finding about a file.
code: The finding's code.
blocking: As in findings.
row_key: Identifies the row as it is: it changes when the row does.
detail: The row, in words.
effect: Its own effect, as in findings.
*/
SELECT
    method, application_year AS year, code, parameter, blocking, unnest(row_keys) AS row_key,
    unnest(row_texts) AS detail,
    unnest(row_effects) AS effect
FROM raised INNER JOIN worded USING (id)
ORDER BY method, year, code, parameter, abs(effect) DESC, detail
