-- Each spread over DI that no seal and no list vouches for, as `times` the median of its year's. An issuer whose other
-- debentures were dearer than those of their years is allowed as much. One row per method, application year and code.
WITH
spreads AS (
    SELECT method, application_year, code, left(cnpj, 8) AS root, issue_year, spread, sheet_row, sealed_in
    FROM used_series
    WHERE is_last AND included AND "index" = 'DI' AND index_share = 1 AND spread > 0
),
beside_year AS (
    SELECT *, median(spread) OVER same_year AS usual_spread, count(*) OVER same_year AS in_year
    FROM spreads
    WINDOW same_year AS (
        PARTITION BY method, application_year, issue_year
        ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE CURRENT ROW)
),
beside_issuer AS (
    SELECT *, CASE WHEN root IS NOT NULL THEN median(spread / usual_spread) OVER same_issuer END AS issuers_times
    FROM beside_year
    WINDOW same_issuer AS (
        PARTITION BY method, application_year, root
        ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE CURRENT ROW)
)
SELECT method, application_year, code, usual_spread, spread / usual_spread / greatest(1, issuers_times) AS times
FROM beside_issuer
WHERE sheet_row IS NULL AND sealed_in IS NULL AND in_year >= 3
