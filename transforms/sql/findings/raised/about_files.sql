-- A file's findings last while any of its rows is in use, and concern the methods that read it.
WITH
files AS (
    SELECT
        *,
        file_label(source, name, id) AS file,
        id IN (SELECT snapshot_id FROM snapshot_reach) AS is_used,
        in_force AND recency = max(recency) FILTER (in_force) OVER (PARTITION BY source, subject) AS is_latest
    FROM in_snapshots
),
-- What a parser noted while it read a file. A note is the name of a text, and a detail: in English, and as stored.
parser_notes AS (
    SELECT source, subject, file, id, note[1] AS text, note[2] AS detail, note[3] AS said
    FROM (SELECT *, unnest(notes) AS note FROM files WHERE in_force AND is_used)
),
noted AS (
    SELECT source, subject, 'revised' AS text, json_object('file', file, 'values', revised_values) AS details
    FROM files
    WHERE is_latest AND revised_values > 0
    UNION ALL
    SELECT
        source, subject,
        if(subject = 'SPY' AND text LIKE 'close taken as adjusted%', 'stand_in_without_dividends', text),
        json_object('file', file, 'note', detail, 'said', said, 'id', id)
    FROM parser_notes
    -- Distribution's figures are not expected in ANEEL's workbook.
    WHERE NOT (text = 'part left' AND detail LIKE 'distribution, %')
    UNION ALL
    SELECT source, subject, 'register_excerpt', json_object('file', file, 'series', live_series)
    FROM files
    INNER JOIN (SELECT snapshot_id AS id, live_series FROM registers WHERE is_excerpt AND NOT is_second_half)
        USING (id)
    WHERE is_used OR is_latest
    UNION ALL
    -- A refused file matters only until a later one has come in its place.
    SELECT source, subject, 'rejected_file', json_object('file', file, 'reason', rejected)
    FROM files bad
    WHERE rejected IS NOT NULL AND source <> 'inputs' AND NOT EXISTS (
        SELECT 1
        FROM in_snapshots later
        WHERE later.source = bad.source AND bad.subject IN ('', later.subject)
            AND greatest(later.fetched_at, later.added_at) > bad.fetched_at)
),
readers AS (
    SELECT
        text, details, method,
        reads IS NULL OR list_has_any(reads, [source, source || '/' || subject]) AS reads_the_file,
        -- A file that was refused may not say which series it holds.
        subject = '' AND list_contains([split_part(each, '/', 1) FOR each IN reads], source) AS may_read_the_file
    FROM noted
    CROSS JOIN in_methods
)
SELECT text, details, coalesce(list(method ORDER BY method) FILTER (reads_the_file OR may_read_the_file), []) AS read_by
FROM readers
GROUP BY text, details
