/* table sensitivities: How far each rate moves when one parameter rises by a step, with the capital structure solved again. One row per method, application year and parameter.
step: The rise, in the parameter's own unit.
newest_year_effect: The change in the real rate after tax, a fraction a year, if it rises in the newest reference year only.
all_years_effect: The same, if it rises in every reference year.
*/
WITH steps (raised, step) AS (
    VALUES ('risk_free', 0.005::DOUBLE), ('market_premium', 0.005), ('unlevered_beta', 0.05),
        ('debenture_yield', 0.005),
        ('issuance_cost', 0.001), ('nothing', 0)
), trials AS MATERIALIZED (
    SELECT
        concat_ws('|', method, application_year, raised, all_years) AS method, application_year, reference_year,
        is_last, parameter,
        -- A higher yield for distributors is also a higher activity premium.
        value + CASE WHEN (parameter = raised OR (parameter, raised) = ('activity_premium', 'debenture_yield'))
            AND (is_last OR all_years AND NOT is_last)
            THEN step ELSE 0 END AS value
    FROM trial_inputs CROSS JOIN steps CROSS JOIN (VALUES (false), (true)) scopes (all_years)
    WHERE NOT is_solved
), tried AS (
    SELECT
        split_part(method, '|', 1) AS method, application_year, split_part(trial.method, '|', 3) AS raised,
        min(wacc_after_tax) FILTER (ends_with(trial.method, 'false')) AS newest_year,
        min(wacc_after_tax) FILTER (ends_with(trial.method, 'true')) AS all_years
    FROM rerun('trial_rates') trial GROUP BY ALL
)
SELECT
    method, application_year, tried.raised AS parameter, step,
    tried.newest_year - base.newest_year AS newest_year_effect,
    tried.all_years - base.all_years AS all_years_effect
FROM tried INNER JOIN steps USING (raised) INNER JOIN tried base USING (method, application_year)
WHERE base.raised = 'nothing' AND step > 0
ORDER BY ALL
