/* table workbook_edition: The newest of ANEEL's workbooks that has been added: one row, or none.
edition: The application year of its dispatch.
first_year: Its first reference year.
last_year: Its last reference year that could be read.
*/
SELECT snapshot_id, max(year) + 1 AS edition, min(year) AS first_year, max(year) AS last_year
FROM landed_workbook_figures
INNER JOIN files_workbook_figures ON id = snapshot_id
WHERE is_covered_year(basis, parameter)
GROUP BY snapshot_id, recency
ORDER BY recency DESC LIMIT 1
