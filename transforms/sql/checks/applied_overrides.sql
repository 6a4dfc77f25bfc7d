-- The values set in each rate's years, one row per application year and value. One that an earlier seal took is
-- that seal's business.
SELECT set_values.*, application_year, reference_year, is_last
FROM set_values
INNER JOIN application_years USING (method)
WHERE CASE basis WHEN 'reference' THEN reference_year = year ELSE is_last AND application_year = year END
    AND NOT EXISTS (
        SELECT 1
        FROM sealed_figures sealed
        WHERE origin = 'override' AND sealed.application_year < application_years.application_year
            AND (sealed.method, sealed.reference_year, sealed.parameter, sealed.value)
            = (set_values.method, year, set_values.parameter, set_values.value))
