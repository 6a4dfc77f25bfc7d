-- A file's findings last while any of its rows is in use, and concern the methods that read it.
WITH files AS (
    SELECT
        *, file_label(source, name, id) AS file, id IN (SELECT snapshot_id FROM snapshot_reach) AS is_used,
        in_force AND recency = max(recency) FILTER (in_force) OVER (PARTITION BY source, subject) AS is_latest
    FROM in_snapshots
), noted AS (
    SELECT source, subject, 'revised' AS text, json_object('file', file, 'values', revised_values) AS details
    FROM files WHERE is_latest AND revised_values > 0
    UNION ALL
    SELECT
        source, subject, CASE WHEN note[2] LIKE 'distribution, %' THEN 'distribution_left' ELSE note[1] END,
        json_object('file', file, 'note', note[2], 'id', id)
    FROM (SELECT *, unnest(notes) AS note FROM files WHERE in_force AND is_used)
    UNION ALL
    SELECT source, subject, 'register_excerpt', json_object('file', file, 'series', live_series)
    FROM files INNER JOIN (SELECT snapshot_id AS id, live_series FROM registers WHERE is_excerpt) USING (id)
    WHERE is_used OR is_latest
    UNION ALL
    SELECT source, subject, 'withdrawn', json_object('file', file, 'reason', withdrawn)
    FROM files WHERE withdrawn IS NOT NULL
    UNION ALL
    SELECT source, subject, 'rejected_file', json_object('file', file, 'reason', rejected)
    FROM files bad
    WHERE rejected IS NOT NULL AND source <> 'inputs' AND NOT EXISTS (
        SELECT 1 FROM in_snapshots later
        WHERE later.source = bad.source AND bad.subject IN ('', later.subject)
            AND greatest(later.fetched_at, later.added_at) > bad.fetched_at)
)
SELECT
    text, details,
    coalesce(list(method ORDER BY method) FILTER(
        reads IS NULL OR list_has_any(reads, [source, source || '/' || subject])
        OR subject = '' AND source IN [split_part(each, '/', 1) FOR each IN reads]), []) AS read_by
FROM noted CROSS JOIN in_methods GROUP BY text, details
