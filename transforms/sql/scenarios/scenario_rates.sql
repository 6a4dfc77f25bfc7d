-- The rule from the capital structure on, one row per scenario and method.
WITH keys AS (
    SELECT scenario, purpose, subject, application_year, coalesce(bool_or(stands_alone), false) AS stands_alone
    FROM scenario_changes GROUP BY ALL
), solved AS (
    SELECT
        scenario, method, reference_year, unnest(['debt_share', 'beta']) AS parameter,
        unnest([debt_share, beta]) AS value
    FROM run('capital_structure', yearly_inputs := scenario_inputs)
), figures AS MATERIALIZED (
    SELECT * FROM scenario_inputs WHERE parameter NOT IN ('debt_share', 'beta')
    UNION ALL BY NAME
    SELECT solved.*, application_year, reference_year = application_year - 1 AS is_last
    FROM solved INNER JOIN keys USING (scenario)
), set_whole AS (
    SELECT scenario, method, application_year, parameter, value
    FROM keys INNER JOIN rate_components USING (application_year) SEMI JOIN rates USING (method, application_year)
    SEMI JOIN (SELECT * FROM in_methods WHERE family = 'rolling') USING (method)
    WHERE first_reference_year IS NULL AND NOT stands_alone
), parts AS (
    SELECT * FROM run('application', drawn_figures := figures) ANTI JOIN set_whole USING (scenario, method, parameter)
    UNION ALL
    SELECT * FROM set_whole
)
SELECT purpose, subject, tried.*
FROM run('wacc', components := parts) tried INNER JOIN keys USING (scenario)
WHERE wacc_after_tax IS NOT NULL
