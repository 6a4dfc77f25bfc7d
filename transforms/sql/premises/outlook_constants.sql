-- The constants that change within today's outlook, one row per start, method, year to come and parameter. A constant
-- stays as it is at the start, until a dated rule or an override for a later year changes it.
WITH
years_to_come AS (
    SELECT *, made_in + unnest(range(years))::INTEGER AS reference_year FROM outlook_starts WHERE is_today
),
-- The outlook expects each year to be sealed as it stands, so an override of a constant goes on holding.
as_if_sealed AS (
    SELECT * REPLACE (forever() AS until_year)
    FROM decisions
    WHERE kind = 'constant' AND authority IN ('regulation', 'override')
),
next_rates AS (
    SELECT method, reference_year + 1 AS application_year, reference_year FROM years_to_come
),
new_constants AS (
    SELECT start, method, reference_year, parameter, value AS new_constant
    FROM years_to_come
    INNER JOIN run('ranked_decisions', viewpoints := next_rates, decisions := as_if_sealed)
        USING (method, reference_year)
    WHERE rank = 1 AND for_year >= made_in
),
-- A new US tax rate unlevers the same firms to another beta. `beta_factor` is the new beta over the old.
beta_factors AS (
    SELECT
        start, method, new_constants.reference_year, 'unlevered_beta' AS parameter,
        sum(weight * unlever(levered_beta, mean_leverage, new_constant) ORDER BY ticker)
        / sum(weight * unlevered_beta ORDER BY ticker) AS beta_factor
    FROM new_constants
    INNER JOIN outlook_premises premise USING (start, method)
    INNER JOIN (SELECT *, reference_year AS taken_from FROM beta_sample) USING (method, taken_from)
    WHERE new_constants.parameter = 'us_tax_rate' AND premise.parameter = 'unlevered_beta' AND included
    GROUP BY ALL
)
SELECT * FROM new_constants
UNION ALL BY NAME
SELECT * FROM beta_factors
