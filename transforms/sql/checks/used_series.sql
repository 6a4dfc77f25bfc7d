-- The series examined for each debenture yield that a rate computes, one row per application year,
-- reference year and series. `slope` turns a change in the newest year's mean into one in the rate.
SELECT
    application_year, is_last, value AS mean_yield, observations,
    CASE WHEN is_last THEN newest_year_effect / step END AS slope, debenture_sample.*
FROM used INNER JOIN debenture_sample USING (method, reference_year)
LEFT JOIN sensitivities USING (method, application_year, parameter)
WHERE parameter = 'debenture_yield'
