-- The windows to measure again, one row per scenario, method, reference year and parameter: those that
-- the rate computes, and whose rows the scenario changes. What the segments share is measured once, unless
-- one of them has a recipe of its own.
WITH
-- The measures that each scenario changes. `as_of` is the last day of data that it knows, if it cuts the data short.
touched AS (
    SELECT
        scenario, application_year, min(date) FILTER (kind = 'cut') AS as_of,
        -- These two constants are inside a measure.
        CASE parameter
            WHEN 'us_tax_rate' THEN 'unlevered_beta'
            WHEN 'premium_anchor' THEN 'market_premium'
            ELSE parameter
        END AS measure,
        min(reference_year) AS set_year, min(value) FILTER (kind = 'value') AS constant
    FROM scenario_changes
    WHERE kind NOT IN ('value', 'component') OR parameter IN ('us_tax_rate', 'premium_anchor')
    GROUP BY ALL
),
computed AS (
    SELECT DISTINCT
        application_year, reference_year, parameter AS measure,
        CASE WHEN list_contains(shares, parameter) AND application_year < parted_in THEN based_on ELSE method END
            AS method
    FROM checked_figures
    INNER JOIN in_methods USING (method)
    CROSS JOIN parting
)
SELECT
    touched.scenario, measure AS parameter, as_of, application_year < parted_in AS is_shared,
    years.* EXCLUDE (scenario) REPLACE (
        least(year_end, as_of) AS year_end, least(beta_end, as_of) AS beta_end,
        coalesce(constant, us_tax_rate) AS us_tax_rate, coalesce(constant, anchor) AS anchor)
FROM touched
INNER JOIN computed USING (application_year, measure)
INNER JOIN reference_years years USING (method, reference_year)
CROSS JOIN parting
WHERE coalesce(as_of <= year_end, true) AND coalesce(set_year = reference_year, true)
