-- The raw files behind a reference year's figure; for a settled one, ANEEL's workbook.
WITH
behind AS (
    SELECT snapshot_id
    FROM parameter_snapshots
    WHERE NOT $is_settled AND method = $method AND reference_year = $year AND parameter = $parameter
    UNION ALL
    SELECT snapshot_id FROM workbook_figures WHERE $is_settled AND basis = 'reference' AND year = $year
)
SELECT DISTINCT source, name, sha256, address AS detail
FROM snapshots
SEMI JOIN behind USING (snapshot_id)
WHERE rejected IS NULL
ORDER BY ALL
