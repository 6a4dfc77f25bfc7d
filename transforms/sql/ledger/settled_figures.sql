-- What is settled, one row per method, state, reference year and parameter. Each seal leaves the ledger in a new
-- state, and `state` is the first application year that sees it so. `is_solved` marks a debt share or a beta that no
-- document gives, and that we solve from the year's settled figures.
WITH
in_force AS (
    SELECT ledger_figures.*, state
    FROM ledger_figures
    INNER JOIN (SELECT DISTINCT method, since AS state FROM ledger_figures) USING (method)
    WHERE since <= state
    QUALIFY rank = min(rank) OVER (PARTITION BY method, state, reference_year, parameter)
),
-- An override takes a figure's place, unless it only repeats what was sealed.
not_overridden AS MATERIALIZED (
    SELECT in_force.*
    FROM in_force
    LEFT JOIN (SELECT * FROM parameters WHERE origin = 'override') given USING (method, reference_year, parameter)
    WHERE given.value IS NULL OR sealed_in IS NOT NULL AND given.value = in_force.value
),
-- A year can be solved once its unlevered beta is settled. It is credited to the last document that it draws on.
solvable_years AS (
    SELECT
        method, state, reference_year, arg_max(settled_by, (since, parameter)) AS settled_by,
        arg_max(citation, (since, parameter)) AS citation, max(since) AS since
    FROM not_overridden
    GROUP BY ALL
    HAVING bool_or(parameter = 'unlevered_beta')
),
-- Our own figures and the constants supply what no document settles.
known AS (
    SELECT method, state, reference_year, parameter, value FROM not_overridden
    UNION ALL
    SELECT method, state, reference_year, parameter, value
    FROM yearly_inputs
    INNER JOIN solvable_years USING (method, reference_year)
    ANTI JOIN not_overridden USING (method, state, reference_year, parameter)
    WHERE NOT provisional
),
known_by_state AS (
    SELECT *, state AS scenario FROM known
),
solved AS (
    SELECT
        method, scenario AS state, reference_year, unnest(['debt_share', 'beta']) AS parameter,
        unnest([debt_share, beta]) AS value
    FROM run('capital_structure', yearly_inputs := known_by_state)
)
SELECT method, state, reference_year, parameter, value, settled_by, citation, since, sealed_in, false AS is_solved
FROM not_overridden
UNION ALL
SELECT method, state, reference_year, parameter, value, settled_by, citation, since, NULL, true
FROM solved
INNER JOIN solvable_years USING (method, state, reference_year)
ANTI JOIN known USING (method, state, reference_year, parameter)
WHERE value IS NOT NULL
