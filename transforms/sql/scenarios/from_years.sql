-- §13-21 on any set of reference years: each year's debt share and beta where they are NULL, and then the components.
-- One row per scenario, method and component.
WITH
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
    INNER JOIN (SELECT DISTINCT scenario, application_year FROM scenario_inputs) USING (scenario)
)
SELECT * FROM run('application', figures_of_rates := figures)
