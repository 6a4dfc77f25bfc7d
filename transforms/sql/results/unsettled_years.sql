-- The earlier reference years of each rate that nothing settles, and that are therefore computed again. One row per
-- method, application year and reference year.
SELECT DISTINCT
    method, application_year, reference_year,
    -- Its dispatch was due in the February after it, which has passed once a later year's data is whole. The years
    -- that ship with the program were decided by ANEEL, and need no dispatch of ours.
    coalesce(status = 'computed' AND reference_year > last_decided_year, false) AS was_due
FROM measures_in_use
INNER JOIN in_methods USING (method)
LEFT JOIN rates USING (method, application_year)
CROSS JOIN in_scenario
ANTI JOIN (SELECT method, restated_in AS application_year FROM in_restatements) USING (method, application_year)
WHERE NOT is_last AND reference_year <= settled_until AND list_contains(settles, parameter)
    AND parameter IN ('risk_free', 'market_premium', 'unlevered_beta', 'debenture_yield')
