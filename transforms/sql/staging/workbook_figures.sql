/* table workbook_figures: The yearly figures of ANEEL's workbook, one row per basis, year and parameter, from the newest edition that has it.
basis: reference, application, or cost_sheet for the means beside the issuance costs.
cell: The sheet and cell that hold it.
edition: The application year of that edition's dispatch.
*/
SELECT basis, year, parameter, value, cell, (year(vintage) + 1)::INTEGER AS edition, snapshot_id
FROM landed_workbook_figures INNER JOIN in_snapshots ON id = snapshot_id
QUALIFY recency = max(recency) OVER (PARTITION BY basis, year, parameter)
ORDER BY basis, year, parameter
