-- What is settled, one row per viewpoint and parameter. An overridden figure has no row. `is_solved` marks a debt share
-- or a beta that no document gives, and that we solve from the year's settled figures.
WITH
not_overridden AS MATERIALIZED (
    SELECT * FROM ranked_figures WHERE rank = 1 AND authority <> 'override'
),
-- A year can be solved once its unlevered beta is settled. It is credited to the last document that it draws on.
solvable_years AS (
    SELECT
        method, application_year, reference_year, arg_max(settled_by, (since, parameter)) AS settled_by,
        arg_max(citation, (since, parameter)) AS citation, max(since) AS since
    FROM not_overridden
    GROUP BY ALL
    HAVING bool_or(parameter = 'unlevered_beta')
),
-- Our own figures and the constants supply what no document settles.
known AS (
    SELECT method, application_year, reference_year, parameter, value FROM not_overridden
    UNION ALL
    SELECT method, application_year, reference_year, parameter, value
    FROM yearly_inputs
    INNER JOIN solvable_years USING (method, reference_year)
    ANTI JOIN not_overridden USING (method, application_year, reference_year, parameter)
    WHERE NOT provisional
),
known_by_year AS (
    SELECT *, application_year AS scenario FROM known
),
solved AS (
    SELECT
        method, scenario AS application_year, reference_year, unnest(['debt_share', 'beta']) AS parameter,
        unnest([debt_share, beta]) AS value
    FROM run('capital_structure', yearly_inputs := known_by_year)
)
SELECT
    method, application_year, reference_year, parameter, value, settled_by, citation, since, sealed_in,
    false AS is_solved
FROM not_overridden
UNION ALL
SELECT method, application_year, reference_year, parameter, value, settled_by, citation, since, NULL, true
FROM solved
INNER JOIN solvable_years USING (method, application_year, reference_year)
ANTI JOIN known USING (method, application_year, reference_year, parameter)
WHERE value IS NOT NULL
