-- Each override, mended to the figure that it replaces; and one far from all that its parameter has been.
WITH unsolved_inputs AS (
    SELECT * FROM yearly_inputs WHERE parameter NOT IN ('beta', 'debt_share')
), replaced AS (
    SELECT method, 'reference' AS basis, reference_year AS year, parameter, value, rank AS place, since
    FROM ledger_figures
    UNION ALL
    SELECT method, 'reference', reference_year, parameter, value, 100, 0
    FROM offered_inputs WHERE rank = 2 AND parameter NOT IN ('beta', 'debt_share')
    UNION ALL
    SELECT method, 'reference', reference_year, 'activity_premium', value, 100, 0 FROM activity_premium
    UNION ALL
    SELECT method, 'reference', reference_year, unnest(['debt_share', 'beta']), unnest([debt_share, beta]), 100, 0
    FROM run('capital_structure', yearly_inputs := unsolved_inputs)
    UNION ALL
    SELECT method, 'application', application_year, parameter, value, 100, 0 FROM application WHERE scenario = 'actual'
    UNION ALL
    SELECT method, basis, year, parameter, value, 101, 0 FROM published WHERE basis = 'application'
), priced AS (
    -- The ledger has no say in a rate's newest year.
    SELECT
        applied.*, arg_min(replaced.value, place) FILTER (
            since <= application_year AND (place >= 100 OR NOT is_last)) AS replaces
    FROM applied_overrides applied LEFT JOIN replaced USING (method, basis, year, parameter)
    GROUP BY ALL
), usual AS (
    SELECT method, parameter, min(value) AS lowest, max(value) AS highest, 0.2 * max(abs(value)) AS margin
    FROM (
        SELECT method, parameter, value FROM replaced WHERE basis = 'reference'
        UNION ALL SELECT method, parameter, value FROM offered_inputs WHERE origin <> 'override'
        UNION ALL SELECT method, parameter, value FROM in_rules)
    GROUP BY ALL
), found AS (
    SELECT *, 'override' AS text, NULL AS lowest, NULL AS highest FROM priced
    UNION ALL
    SELECT priced.*, 'odd_override', lowest, highest
    FROM priced INNER JOIN usual USING (method, parameter)
    WHERE snapshot_id IS NOT NULL AND value NOT BETWEEN lowest - margin AND highest + margin
)
SELECT
    method, application_year, text, parameter,
    json_object(
        'name', year, 'value', value, 'replaces', replaces, 'reason', reason, 'lowest', lowest, 'highest',
        highest) AS details,
    CASE WHEN replaces IS NULL THEN NULL WHEN basis = 'reference' THEN 'value' ELSE 'component' END AS kind,
    CASE basis WHEN 'reference' THEN year END AS reference_year, replaces AS value
FROM found
