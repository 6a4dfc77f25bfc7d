-- §12b. The mean yearly cost of the issues from January of t-9 to December of t.
-- One row per reference year.
SELECT scenario, method, reference_year, avg(yearly_cost ORDER BY code) AS value, count(*) AS observations
FROM reference_years
INNER JOIN issue_costs USING (scenario, method)
WHERE yearly_cost IS NOT NULL AND issue_year BETWEEN year(debenture_start) AND reference_year
    AND reference_year BETWEEN since AND until
GROUP BY ALL
