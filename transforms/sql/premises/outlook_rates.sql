-- The outlook and its back-test: the rate of each start, method and year to come, from the figures of its start and outlook_inputs.
WITH
-- By its next February, a start's newest year is settled too.
known_years AS (
    SELECT start, method, reference_year, parameter, coalesce(settled.value, own.value) AS value
    FROM parameters own
    FULL JOIN (SELECT * FROM settled_parameters INNER JOIN in_scenario ON reference_year <= settled_until) settled
        USING (method, reference_year, parameter)
    INNER JOIN outlook_starts USING (method)
    WHERE reference_year < made_in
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
wanted AS (
    SELECT
        start, method, made_in, is_today, application_year, is_revised,
        greatest(averaged_years, debt_averaged_years) AS span,
        unnest(range(application_year - span, application_year))::INTEGER AS reference_year
    FROM outlook_starts
    INNER JOIN application_rules USING (method)
    WHERE application_year BETWEEN made_in + 1 AND made_in + years
),
drawn AS MATERIALIZED (
    SELECT
        { 'made_in': made_in, 'is_today': is_today, 'year': application_year } AS scenario, method, application_year,
        reference_year, reference_year = application_year - 1 AS is_last, parameter, value
    FROM wanted
    INNER JOIN figures USING (start, method, reference_year)
    -- Under a revision, a year may lack one of its five measures, and then there is no rate.
    QUALIFY NOT is_revised OR 5 * span = count(*) FILTER (
        parameter IN ('risk_free', 'unlevered_beta', 'market_premium', 'debenture_yield', 'issuance_cost')
    ) OVER (PARTITION BY start, method, application_year)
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
