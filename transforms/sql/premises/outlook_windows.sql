-- The rows of reference_years for the years to come, one row per start, method and year.
WITH
years_to_come AS (
    SELECT *, made_in + unnest(range(years))::INTEGER AS reference_year FROM outlook_starts
),
rules_to_come AS (
    SELECT DISTINCT method, reference_year, parameter, value, choice
    FROM years_to_come
    INNER JOIN in_rules USING (method)
    WHERE reference_year BETWEEN from_year AND holds_until
)
SELECT * EXCLUDE (scenario)
FROM years_to_come
INNER JOIN run('reference_years', rules_in_force := rules_to_come) USING (method, reference_year)
