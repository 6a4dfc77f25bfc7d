/* table registers: The snapshots of the SND register, one row each.
vintage: The day of the export. The register knows no issue after it.
has_ended_issues: False for an export of live issues only.
live_series: How many debentures it lists as live.
is_excerpt: True if it lists under half the live debentures of an earlier export. Its rows are used, but it covers no period.
*/
WITH
exports AS (
    SELECT
        snapshot_id, vintage, bool_or(ended) AS has_ended_issues,
        count(DISTINCT code) FILTER (NOT ended) AS live_series
    FROM landed_register
    INNER JOIN in_snapshots ON id = snapshot_id
    GROUP BY ALL
)
SELECT *, 2 * live_series < max(live_series) OVER (ORDER BY vintage) AS is_excerpt
FROM exports
ORDER BY vintage, snapshot_id
