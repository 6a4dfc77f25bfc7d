-- The rule from the capital structure to the application year, one row per scenario, method and component.
WITH
-- Each year's debt share and beta, from the scenario's inputs.
solved AS (
    SELECT
        scenario, method, reference_year, unnest(['debt_share', 'beta']) AS parameter,
        unnest([debt_share, beta]) AS value
    FROM run('capital_structure', yearly_inputs := scenario_inputs)
),
figures AS MATERIALIZED (
    SELECT * FROM scenario_inputs WHERE parameter NOT IN ('debt_share', 'beta')
    UNION ALL BY NAME
    SELECT solved.*, application_year, reference_year = application_year - 1 AS is_last
    FROM solved
    INNER JOIN scenario_keys USING (scenario)
),
-- A component that does not come from reference years. The scenario's own value comes first. Next comes the real rate's
-- override or published figure, unless the scenario stands alone or ignores the override.
set_whole AS (
    SELECT scenario, method, application_year, parameter, value, 1 AS rank
    FROM scenario_changes
    WHERE kind = 'component'
    UNION ALL
    SELECT scenario, method, application_year, parameter, value, 2
    FROM scenario_keys
    INNER JOIN rate_components USING (application_year)
    SEMI JOIN rates USING (method, application_year)
    WHERE first_reference_year IS NULL AND NOT stands_alone AND list_contains(ignored_overrides, parameter) IS NOT true
)
SELECT scenario, method, application_year, parameter, arg_min_null(value, rank) AS value
FROM (SELECT * FROM set_whole UNION ALL SELECT *, 3 FROM run('application', figures_of_rates := figures))
SEMI JOIN (SELECT * FROM in_methods WHERE family = 'rolling') USING (method)
GROUP BY ALL
