-- The rate as it is, less the rate under a scenario: in its own year, or in later ones if that is larger.
-- Those have another capital structure and cost of debt, and keep this year's part in the averaged
-- components. One row per scenario and method.
WITH settled AS (
    SELECT
        scenario, method, application_year, parameter,
        CASE WHEN first_reference_year < last_reference_year THEN tried.value ELSE actual.value END AS value
    FROM scenario_components tried INNER JOIN rate_components actual USING (method, application_year, parameter)
    SEMI JOIN (SELECT * FROM scenario_keys WHERE purpose IN ('finding', 'entry')) USING (scenario)
)
SELECT
    purpose, subject, method, application_year, round(rate - tried.wacc_after_tax, 14) AS effect_now,
    larger(effect_now, round(rate - later.wacc_after_tax, 14)) AS effect
FROM scenario_rates tried INNER JOIN rates USING (method, application_year)
LEFT JOIN run('wacc', components := settled) later USING (scenario, method, application_year)
