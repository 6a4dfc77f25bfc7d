-- The rows of yearly_figures, twice: as the scenario `actual`, and as `recomputed`, in which no year is settled.
WITH
settled AS (
    SELECT
        'actual' AS scenario, method, application_year, reference_year, is_last, parameter, value, 'settled' AS origin,
        false AS provisional, settled_by, citation, sealed_in, is_solved
    FROM application_years
    INNER JOIN settled_and_solved USING (method, application_year, reference_year)
    CROSS JOIN in_scenario
    WHERE NOT is_last AND reference_year <= settled_until
),
-- A sealed year keeps the constant that it was sealed with, though its override has left the table.
sealed_constants AS (
    SELECT
        'actual' AS scenario, method, application_year, reference_year, parameter, 'given' AS origin,
        value AS sealed_value, citation AS seal
    FROM ranked_decisions
    CROSS JOIN in_scenario
    WHERE rank = 1 AND kind = 'constant' AND is_override AND reference_year <= settled_until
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
    LEFT JOIN sealed_constants USING (scenario, method, application_year, reference_year, parameter, origin)
)
SELECT * FROM settled
UNION ALL BY NAME
SELECT * FROM own
