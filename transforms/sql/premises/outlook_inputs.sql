-- The parameters of the reference years to come, one row per start, method, year and parameter. The rule's own models
-- give the mean of the part of each window that is known, and the premise in outlook_premises fills the rest.
WITH
-- The next steps are the inputs of the rule's models, cut at the last day that the start knows. Each start is one
-- scenario to those models.
known_windows AS (
    SELECT start AS scenario, * REPLACE (least(year_end, quotes_until) AS year_end) FROM outlook_windows
),
-- The premium's whole series hardly moves, so only a window of some years is rolled.
premium_windows AS (
    SELECT start AS scenario, * REPLACE (least(year_end, premium_until) AS year_end)
    FROM outlook_windows
    WHERE premium_years IS NOT NULL AND premium_start <= premium_until
),
known_months AS (
    SELECT * FROM run('premium_steps', reference_years := premium_windows)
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
    SELECT *, 'market_premium' AS parameter
    FROM run(
        'market_premium', reference_years := premium_windows, premium_steps := known_months, left_out := none_left_out)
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
                THEN share_elapsed(premium_start, year_end, premium_until)
            WHEN parameter = 'unlevered_beta' THEN share_elapsed(beta_start, beta_end, prices_until)
            ELSE share_elapsed(debenture_start, year_end, issues_until)
        END AS known_share,
        CASE parameter WHEN 'risk_free' THEN risk_free_start ELSE debenture_start END AS window_start,
        reference_year - year(window_start) + 1 AS window_years,
        CASE parameter
            WHEN 'market_premium' THEN date_diff('month', least(premium_until, year_end), year_end)
            ELSE per_year * (1 - known_share) * window_years
        END AS to_come
    FROM outlook_windows
    INNER JOIN outlook_premises USING (start, method)
),
-- A revision may need past data that we lack. The last year whose gaps are known speaks for those after it.
lacking AS (
    SELECT
        start, gaps.method, gaps.parameter, reference_year AS first_year,
        CASE WHEN reference_year = (SELECT max(reference_year) FROM reference_years) THEN forever() ELSE reference_year
        END AS last_year
    FROM gaps
    INNER JOIN outlook_starts USING (method)
    SEMI JOIN (SELECT method, application_year - 1 AS reference_year FROM application_rules WHERE is_revised)
        USING (method, reference_year)
    WHERE gap_start < year_start(made_in) AND series NOT IN ('US utilities', 'workbook')
),
candidates AS (
    SELECT
        start, method, reference_year, parameter, known_share, assumed,
        -- A year that is already whole, or that the analyst has set, is no forecast.
        own.origin = 'override' OR (own.origin = 'computed' AND known_share = 1) AS is_final,
        CASE WHEN is_today AND NOT own.provisional AND is_final THEN own.value END AS final_value,
        -- A moving window averages what is known with what is assumed for the rest.
        CASE WHEN rolls THEN coalesce(
            robust_mean(statistic, figures || list_resize([]::DOUBLE[], round(to_come)::INTEGER, assumed)),
            anchored_mean(known.value, known.observations, assumed * to_come, to_come))
        END AS rolled,
        -- A dated rule changes a constant, unless the user has asked for another value.
        CASE WHEN NOT is_asked THEN coalesce(new_constant, assumed * beta_factor) END AS ruled,
        coalesce(is_revised AND NOT is_asked AND ruled IS NULL, false) AS lacks_data
    FROM shares
    LEFT JOIN (SELECT *, scenario AS start FROM known_means) known USING (start, method, reference_year, parameter)
    LEFT JOIN outlook_constants USING (start, method, reference_year, parameter)
    LEFT JOIN parameters own USING (method, reference_year, parameter)
)
SELECT start, method, reference_year, parameter, known_share, coalesce(final_value, rolled, ruled, assumed) AS value
FROM candidates
WHERE final_value IS NOT NULL OR NOT lacks_data AND NOT EXISTS (
    SELECT 1
    FROM lacking
    WHERE (lacking.start, lacking.method, lacking.parameter)
        = (candidates.start, candidates.method, candidates.parameter)
        AND candidates.reference_year BETWEEN first_year AND last_year)
UNION ALL
-- The start may have no extra premium, and so no premise for it.
SELECT start, method, reference_year, parameter, 0, new_constant
FROM outlook_constants
ANTI JOIN outlook_premises USING (start, method, parameter)
WHERE parameter = 'extra_premium'
