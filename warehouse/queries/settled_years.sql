-- The reference years that each document settles for a rate.
SELECT citation, list_sort(list(DISTINCT reference_year)) AS years
FROM yearly_figures
WHERE method = $method AND application_year = $year AND origin = 'settled'
GROUP BY citation
ORDER BY years
