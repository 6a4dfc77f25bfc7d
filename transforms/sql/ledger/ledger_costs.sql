-- The sealed costs, as ledger_series has the series. The segments share them, so either's seal serves.
WITH
shared AS (
    SELECT sealed_costs.* REPLACE (base.method AS method)
    FROM sealed_costs
    SEMI JOIN seals_with_rows USING (method, application_year)
    INNER JOIN in_methods base ON family = 'rolling' AND based_on IS NULL
    QUALIFY rank() OVER (PARTITION BY application_year, code ORDER BY sealed_costs.method <> base.method) = 1
)
SELECT
    *, application_year AS since,
    coalesce(min(application_year) OVER (
        PARTITION BY method, code ORDER BY application_year RANGE BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING
    ) - 1, forever()) AS until
FROM shared
