-- The means of the rows in ANEEL's two lists, one row per segment, reference year and parameter.
WITH listed AS (
    SELECT segment, 'debenture_yield' AS parameter, issue_year, real_yield AS value FROM workbook_debentures
    UNION ALL
    SELECT 'T', 'issuance_cost', year(issue_date), yearly_cost FROM workbook_costs
), years AS (
    SELECT unnest(range(first_year, last_year + 1))::INTEGER AS reference_year FROM workbook_edition
)
SELECT segment, reference_year, parameter, avg(value) AS mean, count(value) AS series
FROM years INNER JOIN listed ON issue_year BETWEEN reference_year - 9 AND reference_year
GROUP BY ALL
