-- The earlier reference years of each rate that nothing settles, and that are therefore computed again. One row per
-- method, application year and reference year.
WITH
shipped AS (
    SELECT max(year) AS last_shipped_year FROM in_published WHERE basis = 'reference'
)
SELECT DISTINCT
    method, application_year, reference_year,
    -- Its dispatch was due in the February after it, which has passed once a later year's data is whole. The years
    -- that ship with the program were decided by ANEEL, and need no dispatch of ours.
    coalesce(status = 'computed' AND reference_year > coalesce(last_shipped_year, 0), false) AS was_due
FROM own_figures
INNER JOIN in_methods USING (method)
LEFT JOIN rates USING (method, application_year)
CROSS JOIN shipped
CROSS JOIN in_scenario
WHERE NOT is_last AND NOT recompute AND list_contains(settles, parameter)
    AND parameter IN ('risk_free', 'market_premium', 'unlevered_beta', 'debenture_yield')
