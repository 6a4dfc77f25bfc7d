-- The values set in each rate's years, one row per application year and value. An override that an earlier seal took is
-- that seal's decision, and has no row.
WITH
in_force AS (
    SELECT method, application_year, reference_year, parameter FROM ranked_decisions
    WHERE rank = 1 AND authority = 'override'
),
drawn AS (
    SELECT set_values.*, application_year, reference_year, is_last
    FROM set_values
    INNER JOIN application_years USING (method)
    WHERE CASE basis WHEN 'reference' THEN reference_year = year ELSE is_last AND application_year = year END
)
SELECT * FROM drawn WHERE basis = 'application'
UNION ALL
SELECT * FROM drawn SEMI JOIN in_force USING (method, application_year, reference_year, parameter)
WHERE basis = 'reference'
