-- Each year's rate, with the one in force beside it.
SELECT application_year, status, rate, official.wacc_after_tax AS in_force
FROM rates
LEFT JOIN official_rates official USING (method, application_year)
WHERE method = $method
ORDER BY application_year
