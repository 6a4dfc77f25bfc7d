-- What holds of the method itself, whatever the year.
SELECT DISTINCT method, application_year, 'anchored_premium' AS text, json_object('year', anchor_year) AS details
FROM measures_in_use
INNER JOIN reference_years USING (method, reference_year)
WHERE parameter = 'market_premium' AND anchor_months > 0
UNION ALL BY NAME
SELECT method, application_year, 'reconstructed' AS text FROM rates WHERE caveat IS NOT NULL
UNION ALL BY NAME
SELECT
    method, application_year, 'assumed_rule' AS text, parameter,
    -- A justification of the assumed value lapses once an earlier year has been given another.
    json_object('value', figures.value, 'year', reference_year, 'replaced', coalesce((
        SELECT ' after ' || arg_max(earlier.value, earlier.year)
        FROM set_values earlier
        WHERE (earlier.method, earlier.parameter) = (figures.method, figures.parameter)
            AND earlier.year < figures.reference_year AND differ(earlier.value, figures.value)), '')) AS details
FROM yearly_figures figures
INNER JOIN rules_in_force USING (method, reference_year, parameter)
SEMI JOIN rates USING (method, application_year)
WHERE assumed AND is_last AND origin <> 'override'
    -- Confirming the assumed value confirms it for the earlier years too.
    AND NOT EXISTS (
        SELECT 1
        FROM rules_in_force later
        WHERE (later.method, later.parameter) = (figures.method, figures.parameter) AND later.source IS NOT NULL
            AND later.reference_year > figures.reference_year AND NOT differ(later.value, figures.value))
UNION ALL BY NAME
SELECT method, application_year, 'from_list' AS text,
    json_object('year', least(last_listed_year, reference_year)) AS details
FROM measures_in_use
INNER JOIN listed_years USING (method)
WHERE is_last AND parameter = 'debenture_yield'
UNION ALL BY NAME
SELECT method, application_year, 'assumed_earlier' AS text, parameter, json_object('name', reference_year) AS item
FROM yearly_figures earlier
SEMI JOIN (SELECT * FROM rules_in_force WHERE assumed) USING (method, reference_year, parameter)
INNER JOIN (
    SELECT method, application_year, parameter, value AS confirmed
    FROM yearly_figures
    WHERE is_last AND origin = 'override'
) USING (method, application_year, parameter)
WHERE origin = 'given' AND abs(value - confirmed) > 1e-9
    AND (method, application_year, reference_year) NOT IN (
        SELECT (method, application_year, reference_year) FROM yearly_figures WHERE parameter = 'beta'
            AND sealed_in > 0)
UNION ALL BY NAME
SELECT method, application_year, 'no_control' AS text, json_object('name', parameter) AS item
FROM measures_in_use
INNER JOIN in_methods USING (method)
ANTI JOIN controls USING (method, application_year, parameter)
WHERE is_last AND len(settles) > 0 AND parameter IN ('risk_free', 'market_premium', 'unlevered_beta')
