-- The year that is next to be fixed, with each segment's rate for it: one row.
SELECT
    year AS open_year, max(rate) FILTER (segment = 'transmission') AS transmission,
    max(rate) FILTER (segment = 'distribution') AS distribution
FROM (SELECT min(application_year) AS year FROM open_year)
LEFT JOIN rates ON application_year = year
LEFT JOIN segment_names USING (method)
GROUP BY year
