-- The constants that wait to be confirmed and the issuance cost that may be frozen, then the overrides that an
-- application year draws on.
WITH
offered AS (
    SELECT method, 'reference' AS basis, reference_year AS year, parameter, value
    FROM rules_in_force
    WHERE assumed AND reference_year = $year - 1
    UNION ALL
    SELECT method, 'reference', application_year - 1, 'issuance_cost', frozen
    FROM cost_choices
    WHERE application_year = $year
),
own AS (
    SELECT * FROM overrides WHERE (method, year) IN (
        SELECT (method, CASE basis WHEN 'reference' THEN reference_year ELSE application_year END)
        FROM application_years WHERE application_year = $year)
)
SELECT
    method, basis, year, parameter, coalesce(own.value, offered.value) AS value, reason
FROM offered
FULL JOIN own USING (method, basis, year, parameter)
ORDER BY reason IS NOT NULL, method, year, parameter
