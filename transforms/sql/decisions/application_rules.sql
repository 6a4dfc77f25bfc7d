-- §20-21. How each rate combines its reference years, one row per method and application year, for the years to come too.
WITH
years AS (
    SELECT method, unnest(range(first_application_year, 2111))::INTEGER AS application_year
    FROM in_methods
    WHERE family = 'rolling'
)
SELECT
    method, application_year,
    arg_max(value, from_year) FILTER (parameter = 'averaged_years')::INTEGER AS averaged_years,
    arg_max(value, from_year) FILTER (parameter = 'debt_averaged_years')::INTEGER AS debt_averaged_years,
    arg_max(choice, from_year) FILTER (parameter = 'equity_reading') AS equity_reading,
    count(first_application_year) > 0 AS is_revised
FROM years
INNER JOIN in_rules USING (method)
WHERE for_year < application_year
GROUP BY method, application_year
UNION ALL
SELECT method, first_application_year, 1, 1, 'practice', false FROM in_methods WHERE family = 'fixed'
ORDER BY ALL
