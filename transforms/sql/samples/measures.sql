-- What the series give, one row per method, reference year and parameter. A gap may yet disqualify it.
WITH
rolling AS (
    SELECT * EXCLUDE (statistic, figures), 'risk_free' AS parameter FROM risk_free
    UNION ALL BY NAME SELECT *, 'unlevered_beta' AS parameter FROM unlevered_beta
    UNION ALL BY NAME SELECT *, 'market_premium' AS parameter FROM market_premium
    UNION ALL BY NAME SELECT * EXCLUDE (statistic, figures), 'debenture_yield' AS parameter FROM debenture_yield
    UNION ALL BY NAME SELECT *, 'issuance_cost' AS parameter FROM issuance_cost
)
SELECT
    method, reference_year, parameter, value, window_start, windows.window_end,
    coalesce(rolling.window_end, least(windows.window_end, known_until)) AS data_end,
    observations::INTEGER AS observations, NULL AS recipe
FROM rolling
INNER JOIN windows USING (method, reference_year, parameter)
INNER JOIN debenture_coverage USING (method, reference_year)
UNION ALL
SELECT
    method, reference_year, parameter, value, measured.window_start, measured.window_end, measured.window_end,
    observations::INTEGER, replace(statistic, '_', ' ') || ' of ' || series
FROM earlier_measures measured
LEFT JOIN fixed_windows USING (method, reference_year, parameter)
