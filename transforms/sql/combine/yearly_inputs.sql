-- What goes into the capital structure, one row per method, reference year and parameter.
WITH
-- An earlier method may state a parameter in parts, such as a premium and its add-on for size.
sums AS (
    SELECT
        method, reference_year, adds_to AS parameter,
        sum(chosen_inputs.value ORDER BY chosen_inputs.parameter) AS value,
        inherited(list(origin)) AS origin, false AS provisional
    FROM chosen_inputs
    INNER JOIN rules_in_force USING (method, reference_year, parameter)
    WHERE adds_to IS NOT NULL
    GROUP BY method, reference_year, adds_to
),
-- The activity premium takes its origin from the two segments' debenture yields.
premiums AS (
    SELECT
        method, reference_year, 'activity_premium' AS parameter, premium.value, inherited(list(origin)) AS origin,
        bool_or(provisional) AS provisional
    FROM activity_premium premium
    INNER JOIN in_methods USING (method)
    INNER JOIN (
        SELECT method AS yield_of, reference_year, origin, provisional
        FROM chosen_inputs
        WHERE parameter = 'debenture_yield'
    ) USING (reference_year)
    WHERE yield_of IN (method, based_on)
    GROUP BY method, reference_year, premium.value
),
-- An override prevails over those two kinds of figure.
derived AS (
    SELECT figures.*, derivation(citation, origin, provisional) AS citation
    FROM (SELECT * FROM sums UNION ALL SELECT * FROM premiums) figures INNER JOIN in_citations USING (method, parameter)
    ANTI JOIN (SELECT * FROM chosen_inputs WHERE origin = 'override') USING (method, reference_year, parameter)
),
offered AS (
    SELECT * FROM chosen_inputs ANTI JOIN derived USING (method, reference_year, parameter)
    UNION ALL BY NAME
    SELECT * FROM derived
),
-- Where every input is the regulator's, its own share and beta are kept in preference to solved ones.
solvable AS (
    SELECT method, reference_year
    FROM offered
    INNER JOIN in_methods USING (method)
    WHERE parameter NOT IN ('beta', 'us_tax_rate', 'premium_anchor')
    GROUP BY method, reference_year, family
    HAVING family = 'fixed' OR (
        bool_or(origin IN ('override', 'computed'))
        AND list_has_all(
            list(parameter), ['risk_free', 'unlevered_beta', 'market_premium', 'debenture_yield', 'issuance_cost']))
)
SELECT
    'actual' AS scenario, method, reference_year, parameter, value, origin, provisional, window_start, window_end,
    observations, citation
FROM offered
WHERE NOT (origin = 'published' AND parameter IN ('debt_share', 'beta')
    AND (method, reference_year) IN (SELECT (method, reference_year) FROM solvable))
