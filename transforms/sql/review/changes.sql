-- Each rate against the regulator's components, and against the year before.
CREATE TEMP TABLE changes AS
WITH ours AS (
    FROM rate_components SEMI JOIN rates USING (method, application_year)
), theirs AS (
    SELECT 'published' AS comparison, method, year AS application_year, parameter, value
    FROM published WHERE basis = 'application'
    UNION ALL
    SELECT 'previous_year', method, application_year + 1, parameter, value FROM ours
)
SELECT
    {method: method, application_year: application_year, comparison: comparison} AS pair, parameter,
    -- The tax rate is law, so a dispatch may leave it unprinted.
    coalesce(theirs.value, ours.value) AS before, ours.value AS after
FROM ours
JOIN (SELECT DISTINCT comparison, method, application_year FROM theirs) USING (method, application_year)
LEFT JOIN theirs USING (comparison, method, application_year, parameter);
