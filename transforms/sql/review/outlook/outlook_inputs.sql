-- The parameters of the reference years to come, one row per start, year and parameter. The rule's own
-- models give the known part of each window, and the premise fills the rest.
WITH ahead AS MATERIALIZED (
    SELECT
        origins.*, step + made_in AS reference_year, year_end(step + made_in) AS window_end,
        (risk_free_start + to_years(step + 1))::DATE AS risk_free_start,
        (debenture_start + to_years(step + 1))::DATE AS debenture_start,
        (beta_start + to_years(step + 1))::DATE AS beta_start, (beta_end + to_years(step + 1))::DATE AS beta_end,
        premium_first_year
    FROM (SELECT *, unnest(range(years))::INTEGER AS step FROM outlook_origins) origins
    INNER JOIN main.reference_years last ON (last.method, last.reference_year) = (origins.method, made_in - 1)
), reference_years AS (
    SELECT
        trial AS method, reference_year, risk_free_start, least(window_end, quotes_until) AS year_end, debenture_start
    FROM ahead
), sample_series AS (
    SELECT trial AS method, code, issue_year, real_yield, reason_code, since, until
    FROM outlook_origins INNER JOIN main.sample_series USING (method)
    WHERE issue_year <= year(issues_until)
), issue_costs AS (
    SELECT trial AS method, code, issue_year, yearly_cost, since, until
    FROM outlook_origins INNER JOIN main.issue_costs USING (method)
    WHERE issue_year <= year(issues_until)
), known AS (
    SELECT method AS trial, reference_year, 'risk_free' AS parameter, value, observations FROM rerun('risk_free')
    UNION ALL SELECT method, reference_year, 'debenture_yield', value, observations FROM rerun('debenture_yield')
    UNION ALL SELECT method, reference_year, 'issuance_cost', value, observations FROM rerun('issuance_cost')
), shares AS (
    SELECT
        trial, method, made_in, is_today, reference_year, parameter, value AS assumed, per_year, rolls,
        CASE parameter WHEN 'risk_free' THEN reference_year - year(risk_free_start)
            ELSE reference_year - year(debenture_start) END + 1 AS years,
        rolls::INTEGER * CASE parameter
            WHEN 'risk_free' THEN share_elapsed(risk_free_start, window_end, quotes_until)
            WHEN 'market_premium' THEN share_elapsed(make_date(premium_first_year, 12, 1), window_end, premium_until)
            WHEN 'unlevered_beta' THEN share_elapsed(beta_start, beta_end, prices_until)
            ELSE share_elapsed(debenture_start, window_end, issues_until)
        END AS known_share
    FROM ahead INNER JOIN outlook_premises USING (trial, method)
), blended AS MATERIALIZED (
    SELECT
        trial, method, made_in, is_today, reference_year, parameter, known_share,
        coalesce(
            CASE WHEN is_today AND NOT own.provisional
                AND (own.origin = 'override' OR own.origin = 'computed' AND known_share = 1) THEN own.value END,
            CASE WHEN rolls THEN anchored_mean(
                known.value, known.observations, assumed * per_year * years * (1 - known_share),
                per_year * years * (1 - known_share)) END,
            assumed) AS value
    FROM shares LEFT JOIN known USING (trial, reference_year, parameter)
    LEFT JOIN parameters own USING (method, reference_year, parameter)
), chosen_inputs AS (
    SELECT
        method, { 'made_in': made_in, 'is_today': is_today, 'year': reference_year } AS reference_year, parameter, value
    FROM blended
)
SELECT trial, reference_year, parameter, value, known_share FROM blended
UNION ALL
SELECT
    concat_ws('|', method, reference_year.made_in, reference_year.is_today), reference_year.year, 'activity_premium',
    value, NULL
FROM rerun('activity_premium') SEMI JOIN outlook_origins USING (method)
