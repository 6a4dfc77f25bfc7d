-- For the outlook and its back-test: each year to come, from the figures of its start and outlook_inputs.
WITH
known_years AS (
    SELECT start, method, reference_year, parameter, coalesce(settled.value, figure.value) AS value
    FROM outlook_starts
    INNER JOIN yearly_figures figure USING (method)
    -- By its next February, a start's newest year is settled too.
    LEFT JOIN (SELECT * FROM settled_parameters CROSS JOIN in_scenario WHERE NOT recompute) settled
        USING (method, reference_year, parameter)
    WHERE application_year <= made_in
    QUALIFY application_year = max(application_year) OVER (PARTITION BY start, method, reference_year)
),
figures AS (
    SELECT * FROM known_years
    UNION ALL
    SELECT start, method, reference_year, parameter, value FROM outlook_inputs
),
spans AS (
    SELECT start, method, made_in, is_today, step, arg_max(value, from_year)::INTEGER AS averaged_years
    FROM (SELECT *, unnest(range(1, years + 1))::INTEGER AS step FROM outlook_starts)
    INNER JOIN in_rules USING (method)
    WHERE parameter = 'averaged_years' AND from_year < made_in + step
    GROUP BY ALL
),
wanted AS (
    SELECT *, unnest(range(made_in + step - averaged_years, made_in + step))::INTEGER AS reference_year FROM spans
)
SELECT
    CASE WHEN is_today THEN 'outlook' ELSE 'past_outlook' END AS purpose, made_in::VARCHAR AS subject,
    made_in + step AS application_year, true AS stands_alone, 'value' AS kind, method, reference_year, parameter, value
FROM wanted
INNER JOIN figures USING (start, method, reference_year)
