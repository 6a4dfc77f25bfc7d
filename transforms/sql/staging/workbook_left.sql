/* table workbook_left: What we could not read in ANEEL's newest workbook, or skipped because it does not add up. One row each.
part: figures, unlevered_betas, distribution, application, debentures, costs, quotes, premium or footer; cell for one cell whose loss changes no figure; empty_year for a year's column with nothing in it.
year: The reference year, or the year of issue, that it is of; NULL for any.
cause: Its sheet and cell, and what is wrong there.
sheet_row: For one row of a list, its number.
segment: For one row of the debentures, T or D if that could be read.
value: For one row of a list, its real yield or its yearly cost if that could be read, a fraction a year.
said: The cause as it is stored, to be worded in either language.
*/
SELECT
    split_part(parameter, ' ', 1) AS part, nullif(year, 0) AS year, cell AS cause, snapshot_id, sheet_row, segment,
    value, coalesce(cause, to_json(cell)::VARCHAR) AS said
FROM landed_workbook_figures
SEMI JOIN workbook_edition USING (snapshot_id)
WHERE basis = 'left'
ORDER BY ALL
