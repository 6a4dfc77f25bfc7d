-- Each scenario's reference years, one row per scenario, method, year and parameter. The value is what the scenario
-- sets, or else what its rows give, or else the actual figure. A NULL debt share or beta is to be solved again.
WITH
-- The real rate's figures. One that `follows_its_rows` changes when the scenario changes those rows.
actual AS (
    SELECT
        scenario_keys.scenario, method, application_year, reference_year, parameter, value,
        coalesce(list_contains(reopened_years, reference_year), false) AS is_reopened,
        CASE WHEN is_reopened AND origin = 'settled' THEN 'reopened' ELSE origin END AS origin,
        is_solved OR (is_reopened AND parameter IN ('debt_share', 'beta')) AS is_solved,
        origin = 'computed' OR (is_last AND coalesce(list_contains(ignored_overrides, parameter), false))
            AS follows_its_rows
    FROM scenario_keys
    INNER JOIN figures_of_rates USING (application_year)
    SEMI JOIN rates USING (method, application_year)
    SEMI JOIN reference_years USING (method, reference_year)
    WHERE figures_of_rates.scenario = 'actual'
),
-- The measures that were taken again on the scenario's rows, for each method that shares them.
measured AS (
    SELECT scenario, receiver.method, reference_year, parameter, value AS measured_value, true AS is_measured
    FROM scenario_years years
    LEFT JOIN every('scenarios/measured') USING (scenario, method, reference_year, parameter)
    INNER JOIN in_methods receiver
        ON receiver.method = years.method
        OR is_shared AND based_on = years.method AND list_contains(shares, years.parameter)
),
-- The values that the scenario sets outright. One row may give a figure that another has solved again, as NULL.
stated AS (
    SELECT scenario, method, application_year, reference_year, parameter, max(value) AS value
    FROM scenario_changes
    WHERE kind = 'value'
    GROUP BY ALL
),
figures AS MATERIALIZED (
    SELECT *, 'set' AS origin, false AS is_solved, true AS is_changed FROM stated
    UNION ALL
    SELECT
        scenario, method, application_year, reference_year, parameter,
        CASE WHEN is_measured AND follows_its_rows THEN measured_value ELSE actual.value END AS new_value,
        origin, is_solved, (new_value IS DISTINCT FROM actual.value)
    FROM actual
    ANTI JOIN stated USING (scenario, method, reference_year, parameter)
    LEFT JOIN measured USING (scenario, method, reference_year, parameter)
),
-- The activity premium follows the debenture yields, unless something fixes it.
premiums AS (
    SELECT scenario, method, application_year, reference_year, 'activity_premium' AS parameter, value
    FROM run('activity_premium', chosen_inputs := figures)
    INNER JOIN scenario_keys USING (scenario)
    SEMI JOIN (SELECT * FROM figures WHERE is_changed AND parameter = 'debenture_yield')
        USING (scenario, reference_year)
    ANTI JOIN (SELECT * FROM figures WHERE parameter = 'activity_premium' AND origin IN ('set', 'override', 'settled'))
        USING (scenario, method, reference_year)
),
joined AS (
    SELECT * FROM figures ANTI JOIN premiums USING (scenario, method, reference_year, parameter)
    UNION ALL BY NAME
    SELECT *, true AS is_changed FROM premiums
)
SELECT
    scenario, method, application_year, reference_year, reference_year = application_year - 1 AS is_last, parameter,
    CASE
        WHEN is_solved AND bool_or(is_changed) OVER (PARTITION BY scenario, method, reference_year) THEN NULL
        ELSE value
    END AS value
FROM joined
