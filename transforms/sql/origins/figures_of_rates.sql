-- The rows of yearly_figures, twice: as the scenario `actual`, and as `recomputed`, in which no year is settled.
WITH
-- Each application year sees the ledger as the last seal before it left it.
states AS (
    SELECT method, application_year, reference_year, is_last, max(state) AS state
    FROM application_years
    INNER JOIN (SELECT DISTINCT method, state FROM settled_figures) USING (method)
    WHERE state <= application_year
    GROUP BY ALL
),
settled AS (
    SELECT
        'actual' AS scenario, method, application_year, reference_year, is_last, parameter, value, 'settled' AS origin,
        false AS provisional, settled_by, citation, sealed_in, is_solved
    FROM states
    INNER JOIN settled_figures USING (method, state, reference_year)
    CROSS JOIN in_scenario
    WHERE NOT is_last AND NOT recompute
),
-- A sealed year keeps the constant that it was sealed with, though its override has left the table.
sealed_constants AS (
    SELECT
        'actual' AS scenario, method, reference_year, parameter, 'given' AS origin, false AS is_last,
        value AS sealed_value, seal_label(method, application_year, revision) AS seal
    FROM sealed_figures
    SEMI JOIN seals_in_force USING (method, application_year)
    CROSS JOIN in_scenario
    WHERE carries IS NOT NULL AND sealed_figures.origin = 'override' AND NOT recompute
),
own AS (
    SELECT
        scenario, method, application_year, reference_year, is_last, parameter, coalesce(sealed_value, value) AS value,
        origin, provisional, coalesce(seal, citation) AS citation,
        parameter IN ('debt_share', 'beta') AND origin <> 'override' AS is_solved
    FROM application_years
    INNER JOIN parameters USING (method, reference_year)
    CROSS JOIN (VALUES ('actual'), ('recomputed')) both_ways (scenario)
    ANTI JOIN settled USING (scenario, method, application_year, reference_year, parameter)
    LEFT JOIN sealed_constants USING (scenario, method, reference_year, parameter, origin, is_last)
)
SELECT * FROM settled
UNION ALL BY NAME
SELECT * FROM own
