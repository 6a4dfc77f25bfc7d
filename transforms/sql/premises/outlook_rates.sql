-- The outlook and its back-test: the rate of each start, method and year to come, from the figures of its start and outlook_inputs.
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
to_come AS (
    SELECT start AS scenario, method, reference_year, parameter, value FROM outlook_inputs
),
figures AS (
    SELECT * FROM known_years
    UNION ALL
    SELECT * FROM to_come
    UNION ALL
    SELECT scenario, method, reference_year, 'activity_premium', value
    FROM run('activity_premium', chosen_inputs := to_come)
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
),
drawn AS MATERIALIZED (
    SELECT
        { 'made_in': made_in, 'is_today': is_today, 'step': step } AS scenario, method,
        made_in + step AS application_year, reference_year, reference_year = application_year - 1 AS is_last, parameter,
        value
    FROM wanted
    INNER JOIN figures USING (start, method, reference_year)
),
-- The analyst may already have set a component of a coming year as a whole.
parts AS (
    SELECT scenario, method, application_year, years.parameter, coalesce(whole.value, years.value) AS value
    FROM run('from_years', scenario_inputs := drawn) years
    LEFT JOIN (SELECT * RENAME (method AS set_for) FROM set_values WHERE basis = 'application') whole
        ON (set_for, year, whole.parameter) = (method, application_year, years.parameter) AND scenario.is_today
)
SELECT scenario.made_in, scenario.is_today, * EXCLUDE (scenario)
FROM run('wacc', components := parts)
WHERE wacc_after_tax IS NOT NULL
