-- yearly_figures, and beside it the scenario `recomputed`, in which no year is settled.
WITH states AS (
    SELECT method, application_year, reference_year, is_last, max(state) AS state
    FROM application_years INNER JOIN (SELECT DISTINCT method, state FROM settled_figures) USING (method)
    WHERE state <= application_year
    GROUP BY ALL
), settled AS (
    SELECT
        'actual' AS scenario, method, application_year, reference_year, is_last, parameter, value, 'settled' AS origin,
        false AS provisional, settled_by, citation, sealed_in
    FROM states INNER JOIN settled_figures USING (method, state, reference_year) CROSS JOIN in_scenario
    WHERE NOT is_last AND NOT recompute
)
SELECT * FROM settled
UNION ALL
SELECT
    scenario, method, application_year, reference_year, is_last, parameter, value, origin, provisional, NULL, citation,
    NULL
FROM application_years INNER JOIN parameters USING (method, reference_year)
CROSS JOIN (VALUES ('actual'), ('recomputed')) both_ways (scenario)
ANTI JOIN settled USING (scenario, method, application_year, reference_year, parameter)
