-- Too few issuance costs, implausible ones, and rows that are not used.
WITH means AS (
    SELECT method, application_year, reference_year, value, observations, newest_year_effect / step AS slope
    FROM used LEFT JOIN sensitivities USING (method, application_year, parameter)
    WHERE is_last AND parameter = 'issuance_cost'
), sample AS (
    SELECT
        *, median(yearly_cost) FILTER (from_workbook) OVER (PARTITION BY method, application_year) AS usual,
        (yearly_cost - value) / observations * slope AS effect
    FROM means INNER JOIN issuance_cost_sample USING (method, reference_year)
), far AS (
    -- The dearest of ANEEL's rows costs 1.7% a year. A smaller distance counts where many rows share it.
    SELECT * FROM sample WHERE NOT from_workbook AND sealed_in IS NULL
    QUALIFY yearly_cost NOT BETWEEN 0.00005 AND 0.025
        OR abs(sum((yearly_cost - usual) / observations * slope) OVER (PARTITION BY method, application_year)) > 0.0002
        AND yearly_cost NOT BETWEEN usual / 4 AND usual * 4
), named AS (
    -- ANEEL's own windows have had 26 issues or more.
    SELECT method, application_year, 'few_costs' AS text, json_object('issues', observations) AS details
    FROM means WHERE observations < 10
    UNION ALL BY NAME
    SELECT method, application_year, 'odd_costs' AS text, json_object('code', code, 'cost', yearly_cost) AS item, effect
    FROM far
    UNION ALL BY NAME
    SELECT
        method, application_year, 'no_new_costs' AS text,
        json_object('year', reference_year, 'latest', max(year(issue_date))) AS details
    FROM sample INNER JOIN debenture_reach USING (method, reference_year) WHERE NOT inside_list AND list_end IS NOT NULL
    GROUP BY method, application_year, reference_year HAVING max(year(issue_date)) < reference_year
    UNION ALL BY NAME
    SELECT method, application_year, 'unused_costs' AS text, json_object('name', code) AS item
    FROM (SELECT method, application_year FROM used WHERE is_last AND parameter = 'debenture_yield')
    CROSS JOIN (SELECT code FROM issuance_costs EXCEPT SELECT code FROM issue_costs)
)
SELECT *, 'issuance_cost' AS parameter FROM named
