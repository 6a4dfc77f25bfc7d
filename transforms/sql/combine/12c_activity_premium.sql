-- PRORET 2.4, for distribution only, and inferred from ANEEL's figures: the activity premium is the
-- distributors' debenture yield less the transmission companies'. One row per reference year.
WITH
yields AS (
    SELECT scenario, method, reference_year, value FROM chosen_inputs WHERE parameter = 'debenture_yield'
)
SELECT scenario, method, reference_year, distribution.value - transmission.value AS value
FROM yields distribution
INNER JOIN in_methods USING (method)
INNER JOIN (SELECT scenario, method AS based_on, reference_year, value FROM yields) transmission
    USING (scenario, based_on, reference_year)
