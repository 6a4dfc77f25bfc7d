-- The days of daily series that a rate computes from, one row per application year, reference year and parameter.
SELECT
    method, application_year, parameter,
    CASE parameter WHEN 'risk_free' THEN window_start ELSE premium_data_start END AS first_day,
    CASE parameter WHEN 'risk_free' THEN year_end ELSE premium_data_end END AS last_day
FROM measures_in_use
INNER JOIN reference_years USING (method, reference_year)
WHERE parameter IN ('risk_free', 'market_premium')
