-- Series converted with the analyst's curves, corrected by how far those are from B3's or the workbook's points in
-- the latest year that has both. A year confirms its own issues and those of the next two; with none, the
-- curves are taken to be a point off.
WITH
distances AS (
    SELECT
        year(date) AS compared_year, avg(analyst_rate - official_rate) FILTER (curve = 'DIC') AS dic_distance,
        coalesce(avg(analyst_rate - official_rate) FILTER (curve = 'PRE'), 0) AS pre_distance
    FROM curve_comparisons
    GROUP BY ALL
    HAVING dic_distance IS NOT NULL
    ORDER BY compared_year DESC LIMIT 1
),
converted AS (
    SELECT *, coalesce(compared_year >= max(issue_year) OVER (PARTITION BY application_year) - 2, false) AS is_confirmed
    FROM own_series
    LEFT JOIN distances ON true
    WHERE included AND "index" = 'DI' AND proxy_curve
)
SELECT
    method, application_year, CASE WHEN is_confirmed THEN 'proxy_curves' ELSE 'curves_unconfirmed' END AS text,
    'debenture_yield' AS parameter,
    json_object('compared', compared_year, 'dic', dic_distance, 'pre', pre_distance) AS details,
    json_object('name', code, 'yield', real_yield) AS item, 'series' AS kind, code AS member, date,
    aneel_real_yield(
        index_share, spread, pre - coalesce(pre_distance, 0),
        dic - CASE WHEN is_confirmed THEN dic_distance ELSE larger(0.01, dic_distance) END) AS value
FROM converted
