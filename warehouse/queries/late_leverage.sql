-- How many firms of a reference year's beta lack its last quarter's leverage.
SELECT window_end, count(DISTINCT ticker) AS firms
FROM beta_sample b
INNER JOIN windows USING (method, reference_year)
WHERE reference_year = $year AND parameter = 'unlevered_beta' AND weeks > 0
    AND NOT EXISTS (FROM leverage WHERE ticker = b.ticker AND date > window_end - 45)
GROUP BY ALL
