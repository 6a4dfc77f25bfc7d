-- Each scenario's reference years, one row per scenario, method, year and parameter: what it sets, else
-- what its rows give, else the actual figure. A NULL share or beta is to be solved again.
WITH actual AS (
    SELECT scenario, method, application_year, reference_year, parameter, value, origin
    FROM scenario_keys INNER JOIN yearly_figures USING (application_year)
    SEMI JOIN rates USING (method, application_year) SEMI JOIN reference_years USING (method, reference_year)
    WHERE NOT stands_alone
), measured AS (
    SELECT scenario, taker.method, reference_year, parameter, value, true AS is_measured
    FROM scenario_years years LEFT JOIN every('scenarios/measured') USING (scenario, method, reference_year, parameter)
    INNER JOIN in_methods taker
        ON taker.method = years.method OR based_on = years.method AND list_contains(shares, years.parameter)
), stated AS (
    SELECT DISTINCT scenario, method, application_year, reference_year, parameter, value, 'set' AS origin
    FROM scenario_changes WHERE kind = 'value'
), figures AS MATERIALIZED (
    SELECT *, true AS is_changed FROM stated
    UNION ALL
    SELECT
        actual.* REPLACE (CASE WHEN is_measured AND origin = 'computed' THEN measured.value
            ELSE actual.value END AS value),
        coalesce(origin = 'computed' AND is_measured AND measured.value IS DISTINCT FROM actual.value, false)
    FROM actual ANTI JOIN stated USING (scenario, method, reference_year, parameter)
    LEFT JOIN measured USING (scenario, method, reference_year, parameter)
), premiums AS (
    SELECT scenario, method, application_year, reference_year, 'activity_premium' AS parameter, value
    FROM run('activity_premium', chosen_inputs := figures) INNER JOIN scenario_keys USING (scenario)
    SEMI JOIN (SELECT * FROM figures WHERE is_changed AND parameter = 'debenture_yield')
        USING (scenario, reference_year)
    ANTI JOIN (SELECT * FROM figures WHERE parameter = 'activity_premium' AND origin IN ('set', 'override', 'settled'))
        USING (scenario, method, reference_year)
), joined AS (
    SELECT * FROM figures ANTI JOIN premiums USING (scenario, method, reference_year, parameter)
    UNION ALL BY NAME
    SELECT *, true AS is_changed FROM premiums
)
SELECT
    scenario, method, application_year, reference_year, reference_year = application_year - 1 AS is_last, parameter,
    CASE
        WHEN parameter IN ('debt_share', 'beta') AND origin NOT IN ('set', 'override', 'settled')
            AND bool_or(is_changed) OVER (PARTITION BY scenario, method, reference_year) THEN NULL
        ELSE value
    END AS value
FROM joined
