-- The figures whose rows are checked, with the columns of `used`. They are those that a rate computes, and also the
-- newest year's debenture yield and issuance cost where an override replaces them: their rows still enter the seal,
-- and later years use them.
WITH
overridden AS (
    SELECT method, application_year, reference_year, is_last, parameter
    FROM yearly_figures
    WHERE is_last AND origin = 'override' AND parameter IN ('debenture_yield', 'issuance_cost')
)
SELECT * FROM measures_in_use
UNION ALL
SELECT method, application_year, reference_year, is_last, parameter, value, observations, window_start, window_end
FROM overridden
INNER JOIN measures USING (method, reference_year, parameter)
