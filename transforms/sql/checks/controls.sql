/* table controls: The data that gives a rate's newest year, tried on the years that are settled. One row per method, application year, reference year and parameter.
settled: The settled figure. For a debenture yield that no document states, the mean of the yields in ANEEL's list.
recomputed: The same figure from today's data.
difference: recomputed minus settled.
tolerance: Beyond this, something is wrong with the data. A beta's is wider where firms are missing.
passed: True where the difference is within the tolerance.
*/
WITH
-- Our own seal was made in the same way, so it is held closer than ANEEL's figures.
tolerances (parameter, from_aneel, from_seal) AS (
    VALUES
        ('risk_free', series_control_tolerance()::DOUBLE, 0.00001::DOUBLE),
        ('market_premium', series_control_tolerance(), 0.00001),
        ('unlevered_beta', beta_control_tolerance(), 0.002)
),
-- Only a parameter that the rate computes from data needs a control.
computed_parameters AS (
    SELECT method, application_year, parameter FROM measures_in_use WHERE is_last
),
-- The rate's settled years, and ANEEL's figure for its newest year if ANEEL has already decided that year.
targets AS (
    SELECT method, application_year, reference_year, parameter, value, settled_by, sealed_in
    FROM yearly_figures
    WHERE origin = 'settled'
    UNION ALL
    SELECT method, reference_year + 1, reference_year, parameter, value, settled_by, NULL
    FROM ledger_figures
    WHERE since = 0
),
-- `one_firm` is how far one missing firm could move the beta, if it stood as far out as any firm that is there.
samples AS (
    SELECT
        method, reference_year, 'unlevered_beta' AS parameter, firms, traded,
        (max(unlevered_beta) - min(unlevered_beta)) / firms AS one_firm
    FROM beta_coverage
    INNER JOIN beta_sample USING (method, reference_year)
    WHERE included
    GROUP BY method, reference_year, firms, traded
),
sealed_sizes AS (
    SELECT method, for_year AS reference_year, parameter, max(observations) AS sealed_firms FROM decisions GROUP BY ALL
),
-- No data is expected to give a figure that was sealed from an override.
sealed_overrides AS (
    SELECT * FROM ledger_figures WHERE is_override
)
SELECT
    method, application_year, reference_year, parameter, targets.value AS settled, ours.value AS recomputed,
    recomputed - settled AS difference,
    -- Against a seal, we allow for up to two firms more or fewer than it had. Against ANEEL, we allow half a firm's
    -- worth for each firm that we lack, up to one whole firm's worth.
    CASE settled_by
        WHEN 'seal' THEN from_seal + coalesce(one_firm * least(2, abs(sealed_firms - firms)), 0)
        ELSE from_aneel + coalesce(one_firm * least(1, (traded - firms) / 2), 0)
    END AS tolerance,
    abs(difference) <= tolerance AS passed
FROM computed_parameters
INNER JOIN tolerances USING (parameter)
INNER JOIN targets USING (method, application_year, parameter)
INNER JOIN parameters ours USING (method, reference_year, parameter)
INNER JOIN reference_years USING (method, reference_year)
LEFT JOIN samples USING (method, reference_year, parameter)
LEFT JOIN sealed_sizes USING (method, reference_year, parameter)
ANTI JOIN sealed_overrides USING (method, reference_year, parameter, sealed_in)
WHERE origin = 'computed' AND NOT provisional
    -- The anchor agrees with itself by construction.
    AND NOT (parameter = 'market_premium' AND reference_year = anchor_year)
UNION ALL
FROM debt_controls
ORDER BY ALL
