-- The debenture yields' rows of the table controls. Once a seal holds the window's earlier debentures, the checks
-- against the ledger take their place.
WITH
years AS (
    SELECT method, application_year, years.reference_year, parameter, list_end IS NOT NULL AS has_list
    FROM checked_figures newest
    INNER JOIN debenture_coverage USING (method, reference_year)
    INNER JOIN application_years years USING (method, application_year)
    WHERE newest.is_last AND parameter = 'debenture_yield' AND sealed_end IS NULL
),
-- With ANEEL's list, its rows as we convert them. Without it, our own sample from the register.
ours AS (
    SELECT method, reference_year, value, true AS has_list FROM listed_yields
    UNION ALL
    SELECT method, reference_year, value, false
    FROM measures
    ANTI JOIN (SELECT * FROM gaps WHERE kind <> 'no_list') USING (method, reference_year, parameter)
    WHERE parameter = 'debenture_yield' AND isfinite(value)
)
SELECT
    method, application_year, reference_year, parameter,
    -- Where no figure is settled, the yields that the rows themselves state stand in for one.
    coalesce(printed.value, own_yields.mean) AS settled, ours.value AS recomputed, recomputed - settled AS difference,
    debt_control_tolerance() AS tolerance, abs(difference) <= tolerance AS passed
FROM years
INNER JOIN in_methods USING (method)
INNER JOIN ours USING (method, reference_year, has_list)
LEFT JOIN published_by_reference_year printed USING (method, reference_year, parameter)
LEFT JOIN listed_means own_yields USING (segment, reference_year, parameter)
WHERE settled IS NOT NULL
