-- Each constant, one row per method and reference year.
WITH stated AS (
    SELECT method, reference_year, parameter, value, citation, adds_to
    FROM (SELECT DISTINCT method, reference_year FROM application_years) INNER JOIN in_rules USING (method)
    WHERE from_year <= reference_year
    QUALIFY from_year = max(from_year) OVER (PARTITION BY method, reference_year, parameter)
), changed AS (
    SELECT method, year AS reference_year, parameter, value FROM set_values WHERE basis = 'reference'
)
SELECT
    method, reference_year, parameter, coalesce(changed.value, stated.value) AS value, stated.value AS stated_value,
    citation, adds_to
FROM stated LEFT JOIN changed USING (method, reference_year, parameter)
