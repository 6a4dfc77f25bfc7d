/* table workbook_left: The parts of ANEEL's newest workbook that do not add up, and that we skipped. One row each.
part: figures, unlevered_betas, distribution, application, debentures, costs, quotes, premium or footer.
year: The reference year, or the year of issue, that it is of; NULL for any.
cause: Its sheet and cell, and what is wrong there.
*/
SELECT split_part(parameter, ' ', 1) AS part, nullif(year, 0) AS year, cell AS cause, snapshot_id
FROM landed_workbook_figures
SEMI JOIN workbook_edition USING (snapshot_id)
WHERE basis = 'left'
ORDER BY ALL
