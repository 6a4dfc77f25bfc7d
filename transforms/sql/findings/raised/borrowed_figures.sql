-- What a rate takes from the regulator, or from another year, for lack of data.
WITH
parts AS (
    SELECT * FROM rate_components SEMI JOIN rates USING (method, application_year)
),
landed AS (
    SELECT count(*) > 0 AS has_data, count(*) FILTER (series = 'workbook') > 0 AS has_workbook FROM snapshot_reach
)
SELECT
    method, application_year, CASE WHEN has_data THEN 'published_used' ELSE 'nothing_landed' END AS text,
    CASE count(*) WHEN 1 THEN min(parameter) END AS parameter,
    json_object('figures', list(parameter ORDER BY parameter)) AS details
FROM parts
CROSS JOIN landed
WHERE origin = 'published' AND parameter <> 'issuance_cost'
GROUP BY method, application_year, has_data
UNION ALL BY NAME
-- The issuance cost is reported apart, since no public series gives it.
SELECT
    method, application_year, 'issuance_' || origin AS text, parameter,
    json_object('year', coalesce(last_reference_year, application_year - 1)) AS details
FROM parts
WHERE parameter = 'issuance_cost' AND origin IN ('published', 'carried')
UNION ALL BY NAME
-- The workbook is missed only until a seal of our own takes its place.
SELECT DISTINCT method, application_year, 'no_workbook' AS text
FROM application_years
INNER JOIN in_methods USING (method)
CROSS JOIN landed
WHERE len(settles) > 0 AND NOT has_workbook
    AND application_year <= coalesce((SELECT min(application_year) FROM seals_with_rows), forever())
UNION ALL BY NAME
-- Earlier years that nothing settles, so that we calculate them.
SELECT
    method, application_year, CASE WHEN was_due THEN 'dispatch_missing' ELSE 'unsettled_years' END AS text,
    json_object('name', reference_year) AS item,
    CASE WHEN was_due THEN json_object('year', reference_year + 1) END AS details
FROM unsettled_years
