-- The figures of our own that each rate draws on, one row per application year, reference year and parameter.
SELECT method, application_year, reference_year, is_last, parameter, value, observations, window_start, window_end
FROM parameters
INNER JOIN (SELECT method, application_year, reference_year, is_last, parameter FROM yearly_figures
    WHERE origin = 'computed')
    USING (method, reference_year, parameter)
