-- The mean yield of ANEEL's list as we convert it, whatever the analyst decided. One row per method and reference year
-- whose whole window the list covers.
WITH
listed AS (
    SELECT
        'actual' AS scenario, method, code, issue_year, real_yield, 'included' AS reason_code,
        0 AS since, forever() AS until
    FROM priced_issues
    WHERE sheet_row IS NOT NULL AND in_segment AND "index" IN ('IPCA', 'DI') AND real_yield IS NOT NULL
)
SELECT
    scenario, method, reference_year, 'debenture_yield' AS parameter, value, observations,
    year(debenture_start) AS first_issue_year
FROM run('debenture_yield', sample_series := listed)
INNER JOIN reference_years USING (scenario, method, reference_year)
INNER JOIN listed_years USING (method)
WHERE first_listed_year <= year(debenture_start) AND reference_year <= last_listed_year
