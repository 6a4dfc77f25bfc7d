-- The application year that is next to be fixed, one row per rolling method. It is the first that neither ANEEL's
-- workbook nor a seal has closed. With neither, it is the last that has a whole rate.
WITH
closed AS (
    SELECT method, greatest(max(application_year), max(edition)) AS last_closed
    FROM in_methods
    LEFT JOIN seals_in_force USING (method)
    LEFT JOIN workbook_edition ON true
    WHERE family = 'rolling'
    GROUP BY method
),
whole AS (
    SELECT max(application_year) AS last_whole
    FROM rates
    SEMI JOIN closed USING (method)
    WHERE status <> 'provisional'
)
SELECT method, coalesce(last_closed + 1, last_whole)::INTEGER AS application_year
FROM closed
CROSS JOIN whole
