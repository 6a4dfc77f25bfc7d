-- The constants that change within today's outlook, one row per start, method, year to come and parameter. A constant
-- stays as it is at the start, until a dated rule or an override for a later year changes it.
WITH
years_to_come AS (
    SELECT *, made_in + unnest(range(years))::INTEGER AS reference_year FROM outlook_starts WHERE is_today
),
-- In the same year, an override outranks a rule.
dated_values AS (
    SELECT method, parameter, from_year, value, 1 AS rank FROM in_rules
    UNION ALL
    SELECT method, parameter, year, value, 2
    FROM set_values
    SEMI JOIN in_rules USING (method, parameter)
    WHERE basis = 'reference'
),
new_constants AS (
    SELECT start, method, reference_year, parameter, arg_max(value, (from_year, rank)) AS new_constant
    FROM years_to_come
    INNER JOIN dated_values USING (method)
    WHERE from_year BETWEEN made_in AND reference_year
    GROUP BY ALL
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
