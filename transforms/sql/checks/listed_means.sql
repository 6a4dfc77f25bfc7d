-- The means of the rows in ANEEL's two lists, one row per segment, reference year and parameter.
WITH
listed AS (
    SELECT segment, 'debenture_yield' AS parameter, issue_year, real_yield AS value FROM workbook_debentures
    UNION ALL
    SELECT 'T', 'issuance_cost', year(issue_date), yearly_cost FROM workbook_costs
),
years AS (
    SELECT DISTINCT reference_year, year(debenture_start) AS first_issue_year
    FROM reference_years
    INNER JOIN workbook_edition ON reference_year BETWEEN first_year AND last_year
)
SELECT segment, reference_year, parameter, avg(value) AS mean, count(value) AS series
FROM years
INNER JOIN listed ON issue_year BETWEEN first_issue_year AND reference_year
GROUP BY ALL
