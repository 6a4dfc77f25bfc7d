/* table workbook_figures: The yearly figures of ANEEL's workbook, one row per basis, year and parameter, from the newest workbook that has it.
basis: reference, application, distribution for its reference years, or cost_sheet for the means beside the issuance costs.
cell: The sheet and cell that hold it.
edition: The application year of that workbook's dispatch.
*/
SELECT basis, year, parameter, value, cell, (year(vintage) + 1)::INTEGER AS edition, snapshot_id
FROM landed_workbook_figures
INNER JOIN files_workbook_figures ON id = snapshot_id
-- Distribution's place is inferred, so only the newest edition's arithmetic vouches for it.
WHERE basis <> 'left' AND (basis <> 'distribution' OR snapshot_id IN (SELECT snapshot_id FROM workbook_edition))
QUALIFY recency = max(recency) OVER (PARTITION BY basis, year, parameter)
ORDER BY basis, year, parameter
