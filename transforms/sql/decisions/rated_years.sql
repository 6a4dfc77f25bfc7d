-- The years that have a period, one row per segment.
SELECT DISTINCT segment_names.segment, application_year
FROM application_years
INNER JOIN segment_names USING (method)
INNER JOIN in_methods USING (method)
WHERE family = 'rolling'
ORDER BY ALL
