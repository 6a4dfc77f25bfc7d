-- The constants that wait to be confirmed, then the overrides that an application year draws on.
WITH
assumed AS (
    SELECT method, 'reference' AS basis, reference_year AS year, parameter, value
    FROM rules_in_force
    WHERE assumed AND reference_year = $year - 1
),
own AS (
    SELECT * FROM overrides WHERE (method, year) IN (
        SELECT (method, CASE basis WHEN 'reference' THEN reference_year ELSE application_year END)
        FROM application_years WHERE application_year = $year)
)
SELECT
    method, basis, year, parameter, coalesce(own.value, assumed.value) AS value, reason
FROM assumed
FULL JOIN own USING (method, basis, year, parameter)
ORDER BY reason IS NOT NULL, method, year, parameter
