-- Series converted with the analyst's curves, and how far those are from B3's or the workbook's points
-- in the latest year that has both. A year confirms its own issues and those of the next two.
WITH distances AS (
    SELECT
        year(date) AS compared_year, avg(analyst_rate - official_rate) FILTER (curve = 'DIC') AS dic_distance,
        coalesce(avg(analyst_rate - official_rate) FILTER (curve = 'PRE'), 0) AS pre_distance
    FROM curve_comparisons GROUP BY ALL HAVING dic_distance IS NOT NULL ORDER BY compared_year DESC LIMIT 1
), converted AS (
    SELECT
        method, application_year, reference_year, count(*) FILTER (proxy_curve) AS proxied, count(*) AS on_di,
        max(issue_year) FILTER (proxy_curve) AS last_issued, proxied / min(observations) * min(slope) AS slope
    FROM used_series WHERE included AND "index" = 'DI' AND sealed_in IS NULL
    GROUP BY method, application_year, reference_year HAVING bool_or(proxy_curve)
    QUALIFY reference_year = max(reference_year) OVER (PARTITION BY method, application_year)
)
SELECT
    method, application_year, 'debenture_yield' AS parameter, dic_distance * slope AS effect,
    CASE
        WHEN compared_year IS NULL THEN 'curves_unconfirmed'
        WHEN abs(dic_distance) > 0.0025 OR abs(pre_distance) > 0.01 OR abs(effect) > 0.0002 THEN 'curves_contradicted'
        WHEN compared_year < last_issued - 2 THEN 'curves_confirmed_long_ago'
        ELSE 'proxy_curves'
    END AS text,
    json_object(
        'proxied', proxied, 'on_di', on_di, 'year', reference_year, 'compared', compared_year, 'dic', dic_distance,
        'pre', pre_distance) AS details
FROM converted LEFT JOIN distances ON true
