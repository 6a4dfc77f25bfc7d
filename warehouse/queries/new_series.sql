-- The debentures issued in a reference year, in or out.
SELECT *
FROM debenture_sample
WHERE method = $method AND reference_year = $year AND issue_year = $year
ORDER BY included DESC, issue_date, code
