-- No figures are at hand for a method that is based on another, but ANEEL's list fixes its debentures.
-- One row per reference year that the list covers, and parameter.
WITH
figures AS (
    SELECT method, reference_year, parameter, value FROM listed_yields
    UNION ALL
    SELECT method, reference_year, 'activity_premium', value
    FROM run('activity_premium', chosen_inputs := listed_yields)
)
SELECT method, reference_year, parameter, value, workbook_label(edition) AS citation
FROM figures
INNER JOIN listed_years USING (method)
INNER JOIN in_methods USING (method)
WHERE based_on IS NOT NULL
