-- Each override, corrected to the figure that it replaces; and an override that is far from all that its parameter has
-- been. Overrides that differ only in their year are one finding.
WITH
-- Each overridden debt share or beta, as the other figures of its year would give it.
without_override AS (
    SELECT
        { 'year': application_year, 'parameter': applied.parameter } AS scenario, method, reference_year,
        figures.parameter, figures.value
    FROM applied_overrides applied
    INNER JOIN figures_of_rates figures USING (method, application_year, reference_year)
    WHERE basis = 'reference' AND applied.parameter IN ('debt_share', 'beta') AND figures.scenario = 'actual'
        AND figures.parameter <> applied.parameter
),
-- What could stand in a figure's place. A settled or solved figure is for the one application year `only_in`.
offers AS (
    SELECT
        method, 'reference' AS basis, reference_year AS year, parameter, value, 'settled' AS source, rank,
        application_year AS only_in
    FROM ranked_figures
    WHERE authority <> 'override'
    UNION ALL BY NAME
    SELECT method, 'reference' AS basis, reference_year AS year, parameter, value, 'own' AS source
    FROM offered_inputs
    WHERE rank = 2 AND parameter NOT IN ('beta', 'debt_share')
    UNION ALL BY NAME
    SELECT method, 'reference' AS basis, reference_year AS year, 'activity_premium' AS parameter, value, 'own' AS source
    FROM activity_premium
    UNION ALL BY NAME
    SELECT
        method, 'reference' AS basis, reference_year AS year, scenario.parameter, scenario.year AS only_in,
        CASE scenario.parameter WHEN 'beta' THEN beta ELSE debt_share END AS value, 'solved' AS source
    FROM run('capital_structure', yearly_inputs := without_override)
    UNION ALL BY NAME
    SELECT method, 'application' AS basis, application_year AS year, parameter, value, 'own' AS source
    FROM application
    WHERE scenario = 'actual'
    UNION ALL BY NAME
    SELECT method, basis, year, parameter, value, 'published' AS source FROM published WHERE basis = 'application'
),
replaced AS (
    SELECT applied.*, offers.value AS replaces, source
    FROM applied_overrides applied
    LEFT JOIN offers
        ON (offers.method, offers.basis, offers.year, offers.parameter)
        = (applied.method, applied.basis, applied.year, applied.parameter)
        AND offers.value IS NOT NULL AND coalesce(only_in = application_year, true)
        -- The ledger has no say in a rate's newest year.
        AND (source <> 'settled' OR NOT is_last)
    QUALIFY row_number() OVER (
        PARTITION BY applied.method, application_year, applied.basis, applied.year, applied.parameter
        ORDER BY list_position(['settled', 'own', 'solved', 'published'], source), rank) = 1
),
history AS (
    SELECT method, parameter, value FROM offers WHERE basis = 'reference'
    UNION ALL
    SELECT method, parameter, value FROM offered_inputs WHERE origin <> 'override'
    UNION ALL
    SELECT method, parameter, value FROM parameters WHERE origin <> 'override' AND parameter IN ('beta', 'debt_share')
        AND (method, reference_year) NOT IN (SELECT (method, year) FROM set_values)
    UNION ALL
    SELECT method, parameter, value FROM in_rules
),
-- A fifth of the parameter's size beyond its history lets a real change through, and stops a slip of unit or name.
usual AS (
    SELECT method, parameter, min(value) AS lowest, max(value) AS highest, 0.2 * max(abs(value)) AS margin
    FROM history
    GROUP BY ALL
),
found AS (
    SELECT
        *, 'override' AS text, json_object('value', value, 'reason', reason, 'for', given_for) AS details,
        json_object('name', year, 'replaces', replaces) AS item
    FROM replaced
    UNION ALL
    SELECT
        replaced.*, 'odd_override',
        json_object('name', year, 'value', value, 'replaces', replaces, 'lowest', lowest, 'highest', highest), NULL
    FROM replaced
    INNER JOIN usual USING (method, parameter)
    WHERE snapshot_id IS NOT NULL AND value NOT BETWEEN lowest - margin AND highest + margin
    UNION ALL
    -- An override from before a revision would quietly keep the old constant.
    SELECT
        replaced.*, 'against_revision',
        json_object('name', year, 'value', replaced.value, 'replaces', replaces, 'citation', citation), NULL
    FROM replaced
    INNER JOIN in_rules USING (method, parameter)
    WHERE first_application_year = application_year AND as_reference_year(basis, year) >= from_year
        AND differ(replaced.value, in_rules.value)
)
SELECT
    method, application_year, text, parameter, details, item,
    CASE WHEN replaces IS NULL THEN NULL WHEN basis = 'reference' THEN 'value' ELSE 'component' END AS kind,
    CASE basis WHEN 'reference' THEN year END AS reference_year, replaces AS value
FROM found
