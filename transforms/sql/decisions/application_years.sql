-- §3-4, §20. One row per application year and each reference year that it draws on.
WITH
-- The last reference year for which there is data, an override, a revision or a published figure.
horizon AS (
    SELECT greatest(
        (SELECT through_year FROM in_scenario),
        (SELECT year(max(date)) FROM ntnb_quotes),
        (SELECT year(max(date)) FROM prices),
        (SELECT max(as_reference_year(basis, year)) FROM set_values),
        (SELECT max(first_application_year) - 1 FROM in_rules),
        (SELECT max(as_reference_year(basis, year)) FROM published)
    ) AS last_year
),
-- A rolling method has a rate for each year up to the one after the horizon.
drawn AS (
    SELECT
        method, application_year,
        unnest(range(application_year - greatest(averaged_years, debt_averaged_years), application_year))::INTEGER
            AS reference_year
    FROM application_rules
    SEMI JOIN (SELECT * FROM in_methods WHERE family = 'rolling') USING (method)
    INNER JOIN horizon ON application_year <= last_year + 1
)
SELECT method, application_year, reference_year, reference_year = application_year - 1 AS is_last FROM drawn
UNION ALL
SELECT method, first_application_year, first_application_year, true FROM in_methods WHERE family = 'fixed'
