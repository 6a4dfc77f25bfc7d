-- Each override: that it is there, whether it reaches a rate, and whether it is a likely slip of the decimal mark.
WITH applied AS (
    SELECT set_values.*, application_year, reference_year, is_last
    FROM set_values INNER JOIN application_years USING (method)
    WHERE CASE basis WHEN 'reference' THEN reference_year = year ELSE is_last AND application_year = year END
        -- One that an earlier seal took is that seal's business.
        AND (method, year, parameter, value, true) NOT IN (
            SELECT (sealed.method, sealed.reference_year, sealed.parameter, sealed.value,
                sealed.application_year < application_years.application_year)
            FROM sealed_figures sealed WHERE origin = 'override')
), usual AS (
    SELECT method, parameter, min(value) AS lowest, max(value) AS highest
    FROM (SELECT method, parameter, value FROM published_by_reference_year UNION ALL SELECT method, parameter, value
        FROM in_rules)
    GROUP BY ALL
), settled_betas AS (
    SELECT method, application_year, reference_year FROM yearly_figures INNER JOIN in_methods USING (method)
    WHERE parameter = 'beta' AND origin = 'settled' AND (based_on IS NULL OR sealed_in IS NOT NULL)
)
SELECT method, application_year, 'override' AS text, parameter, json_object('year', year, 'reason', reason) AS details
FROM applied
UNION ALL
SELECT
    method, application_year, 'odd_override', parameter,
    json_object('year', year, 'value', value, 'lowest', lowest, 'highest', highest)
FROM applied INNER JOIN usual USING (method, parameter)
WHERE snapshot_id IS NOT NULL AND lowest > 0 AND value NOT BETWEEN lowest / 3 AND highest * 3
UNION ALL
SELECT method, application_year, 'override_idle', applied.parameter,
    json_object('year', year, 'component', part.parameter)
FROM applied INNER JOIN rate_components part USING (method, application_year)
WHERE basis = 'reference' AND first_reference_year IS NULL
    AND part.parameter IN (applied.parameter, CASE WHEN applied.parameter IN ('unlevered_beta', 'debt_share')
        THEN 'beta' END)
UNION ALL
SELECT method, application_year, 'override_settled', parameter, json_object('year', year)
FROM applied SEMI JOIN settled_betas USING (method, application_year, reference_year)
WHERE parameter NOT IN ('risk_free', 'beta', 'market_premium')
UNION ALL BY NAME
SELECT 'override_unused' AS text, parameter, json_object('year', year, 'of', method) AS details,
    [method] AS read_by
FROM overrides INNER JOIN in_methods USING (method)
WHERE family = 'rolling' AND year + (basis = 'reference')::INTEGER > 1 + (SELECT max(application_year) FROM rates)
