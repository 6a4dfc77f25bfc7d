-- The analyst's costs that are unlike any of ANEEL's, which run from 0.05% to 6.4% of the amount, and to
-- 1.7% a year. One of ANEEL's own is held to the yearly cost that it lists.
SELECT
    method, application_year, 'odd_costs' AS text, parameter, json_object('code', code, 'cost', yearly_cost) AS item,
    'cost' AS kind, code AS member, issue_date AS date, CASE WHEN from_workbook THEN listed END AS value
FROM used INNER JOIN issuance_cost_sample USING (method, reference_year)
LEFT JOIN (SELECT code, min(yearly_cost) AS listed FROM workbook_costs GROUP BY code) USING (code)
WHERE is_last AND parameter = 'issuance_cost' AND sealed_in IS NULL AND CASE
    WHEN from_workbook THEN abs(yearly_cost - listed) > 0.002
    ELSE cost_share NOT BETWEEN 0.0004 AND 0.065 OR yearly_cost > 0.025
END
