/* table registers: The snapshots of the SND register, one row each.
vintage: The day of the export. The register knows no issue after it.
has_ended_issues: False for an export of live issues only, unless the ended ones came in another export of that day or later.
live_series: How many debentures it lists as live.
is_excerpt: True if it lists under half the live debentures of an earlier export. Its rows are used, but it covers no period.
is_second_half: True for an export of ended issues only, which completes one of live issues.
*/
WITH
exports AS (
    SELECT
        snapshot_id, vintage, bool_or(ended) AS has_ended_issues,
        count(DISTINCT code) FILTER (NOT ended) AS live_series
    FROM landed_register
    INNER JOIN files_register ON id = snapshot_id
    GROUP BY ALL
)
SELECT
    snapshot_id, vintage,
    has_ended_issues OR coalesce(vintage <= max(vintage) FILTER (live_series = 0) OVER (), false) AS has_ended_issues,
    live_series, 2 * live_series < max(live_series) OVER (ORDER BY vintage) AS is_excerpt,
    live_series = 0 AND bool_or(NOT exports.has_ended_issues) OVER (ORDER BY vintage) AS is_second_half
FROM exports
ORDER BY vintage, snapshot_id
