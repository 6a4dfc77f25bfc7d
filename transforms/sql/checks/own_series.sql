-- The series of used_series that no earlier seal holds, one row per method, application year and series.
SELECT *
FROM used_series
WHERE sealed_in IS NULL
QUALIFY reference_year = max(reference_year) OVER (PARTITION BY method, application_year, code)
