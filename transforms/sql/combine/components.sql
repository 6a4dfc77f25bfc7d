-- rate_components, for each scenario of figures_of_rates.
WITH
-- The actual rate uses the settled years. The recomputed rate uses our own figures for every year.
both_ways (scenario) AS (
    VALUES ('actual'), ('recomputed')
),
wanted AS (
    SELECT scenario, method, application_year, reference_year, is_last, unnest(components) AS parameter
    FROM application_years
    INNER JOIN in_methods USING (method)
    CROSS JOIN both_ways
),
-- A component that comes from its reference years takes the weakest of their origins.
provenance AS (
    SELECT
        scenario, method, application_year, parameter,
        CASE
            WHEN bool_or(origin = 'published') THEN 'published'
            WHEN bool_or(origin = 'override') THEN 'override'
            WHEN bool_or(origin = 'settled') THEN 'partly_settled'
            ELSE min(origin)
        END AS origin,
        bool_or(provisional) AS provisional,
        CASE WHEN bool_or(provisional) THEN 'provisional' ELSE 'years' END AS offer,
        min(reference_year) AS first_reference_year, max(reference_year) AS last_reference_year,
        CASE WHEN count(*) = 1 THEN min(citation) END AS citation,
        list_sort(list(reference_year) FILTER (origin = 'settled')) AS settled_years,
        list_sort(list(DISTINCT citation) FILTER (origin = 'settled')) AS settled_by
    FROM wanted
    INNER JOIN application_rules USING (method, application_year)
    LEFT JOIN figures_of_rates USING (scenario, method, application_year, reference_year, is_last, parameter)
    WHERE application_year - reference_year <= years_in_mean(parameter, averaged_years, debt_averaged_years)
    GROUP BY scenario, method, application_year, parameter
    -- Every year must have its figure, and only the newest may be provisional.
    HAVING count(value) = count(*) AND NOT bool_or(provisional AND NOT is_last)
),
-- A component may come from its reference years, from an override, or from the regulator's figure for the year.
offers AS (
    SELECT * FROM application INNER JOIN provenance USING (scenario, method, application_year, parameter)
    UNION ALL BY NAME
    SELECT
        scenario, method, year AS application_year, parameter, value, 'override' AS origin, 'override' AS offer,
        'Override: ' || reason AS citation
    FROM set_values
    CROSS JOIN both_ways
    WHERE basis = 'application'
    UNION ALL BY NAME
    SELECT
        scenario, method, year AS application_year, parameter, value, 'published' AS origin, 'published' AS offer,
        source AS citation
    FROM published
    INNER JOIN in_methods USING (method)
    CROSS JOIN both_ways
    WHERE basis = 'application' AND list_contains(components, parameter)
        AND (method, year) NOT IN (SELECT (method, application_year) FROM application_rules WHERE is_revised)
    UNION ALL BY NAME
    -- What a revision adds to the cost of equity. The covariance holds only while neither of its parts is set as a whole.
    SELECT
        application.*, 'years' AS offer, CASE parameter WHEN 'covariance' THEN 'computed' ELSE 'given' END AS origin,
        application_year - averaged_years AS first_reference_year, application_year - 1 AS last_reference_year
    FROM application
    INNER JOIN application_rules USING (method, application_year)
    WHERE parameter = 'extra_premium' OR parameter = 'covariance' AND (method, application_year) NOT IN (
        SELECT (method, year) FROM set_values WHERE basis = 'application' AND parameter IN ('beta', 'market_premium'))
)
SELECT
    scenario, method, application_year, parameter, value, origin, coalesce(provisional, false) AS provisional,
    first_reference_year, last_reference_year, coalesce(citation, derivation(step, origin, provisional)) AS citation,
    settled_years, settled_by
FROM offers
INNER JOIN (SELECT method, citation AS step FROM in_citations WHERE parameter = 'application') USING (method)
QUALIFY row_number() OVER (PARTITION BY scenario, method, application_year, parameter ORDER BY precedence(offer)) = 1
