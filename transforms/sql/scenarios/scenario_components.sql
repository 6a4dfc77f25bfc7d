-- One row per scenario, method and component.
WITH
-- A component that does not come from reference years: the scenario's own, or else the one that the real rate has.
set_whole AS (
    SELECT scenario, method, application_year, parameter, value, 1 AS rank
    FROM scenario_changes
    WHERE kind = 'component'
    UNION ALL
    SELECT scenario, method, application_year, parameter, value, 2
    FROM scenario_keys
    INNER JOIN rate_components USING (application_year)
    SEMI JOIN rates USING (method, application_year)
    WHERE first_reference_year IS NULL AND list_contains(ignored_overrides, parameter) IS NOT true
)
SELECT scenario, method, application_year, parameter, arg_min_null(value, rank) AS value
FROM (SELECT * FROM set_whole UNION ALL SELECT *, 3 FROM from_years)
SEMI JOIN (SELECT * FROM in_methods WHERE family = 'rolling') USING (method)
GROUP BY ALL
