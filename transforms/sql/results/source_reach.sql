/* table source_reach: How far each source's stored data reaches, one row per source.
source: The publisher, workbook, or inputs for the analyst's tables.
files: How many of its files are stored, and neither refused nor withdrawn.
first_date: The first day of data.
data_to: The last day that its newest file speaks for.
last_fetched_at: When its last new file came, in UTC.
*/
SELECT
    source, count(*) AS files, min(first_date) AS first_date, max(vintage) AS data_to,
    max(fetched_at) AS last_fetched_at
FROM snapshots
WHERE rejected IS NULL AND withdrawn IS NULL
GROUP BY source
ORDER BY source
