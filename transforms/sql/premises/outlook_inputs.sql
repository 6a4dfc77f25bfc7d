-- The parameters of the reference years to come, one row per start, method, year and parameter. The rule's own models
-- give the mean of the part of each window that is known, and the premise in outlook_premises fills the rest.
WITH
years_to_come AS (
    SELECT *, made_in + unnest(range(years))::INTEGER AS reference_year FROM outlook_starts
),
next_rates AS (
    SELECT method, reference_year + 1 AS application_year, reference_year FROM years_to_come
),
rules_to_come AS (
    SELECT method, reference_year, parameter, value
    FROM run('ranked_decisions', viewpoints := next_rates)
    WHERE authority = 'regulation' AND for_year = rule_from
),
windows_to_come AS MATERIALIZED (
    SELECT * EXCLUDE (scenario)
    FROM years_to_come
    INNER JOIN run('reference_years', rules_in_force := rules_to_come) USING (method, reference_year)
),
-- The next four steps are the inputs of the rule's models, cut at the last day that the start knows. Each start is one
-- scenario to those models.
known_windows AS (
    SELECT
        start AS scenario, method, reference_year, risk_free_start, least(year_end, quotes_until) AS year_end,
        debenture_start
    FROM windows_to_come
),
known_debentures AS (
    SELECT sample_series.* REPLACE (start AS scenario)
    FROM outlook_starts
    INNER JOIN sample_series USING (method)
    WHERE issue_year <= year(issues_until)
),
known_issue_costs AS (
    SELECT issue_costs.* REPLACE (start AS scenario)
    FROM outlook_starts
    INNER JOIN issue_costs USING (method)
    WHERE issue_year <= year(issues_until)
),
-- No start has the number 0, so no start leaves out a day.
none_left_out AS (
    SELECT * REPLACE (0 AS scenario) FROM left_out
),
known_means AS (
    SELECT *, 'risk_free' AS parameter
    FROM run('risk_free', reference_years := known_windows, left_out := none_left_out)
    UNION ALL BY NAME
    SELECT *, 'debenture_yield' AS parameter
    FROM run('debenture_yield', reference_years := known_windows, sample_series := known_debentures)
    UNION ALL BY NAME
    SELECT *, 'issuance_cost' AS parameter
    FROM run('issuance_cost', reference_years := known_windows, issue_costs := known_issue_costs)
),
-- How much of each window is known, and how many days or debentures are still to come in it.
shares AS (
    SELECT
        start, method, is_today, reference_year, parameter, value AS assumed, rolls, is_asked,
        CASE
            WHEN NOT rolls THEN 0
            WHEN parameter = 'risk_free' THEN share_elapsed(risk_free_start, year_end, quotes_until)
            WHEN parameter = 'market_premium'
                THEN share_elapsed(make_date(premium_first_year, 12, 1), year_end, premium_until)
            WHEN parameter = 'unlevered_beta' THEN share_elapsed(beta_start, beta_end, prices_until)
            ELSE share_elapsed(debenture_start, year_end, issues_until)
        END AS known_share,
        CASE parameter WHEN 'risk_free' THEN risk_free_start ELSE debenture_start END AS window_start,
        reference_year - year(window_start) + 1 AS window_years,
        per_year * (1 - known_share) * window_years AS to_come
    FROM windows_to_come
    INNER JOIN outlook_premises USING (start, method)
),
candidates AS (
    SELECT
        start, method, reference_year, parameter, known_share, assumed,
        -- A year that is already whole, or that the analyst has set, is no forecast.
        own.origin = 'override' OR (own.origin = 'computed' AND known_share = 1) AS is_final,
        CASE WHEN is_today AND NOT own.provisional AND is_final THEN own.value END AS final_value,
        -- A moving window averages what is known with what is assumed for the rest.
        CASE WHEN rolls THEN anchored_mean(known.value, known.observations, assumed * to_come, to_come) END AS rolled,
        -- A dated rule changes a constant, unless the user has asked for another value.
        CASE WHEN NOT is_asked THEN coalesce(new_constant, assumed * beta_factor) END AS ruled
    FROM shares
    LEFT JOIN (SELECT *, scenario AS start FROM known_means) known USING (start, method, reference_year, parameter)
    LEFT JOIN outlook_constants USING (start, method, reference_year, parameter)
    LEFT JOIN parameters own USING (method, reference_year, parameter)
)
SELECT start, method, reference_year, parameter, known_share, coalesce(final_value, rolled, ruled, assumed) AS value
FROM candidates
