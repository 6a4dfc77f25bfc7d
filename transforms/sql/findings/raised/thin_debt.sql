-- Too few issuance costs, none for the newest year, and rows of the register that are no debentures.
WITH
means AS (
    SELECT * FROM measures_in_use WHERE is_last AND parameter = 'issuance_cost'
)
SELECT method, application_year, 'few_costs' AS text, parameter, json_object('issues', observations) AS details
-- ANEEL's own windows have had 26 issues or more.
FROM means
WHERE observations < 10
UNION ALL
SELECT
    method, application_year, 'no_new_costs', parameter,
    json_object('year', reference_year, 'latest', max(year(issue_date)))
FROM means
INNER JOIN issuance_cost_sample USING (method, reference_year)
INNER JOIN debenture_coverage USING (method, reference_year)
WHERE NOT inside_list AND list_end IS NOT NULL
GROUP BY method, application_year, parameter, reference_year
HAVING max(year(issue_date)) < reference_year
UNION ALL BY NAME
SELECT
    method, application_year, 'void_series' AS text, 'debenture_yield' AS parameter,
    json_object('code', code, 'shape', reason_code) AS item
FROM own_series
WHERE reason_code IN ('never_issued', 'moved_to_another_code')
