-- The firms of each beta that a rate computes, one row per application year, reference year and firm.
SELECT application_year, is_last, value AS mean_beta, beta_start, beta_end, beta_quarters, beta_sample.*
FROM measures_in_use
INNER JOIN beta_sample USING (method, reference_year)
INNER JOIN reference_years USING (method, reference_year)
WHERE parameter = 'unlevered_beta'
