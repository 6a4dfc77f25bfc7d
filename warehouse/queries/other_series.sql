-- How many of a year's series are no candidates for a method's sample.
SELECT count(DISTINCT code) AS series
FROM debentures
ANTI JOIN (SELECT * FROM debenture_sample WHERE method = $method AND reference_year = $year) USING (code)
WHERE year(issue_date) = $year
