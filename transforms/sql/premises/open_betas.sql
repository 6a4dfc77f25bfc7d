-- For the back-test: the beta of each past February's open window, from the prices up to the end of January.
WITH
cuts AS (
    SELECT DISTINCT start AS scenario, 'cut' AS kind, '' AS member, make_date(made_in, 1, 31) AS date, made_in
    FROM outlook_starts
    WHERE NOT is_today
),
open_windows AS (
    SELECT cuts.scenario, 'unlevered_beta' AS parameter, years.* EXCLUDE (scenario) REPLACE (date AS beta_end)
    FROM cuts
    INNER JOIN reference_years years ON reference_year = made_in
)
SELECT scenario AS start, method, parameter, value, window_end
FROM run('scenario_betas', scenario_years := open_windows, scenario_changes := cuts)
WHERE isfinite(value)
