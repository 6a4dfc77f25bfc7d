-- Each rate against the regulator's components and against the year before, one row per pair and component.
WITH
settled AS (
    SELECT method, application_year, parameter, value
    FROM rate_components
    SEMI JOIN rates USING (method, application_year)
),
-- Each comparison sets a rate of ours against something else. rate_bridges describes each.
ours AS (
    SELECT unnest(['published', 'previous_year', 'in_force']) AS comparison, * FROM settled
    UNION ALL
    SELECT 'recomputed', method, application_year, parameter, value
    FROM components
    SEMI JOIN results USING (scenario, method, application_year)
    WHERE scenario = 'recomputed'
),
theirs AS (
    SELECT unnest(['published', 'recomputed']) AS comparison, method, year AS application_year, parameter, value
    FROM published
    INNER JOIN in_methods USING (method)
    WHERE basis = 'application' AND list_contains(components, parameter)
    UNION ALL
    SELECT 'previous_year', method, application_year + 1, parameter, value FROM settled
    UNION ALL
    SELECT 'in_force', method, application_year, parameter, value FROM previous_components
)
SELECT
    { 'method': method, 'application_year': application_year, 'comparison': comparison } AS pair, parameter,
    -- The tax rate is law, so a dispatch may leave it unprinted.
    coalesce(theirs.value, CASE WHEN parameter IN ('extra_premium', 'covariance') THEN 0 ELSE ours.value END) AS before,
    coalesce(ours.value, 0) AS after
FROM ours
FULL JOIN theirs USING (comparison, method, application_year, parameter)
WINDOW one_pair AS (PARTITION BY comparison, method, application_year)
QUALIFY count(ours.value) OVER one_pair > 0 AND count(theirs.value) OVER one_pair > 0
