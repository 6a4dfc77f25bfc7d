-- Whether the register and SIGET can be trusted for the years that ANEEL's list does not cover.
WITH spans AS (
    SELECT * FROM checked_figures
    INNER JOIN debenture_reach USING (method, reference_year) INNER JOIN in_methods USING (method)
    WHERE parameter = 'debenture_yield' AND NOT inside_list
), sizes AS (
    SELECT (SELECT max(live_series) FROM registers) AS live_series, (SELECT count(*) FROM concession_holders) AS holders
), yearly AS (
    SELECT year(issue_date) AS reference_year, count(*) AS issued
    FROM debentures WHERE NOT from_cvm GROUP BY year(issue_date)
)
SELECT
    method, application_year, 'live_only' AS text, parameter,
    json_object('first', greatest(min(window_start), min(whole_until) + 1), 'last', max(window_end)) AS details
FROM spans WHERE whole_until IS NULL OR whole_until < window_end
GROUP BY method, application_year, parameter
UNION ALL
-- A whole register has thousands of series, and SIGET's whole list has hundreds of holders.
SELECT method, application_year, text, parameter, json_object('size', size)
FROM spans INNER JOIN (
    SELECT 'small_register' AS text, live_series AS size FROM sizes WHERE live_series < 500
    UNION ALL SELECT CASE holders WHEN 0 THEN 'issuers_only' ELSE 'few_holders' END, holders FROM sizes
    WHERE holders < 100
) ON text = 'small_register' OR segment = 'T'
WHERE is_last
UNION ALL
SELECT
    method, application_year, 'few_new_series', parameter,
    json_object('issued', coalesce(issued, 0), 'year', reference_year, 'before', before)
FROM spans LEFT JOIN yearly USING (reference_year)
INNER JOIN (SELECT reference_year + 1 AS reference_year, issued AS before FROM yearly) USING (reference_year)
WHERE is_last AND whole_register_end >= year_end(reference_year) AND before >= 50
    AND coalesce(issued, 0) < 0.4 * before
