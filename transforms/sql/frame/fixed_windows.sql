-- The windows of the earlier determinations, one row per method and parameter.
SELECT
    method, first_application_year AS reference_year, parameter, series, statistic,
    year_start(first_year) AS window_start, year_end(last_year) AS window_end
FROM in_windows
INNER JOIN in_methods USING (method)
