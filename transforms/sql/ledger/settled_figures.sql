-- What is settled as each seal leaves it, one row per method, state, reference year and parameter. `state`
-- is the first application year that sees the ledger so.
WITH in_force AS (
    SELECT ledger_figures.*, state
    FROM ledger_figures INNER JOIN (SELECT DISTINCT method, since AS state FROM ledger_figures) USING (method)
    WHERE since <= state
    QUALIFY rank = min(rank) OVER (PARTITION BY method, state, reference_year, parameter)
), inputs AS MATERIALIZED (
    -- An override takes a figure's place, unless it only repeats what was sealed.
    SELECT in_force.* FROM in_force
    LEFT JOIN (SELECT * FROM parameters WHERE origin = 'override') given USING (method, reference_year, parameter)
    WHERE given.value IS NULL OR sealed_in IS NOT NULL AND given.value = in_force.value
), sources AS (
    -- Where the inputs are settled and the beta is not, as for distribution, it is solved from them.
    SELECT
        method, state, reference_year, arg_max(settled_by, (since, parameter)) AS settled_by,
        arg_max(citation, (since, parameter)) AS citation, max(since) AS since
    FROM inputs GROUP BY ALL HAVING bool_or(parameter = 'unlevered_beta')
), known AS (
    SELECT method, state, reference_year, parameter, value FROM inputs
    UNION ALL
    SELECT method, state, reference_year, parameter, value
    FROM yearly_inputs INNER JOIN sources USING (method, reference_year)
    ANTI JOIN inputs USING (method, state, reference_year, parameter)
    WHERE NOT provisional
), by_state AS (
    SELECT *, state AS scenario FROM known
), solved AS (
    SELECT
        method, scenario AS state, reference_year, unnest(['debt_share', 'beta']) AS parameter,
        unnest([debt_share, beta]) AS value
    FROM run('capital_structure', yearly_inputs := by_state)
)
SELECT method, state, reference_year, parameter, value, settled_by, citation, since, sealed_in FROM inputs
UNION ALL
SELECT method, state, reference_year, parameter, value, settled_by, citation, since, NULL
FROM solved INNER JOIN sources USING (method, state, reference_year)
ANTI JOIN known USING (method, state, reference_year, parameter) WHERE value IS NOT NULL
