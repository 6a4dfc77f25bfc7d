-- No figures are at hand for a method that is based on another, but ANEEL's list fixes its debentures.
-- One row per reference year that the list covers, and parameter.
WITH
listed AS (
    SELECT
        'actual' AS scenario, method, code, issue_year, real_yield, 'included' AS reason_code,
        0 AS since, forever() AS until
    FROM priced_issues
    WHERE sheet_row IS NOT NULL AND in_segment AND "index" IN ('IPCA', 'DI') AND real_yield IS NOT NULL
),
yields AS (
    SELECT *, 'debenture_yield' AS parameter FROM run('debenture_yield', sample_series := listed)
),
figures AS (
    SELECT * FROM yields
    UNION ALL BY NAME
    SELECT *, 'activity_premium' AS parameter FROM run('activity_premium', chosen_inputs := yields)
)
SELECT method, reference_year, parameter, value, workbook_label(edition) AS citation
FROM figures
INNER JOIN reference_years USING (method, reference_year)
INNER JOIN listed_years USING (method)
INNER JOIN in_methods USING (method)
WHERE based_on IS NOT NULL AND first_listed_year <= year(debenture_start) AND reference_year <= last_listed_year
