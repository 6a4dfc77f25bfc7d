-- The regulator's figure, one row per method, reference year and parameter. An application year's cost
-- of debt and capital structure are those of the year before it.
WITH
printed AS (
    SELECT
        method, basis, CASE family WHEN 'rolling' THEN as_reference_year(basis, year) ELSE year END AS reference_year,
        parameter, value, source, snapshot_id
    FROM published
    INNER JOIN in_methods USING (method)
    WHERE basis = 'reference' OR family = 'fixed' OR parameter IN ('debenture_yield', 'issuance_cost', 'debt_share')
)
SELECT receiver.method, reference_year, parameter, value, source, snapshot_id
FROM printed
INNER JOIN in_methods receiver
    ON receiver.method = printed.method OR based_on = printed.method AND list_contains(shares, parameter)
QUALIFY row_number() OVER (
    PARTITION BY receiver.method, reference_year, parameter
    ORDER BY list_position(['reference', 'application'], basis)) = 1
