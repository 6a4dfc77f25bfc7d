-- The public series against the workbook's own sheets, year by year, where they overlap.
WITH years AS (
    SELECT
        'risk_free' AS parameter, 'NTN-B' AS series, year(date) AS year, avg(abs(rate - listed)) AS distance,
        0.001 AS tolerance
    FROM ntnb_daily INNER JOIN workbook_days USING (date) GROUP BY year
    UNION ALL
    SELECT 'market_premium', 'S&P 500', year(month), avg(abs(ours.stock_return - theirs.stock_return)), 0.005
    FROM monthly_premium ours INNER JOIN workbook_premium theirs USING (month) GROUP BY year(month)
    UNION ALL
    SELECT 'market_premium', 'DGS10', year(month), avg(abs(ours.bond_yield - theirs.bond_yield)), 0.002
    FROM monthly_premium ours INNER JOIN workbook_premium theirs USING (month) GROUP BY year(month)
), terms AS (
    -- Terms get renegotiated, so a few series differ in any sound register.
    SELECT
        count(*) AS series, count(*) FILTER (
            abs(ours.spread - theirs.spread) > 1e-5 OR abs(ours.index_share - theirs.index_share) > 1e-4
            OR ours.issue_date <> theirs.issue_date) AS unlike
    FROM debentures ours INNER JOIN workbook_debentures theirs USING (code) WHERE NOT from_analyst
)
SELECT
    method, application_year, 'unlike_workbook' AS text, parameter,
    json_object('series', series, 'years', list_sort(list(DISTINCT year)), 'distance', max(distance)) AS details
FROM used INNER JOIN years USING (parameter) INNER JOIN reference_years USING (method, reference_year)
WHERE distance > tolerance AND year <= greatest(reference_year,
    CASE parameter WHEN 'market_premium' THEN anchor_year END)
    AND year >= CASE parameter WHEN 'risk_free' THEN year(window_start) ELSE least(reference_year, anchor_year) + 1 END
GROUP BY method, application_year, parameter, series
UNION ALL
SELECT method, application_year, 'register_unlike_workbook', parameter,
    json_object('unlike', unlike, 'series', series)
FROM checked_figures INNER JOIN debenture_reach USING (method, reference_year) CROSS JOIN terms
WHERE is_last AND parameter = 'debenture_yield' AND NOT inside_list AND unlike > 0.3 * series
UNION ALL
SELECT method, application_year, 'list_unlike_means', used.parameter, json_object('years', list_sort(list(year)))
FROM checked_figures used INNER JOIN (
    SELECT year, parameter FROM workbook_figures
    INNER JOIN listed_means USING (parameter) SEMI JOIN workbook_edition USING (snapshot_id)
    WHERE basis = 'reference' AND year = reference_year AND segment = 'T'
        AND abs(mean - value) > CASE parameter WHEN 'debenture_yield' THEN 0.0003 ELSE 0.001 END
) USING (parameter)
WHERE is_last AND year BETWEEN reference_year - 9 AND reference_year
GROUP BY method, application_year, used.parameter
