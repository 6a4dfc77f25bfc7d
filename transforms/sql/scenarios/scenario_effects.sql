-- The rate as it is, less the rate under a scenario. One row per scenario and method.
--   effect_now   the change in the scenario's own year, which a real rebuild gives too
--   effect       that, or an estimate of the change in later years if that is larger
WITH
-- Later years have a capital structure and a cost of debt of their own, and keep this year's part in the components
-- that are averaged. A beta's error shows there, since the capital structure hides most of it in its first year.
averaged_only AS (
    SELECT
        scenario, method, application_year, parameter,
        CASE WHEN first_reference_year < last_reference_year THEN tried.value ELSE actual.value END AS value
    FROM scenario_components tried
    INNER JOIN rate_components actual USING (method, application_year, parameter)
    SEMI JOIN (SELECT * FROM scenario_keys WHERE purpose IN ('finding', 'entry', 'given') AND NOT ignores_override)
        USING (scenario)
),
-- Later years also use the rows that an override hides this year.
without_overrides AS (
    SELECT
        tried.purpose, tried.subject, method, application_year,
        baseline.wacc_after_tax - tried.wacc_after_tax AS effect_of_rows
    FROM scenario_rates tried
    INNER JOIN scenario_rates baseline USING (method, application_year)
    WHERE tried.ignores_override AND baseline.purpose = 'baseline'
)
SELECT
    purpose, subject, method, application_year,
    -- Rounding drops the noise in the last bits, so that a scenario which changes nothing has an effect of 0.
    round(rate - tried.wacc_after_tax, 14) AS effect_now,
    larger(larger(effect_now, round(rate - later.wacc_after_tax, 14)), round(effect_of_rows, 14)) AS effect
FROM scenario_rates tried
INNER JOIN rates USING (method, application_year)
LEFT JOIN run('wacc', components := averaged_only) later USING (scenario, method, application_year)
LEFT JOIN without_overrides USING (purpose, subject, method, application_year)
WHERE NOT ignores_override
