-- The windows to measure again, one row per scenario, method, reference year and parameter: those that
-- the rate computes, and whose rows the scenario changes. What the segments share is measured once.
WITH touched AS (
    SELECT scenario, application_year, parameter, min(date) FILTER (kind = 'cut') AS as_of
    FROM scenario_changes WHERE kind <> 'value' GROUP BY ALL
), computed AS (
    SELECT DISTINCT
        application_year, reference_year, parameter,
        CASE WHEN list_contains(shares, parameter) THEN based_on ELSE method END AS method
    FROM used INNER JOIN in_methods USING (method)
)
SELECT
    touched.scenario, parameter, as_of,
    years.* EXCLUDE (scenario) REPLACE (least(year_end, as_of) AS year_end, least(beta_end, as_of) AS beta_end)
FROM touched INNER JOIN computed USING (application_year, parameter)
INNER JOIN reference_years years USING (method, reference_year)
WHERE coalesce(as_of <= year_end, true)
