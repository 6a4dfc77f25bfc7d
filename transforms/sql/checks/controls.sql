/* table controls: The data that gives a rate's newest year, tried on the years that are settled. One row per method, application year, reference year and parameter.
settled: The settled figure.
recomputed: The same figure from today's data.
difference: recomputed minus settled.
tolerance: Beyond this, something is wrong with the data.
passed: True where the difference is within the tolerance.
*/
WITH tolerances (parameter, tolerance) AS (
    VALUES ('risk_free', 0.0001::DOUBLE), ('market_premium', 0.0001), ('unlevered_beta', 0.04)
), tried AS (
    SELECT method, application_year, parameter FROM used WHERE is_last
)
SELECT
    method, application_year, reference_year, parameter, fixed.value AS settled, ours.value AS recomputed,
    recomputed - settled AS difference, tolerance, abs(difference) <= tolerance AS passed
FROM tried INNER JOIN tolerances USING (parameter) INNER JOIN application_years USING (method, application_year)
INNER JOIN settled_parameters fixed USING (method, reference_year, parameter)
INNER JOIN parameters ours USING (method, reference_year, parameter)
INNER JOIN reference_years USING (method, reference_year)
WHERE origin = 'computed' AND NOT provisional AND since <= application_year
    -- The anchor agrees with itself by construction.
    AND NOT (parameter = 'market_premium' AND reference_year = anchor_year)
ORDER BY ALL
