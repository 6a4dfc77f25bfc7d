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
steps AS (
    SELECT *, made_in + step AS application_year, made_in + step - 1 AS reference_year
    FROM (SELECT *, unnest(range(1, years + 1))::INTEGER AS step FROM outlook_starts)
),
spans AS (
    SELECT start, method, made_in, is_today, step, value::INTEGER AS averaged_years
    FROM steps
    INNER JOIN run('ranked_decisions', viewpoints := steps) USING (method, application_year, reference_year)
    WHERE parameter = 'averaged_years' AND rank = 1
),
wanted AS (
    SELECT *, unnest(range(made_in + step - averaged_years, made_in + step))::INTEGER AS reference_year FROM spans
)
SELECT
    CASE WHEN is_today THEN 'outlook' ELSE 'past_outlook' END AS purpose, made_in::VARCHAR AS subject,
    made_in + step AS application_year, true AS stands_alone, 'value' AS kind, method, reference_year, parameter, value
FROM wanted
INNER JOIN figures USING (start, method, reference_year)
