-- What a delivery's row is about to change, as the rate has it before: the rows of a scenario that undoes it.
-- $kind is the row's table, or an override's basis. It chooses one of the four parts below.
WITH
takers AS (
    SELECT method FROM rates WHERE application_year = $year
),
issued AS (
    SELECT $code AS member, min(issue_date) AS date FROM (
        SELECT code, issue_date FROM debentures UNION ALL SELECT code, issue_date FROM debenture_sample
    ) WHERE code = $code
)
SELECT 'series' AS kind, method, 'debenture_yield' AS parameter, member, date, (
    SELECT min(real_yield)
    FROM debenture_sample sample
    WHERE included AND (sample.method, reference_year, code) = (takers.method, $year - 1, member)) AS value
FROM takers
CROSS JOIN issued
WHERE $kind = 'sample_decisions'
UNION ALL BY NAME
SELECT 'cost' AS kind, method, 'issuance_cost' AS parameter, member, date, (
    SELECT min(yearly_cost)
    FROM issuance_cost_sample sample
    WHERE (sample.method, reference_year, code) = (takers.method, $year - 1, member)) AS value
FROM takers
CROSS JOIN issued
WHERE $kind = 'issuance_costs'
UNION ALL BY NAME
SELECT 'value' AS kind, method, parameter, reference_year, value
FROM yearly_figures
WHERE $kind = 'reference' AND (application_year, reference_year, parameter) = ($year, $set_year, $parameter)
    AND list_contains($methods, method)
UNION ALL BY NAME
SELECT 'component' AS kind, method, parameter, value
FROM rate_components
WHERE $kind = 'application' AND (application_year, application_year, parameter) = ($year, $set_year, $parameter)
    AND list_contains($methods, method)
