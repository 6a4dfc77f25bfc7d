/* table sensitivities: How far each rate moves when one parameter rises by a step, with the capital structure solved again. One row per method, application year and parameter.
step: The rise, in the parameter's own unit.
newest_year_effect: The change in the real rate after tax, a fraction a year, if it rises in the newest reference year only.
all_years_effect: The same, if it rises in every reference year.
*/
WITH
tried AS (
    SELECT
        method, application_year, subject, min(wacc_after_tax) FILTER (purpose = 'newest_year') AS newest_year,
        min(wacc_after_tax) FILTER (purpose = 'all_years') AS all_years
    FROM scenario_rates
    WHERE purpose IN ('newest_year', 'all_years')
    GROUP BY ALL
)
SELECT
    method, application_year, tried.subject AS parameter, step,
    tried.newest_year - base.newest_year AS newest_year_effect, tried.all_years - base.all_years AS all_years_effect
FROM tried
INNER JOIN sensitivity_steps USING (subject)
INNER JOIN tried base USING (method, application_year)
WHERE base.subject = 'nothing' AND step > 0
ORDER BY ALL
