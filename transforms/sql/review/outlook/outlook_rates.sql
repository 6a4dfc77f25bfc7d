-- Every outlook's rates, one row per start and application year.
WITH figures AS (
    SELECT trial, reference_year, parameter, coalesce(settled.value, figure.value) AS value
    FROM outlook_origins INNER JOIN yearly_figures figure USING (method)
    -- By its next February, a start's newest year is settled too.
    LEFT JOIN (SELECT * FROM settled_parameters CROSS JOIN in_scenario WHERE NOT recompute) settled
        USING (method, reference_year, parameter)
    WHERE application_year = made_in AND parameter NOT IN ('us_tax_rate', 'premium_anchor')
    UNION ALL
    SELECT trial, reference_year, parameter, value FROM outlook_inputs
), wanted AS (
    SELECT
        trial, method, made_in, is_today, made_in + unnest(range(1, years + 1))::INTEGER AS application_year,
        (SELECT count(*) FROM application_years drawn
            WHERE (drawn.method, drawn.application_year) = (origins.method, made_in)) AS averaged
    FROM outlook_origins origins
), trials AS MATERIALIZED (
    SELECT
        trial || '|' || application_year AS method, application_year, reference_year,
        reference_year = application_year - 1 AS is_last, parameter, value
    FROM wanted INNER JOIN figures USING (trial) WHERE application_year - reference_year BETWEEN 1 AND averaged
)
SELECT trial, wanted.method, made_in, is_today, tried.* EXCLUDE (method)
FROM wanted INNER JOIN rerun('trial_rates') tried ON tried.method = trial || '|' || wanted.application_year
WHERE wacc_after_tax IS NOT NULL
