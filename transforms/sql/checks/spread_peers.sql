-- Each spread over DI that no seal and no list vouches for, beside the median of its year's and that of its issuer's
-- other debentures. One row per method, application year and debenture. `times` is the lesser of the two ratios.
WITH
spreads AS (
    SELECT method, application_year, code, left(cnpj, 8) AS root, issue_year, spread, sheet_row, sealed_in
    FROM used_series
    WHERE is_last AND included AND "index" = 'DI' AND index_share = 1 AND spread > 0
),
beside_peers AS (
    SELECT
        *, median(spread) OVER same_year AS of_year, count(*) OVER same_year AS in_year,
        CASE WHEN root IS NOT NULL THEN median(spread) OVER same_issuer END AS of_issuer
    FROM spreads
    WINDOW
        same_year AS (
            PARTITION BY method, application_year, issue_year
            ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE CURRENT ROW),
        same_issuer AS (
            PARTITION BY method, application_year, root
            ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE CURRENT ROW)
)
SELECT method, application_year, code, of_year AS usual_spread, spread / greatest(of_year, of_issuer) AS times
FROM beside_peers
WHERE sheet_row IS NULL AND sealed_in IS NULL AND in_year >= 3
