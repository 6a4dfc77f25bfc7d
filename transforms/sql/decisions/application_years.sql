-- §3-4, §20. One row per application year and each reference year that it draws on.
WITH
-- The last reference year for which there is data, an override or a published figure.
horizon AS (
    SELECT greatest(
        (SELECT through_year FROM in_scenario),
        (SELECT year(max(date)) FROM ntnb_quotes),
        (SELECT year(max(date)) FROM prices),
        (SELECT max(as_reference_year(basis, year)) FROM set_values),
        (SELECT max(as_reference_year(basis, year)) FROM published)
    ) AS last_year
),
-- A rolling method has a rate for each year up to the one after the horizon.
applied AS (
    SELECT method, unnest(range(first_application_year, last_year + 2))::INTEGER AS application_year
    FROM in_methods
    CROSS JOIN horizon
    WHERE family = 'rolling'
),
newest_years AS (
    SELECT *, application_year - 1 AS reference_year FROM applied
),
-- How many reference years each rate averages.
spans AS (
    SELECT method, application_year, value::INTEGER AS averaged_years
    FROM run('ranked_decisions', viewpoints := newest_years)
    WHERE parameter = 'averaged_years' AND rank = 1
),
drawn AS (
    SELECT
        method, application_year,
        unnest(range(application_year - averaged_years, application_year))::INTEGER AS reference_year
    FROM spans
)
SELECT method, application_year, reference_year, reference_year = application_year - 1 AS is_last FROM drawn
UNION ALL
SELECT method, first_application_year, first_application_year, true FROM in_methods WHERE family = 'fixed'
