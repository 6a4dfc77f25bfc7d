-- The parameters of the reference years to come, one row per start, method, year and parameter. The rule's
-- own models give the known part of each window, and the premise fills the rest.
WITH steps AS (
    SELECT *, made_in + unnest(range(years))::INTEGER AS reference_year FROM outlook_starts
), rules_ahead AS (
    SELECT method, reference_year, parameter, arg_max(value, from_year) AS value, max(from_year) AS from_year
    FROM (SELECT DISTINCT method, reference_year FROM steps) INNER JOIN in_rules USING (method)
    WHERE from_year <= reference_year GROUP BY ALL
), new_constants AS (
    -- A constant stays as it is at the start, until a dated rule or an override for a later year changes it.
    SELECT start AS scenario, method, reference_year, parameter, arg_max(value, (from_year, rank)) AS new_constant
    FROM steps INNER JOIN (
        SELECT method, parameter, from_year, value, 1 AS rank FROM in_rules
        UNION ALL
        SELECT method, parameter, year, value, 2 FROM set_values SEMI JOIN in_rules USING (method, parameter)
        WHERE basis = 'reference'
    ) USING (method)
    WHERE is_today AND from_year BETWEEN made_in AND reference_year GROUP BY ALL
), beta_factors AS (
    -- A new US tax rate unlevers the same firms to another beta.
    SELECT
        scenario, new_constants.method, new_constants.reference_year, 'unlevered_beta' AS parameter,
        sum(weight * unlever(levered_beta, mean_leverage, new_constant) ORDER BY ticker)
        / sum(weight * unlevered_beta ORDER BY ticker) AS beta_factor
    FROM new_constants
    INNER JOIN outlook_premises premise ON (start, premise.method) = (scenario, new_constants.method)
    INNER JOIN beta_sample firms ON (firms.method, firms.reference_year) = (premise.method, taken_from)
    WHERE new_constants.parameter = 'us_tax_rate' AND premise.parameter = 'unlevered_beta' AND included
    GROUP BY ALL
), ahead AS MATERIALIZED (
    -- The windows of each year to come.
    SELECT * EXCLUDE (scenario)
    FROM steps INNER JOIN run('reference_years', rules_in_force := rules_ahead) USING (method, reference_year)
), so_far AS (
    -- The same windows, cut at the last day that the start knows. The next three steps cut the rows likewise.
    SELECT
        start AS scenario, method, reference_year, risk_free_start, least(year_end, quotes_until) AS year_end,
        debenture_start
    FROM ahead
), series AS (
    SELECT sample_series.* REPLACE (start AS scenario)
    FROM outlook_starts INNER JOIN sample_series USING (method) WHERE issue_year <= year(issues_until)
), costs AS (
    SELECT issue_costs.* REPLACE (start AS scenario)
    FROM outlook_starts INNER JOIN issue_costs USING (method) WHERE issue_year <= year(issues_until)
), nothing AS (
    SELECT * REPLACE (0 AS scenario) FROM left_out
), known AS (
    SELECT *, 'risk_free' AS parameter FROM run('risk_free', reference_years := so_far, left_out := nothing)
    UNION ALL BY NAME
    SELECT *, 'debenture_yield' AS parameter
    FROM run('debenture_yield', reference_years := so_far, sample_series := series)
    UNION ALL BY NAME
    SELECT *, 'issuance_cost' AS parameter FROM run('issuance_cost', reference_years := so_far, issue_costs := costs)
), shares AS (
    -- How much of each window is known, and how many days or series are still to come in it.
    SELECT
        start AS scenario, method, is_today, reference_year, parameter, value AS assumed, rolls, is_asked,
        CASE
            WHEN NOT rolls THEN 0
            WHEN parameter = 'risk_free' THEN share_elapsed(risk_free_start, year_end, quotes_until)
            WHEN parameter = 'market_premium'
                THEN share_elapsed(make_date(premium_first_year, 12, 1), year_end, premium_until)
            WHEN parameter = 'unlevered_beta' THEN share_elapsed(beta_start, beta_end, prices_until)
            ELSE share_elapsed(debenture_start, year_end, issues_until)
        END AS known_share,
        per_year * (1 - known_share)
        * (reference_year + 1 - year(CASE parameter WHEN 'risk_free' THEN risk_free_start ELSE debenture_start END))
            AS to_come
    FROM ahead INNER JOIN outlook_premises USING (start, method)
)
SELECT
    scenario AS start, method, reference_year, parameter, known_share,
    coalesce(
        -- A year that is already whole, or that the analyst has set, is no forecast.
        CASE WHEN is_today AND NOT own.provisional
            AND (own.origin = 'override' OR own.origin = 'computed' AND known_share = 1) THEN own.value END,
        -- A moving window averages what is known with what is assumed for the rest.
        CASE WHEN rolls THEN anchored_mean(known.value, known.observations, assumed * to_come, to_come) END,
        -- A dated rule changes a constant, unless the user has asked for another value.
        CASE WHEN NOT is_asked THEN coalesce(new_constant, assumed * beta_factor) END,
        assumed) AS value
FROM shares LEFT JOIN known USING (scenario, method, reference_year, parameter)
LEFT JOIN new_constants USING (scenario, method, reference_year, parameter)
LEFT JOIN beta_factors USING (scenario, method, reference_year, parameter)
LEFT JOIN parameters own USING (method, reference_year, parameter)
