-- Where each outlook starts: today, after the last year with a whole rate, and each past February.
-- One row per method and start.
WITH
whole AS (
    SELECT method, application_year AS made_in, status
    FROM rates
    INNER JOIN in_methods USING (method)
    WHERE family = 'rolling' AND status <> 'provisional'
),
-- A past February looks up to three years ahead, and no further than the last rate that can test it.
starts AS (
    SELECT method, max(made_in) AS made_in, true AS is_today, (SELECT outlook_years FROM in_scenario) AS years
    FROM whole
    GROUP BY method
    UNION ALL
    SELECT method, made_in, false, least(3, max(made_in) OVER (PARTITION BY method) - made_in)
    FROM whole
    WHERE status = 'computed'
),
-- The last day of data of the year under way.
reach AS (
    SELECT method, reference_year AS made_in, parameter, window_end FROM parameters WHERE origin = 'computed'
),
-- The outlook does not count on a year's issues if they needed the analyst's curves.
doubtful AS (
    SELECT DISTINCT method, issue_year AS made_in FROM sample_series WHERE reason_code = 'included' AND proxy_curve
)
SELECT
    dense_rank() OVER (ORDER BY made_in, is_today) AS start, method, made_in, is_today, years,
    -- Today's outlook also knows the part of the year under way that has sound data.
    coalesce(max(window_end) FILTER (is_today AND parameter = 'risk_free'), year_end) AS quotes_until,
    coalesce(max(window_end) FILTER (is_today AND parameter = 'market_premium'), year_end) AS premium_until,
    coalesce(max(window_end) FILTER (is_today AND parameter = 'unlevered_beta'), beta_end) AS prices_until,
    coalesce(
        max(window_end) FILTER (is_today AND parameter = 'debenture_yield' AND doubtful.method IS NULL), year_end
    ) AS issues_until,
    year(debenture_start) AS first_issue_year
FROM starts
INNER JOIN reference_years USING (method)
LEFT JOIN reach USING (method, made_in)
LEFT JOIN doubtful USING (method, made_in)
WHERE years > 0 AND reference_year = made_in - 1
GROUP BY method, made_in, is_today, years, year_end, beta_end, debenture_start
