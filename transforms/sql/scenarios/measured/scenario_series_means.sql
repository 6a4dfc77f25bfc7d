-- §7 and §9, on each scenario's days and months.
WITH
quoted AS (
    SELECT * FROM scenario_years WHERE parameter = 'risk_free'
),
traded AS (
    SELECT * FROM scenario_years WHERE parameter = 'market_premium'
),
steps AS (
    SELECT * FROM run('premium_steps', reference_years := traded)
)
SELECT *, 'risk_free' AS parameter FROM run('risk_free', reference_years := quoted, left_out := scenario_changes)
UNION ALL BY NAME
SELECT *, 'market_premium' AS parameter
FROM run('market_premium', reference_years := traded, premium_steps := steps, left_out := scenario_changes)
