-- The constants that change within today's outlook, one row per start, method, year to come and parameter. A constant
-- stays as it is at the start, until a dated rule or an override for a later year changes it.
WITH
years_to_come AS (
    SELECT * FROM outlook_windows WHERE is_today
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
-- A new recipe or US tax rate gives the premise's own window another beta. Each year to come is a scenario of it.
latest_windows AS (
    SELECT
        coming.reference_year AS scenario, coming.* REPLACE (
            taken_from AS reference_year,
            (coming.beta_start + to_years(taken_from - coming.reference_year))::DATE AS beta_start,
            least((coming.beta_end + to_years(taken_from - coming.reference_year))::DATE, prices_until) AS beta_end,
            coalesce(new_constant, latest.us_tax_rate) AS us_tax_rate)
    FROM years_to_come coming
    INNER JOIN (SELECT * FROM outlook_premises WHERE parameter = 'unlevered_beta') USING (start, method)
    INNER JOIN reference_years latest ON (latest.method, latest.reference_year) = (coming.method, taken_from)
    LEFT JOIN new_constants new_tax
        ON (new_tax.method, new_tax.reference_year, new_tax.parameter)
        = (coming.method, coming.reference_year, 'us_tax_rate')
    WHERE new_constant IS NOT NULL OR EXISTS (
        SELECT 1
        FROM in_rules
        WHERE in_rules.method = coming.method AND measure = 'unlevered_beta'
            AND from_year BETWEEN taken_from + 1 AND coming.reference_year)
),
weeks AS (
    SELECT * FROM run('beta_weeks', reference_years := latest_windows)
),
slopes AS (
    SELECT * FROM run('levered_betas', beta_weeks := weeks)
),
firms AS (
    SELECT * FROM run('beta_firms', reference_years := latest_windows)
),
ratios AS (
    SELECT * FROM run('firm_leverage', reference_years := latest_windows)
),
weighted AS (
    SELECT * FROM run(
        'firm_betas', reference_years := latest_windows, beta_weeks := weeks, levered_betas := slopes,
        beta_firms := firms, firm_leverage := ratios)
),
-- The new beta over the old, or NULL where the data does not give both.
beta_factors AS (
    SELECT
        start, method, scenario AS reference_year, 'unlevered_beta' AS parameter,
        revised.value / latest.value AS beta_factor, true AS is_revised
    FROM latest_windows
    LEFT JOIN run('unlevered_beta', firm_betas := weighted) revised USING (scenario, method, reference_year)
    LEFT JOIN (SELECT * EXCLUDE (scenario) FROM unlevered_beta) latest USING (method, reference_year)
)
SELECT * FROM new_constants
UNION ALL BY NAME
SELECT * FROM beta_factors
