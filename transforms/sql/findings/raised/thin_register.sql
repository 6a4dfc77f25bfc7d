-- Whether the register and SIGET can be trusted for the years that ANEEL's list does not cover.
WITH
spans AS (
    SELECT *
    FROM checked_figures
    INNER JOIN debenture_coverage USING (method, reference_year)
    INNER JOIN in_methods USING (method)
    WHERE parameter = 'debenture_yield' AND NOT inside_list
),
-- Part of the window is covered only by a register that leaves out the debentures that have ended.
live_only AS (
    SELECT
        method, application_year, 'live_only' AS text, parameter,
        json_object('first', greatest(min(window_start), min(whole_until) + 1), 'last', max(window_end)) AS details
    FROM spans
    WHERE whole_until IS NULL OR whole_until < window_end
    GROUP BY method, application_year, parameter
),
-- A whole register has thousands of series, and SIGET's whole list has hundreds of holders.
excerpts AS (
    SELECT 'small_register' AS text, max(live_series) AS size, 500 AS least_size, true AS concerns_both FROM registers
    UNION ALL
    SELECT CASE count(*) WHEN 0 THEN 'issuers_only' ELSE 'few_holders' END, count(*), 100, false FROM concession_holders
),
too_small AS (
    SELECT method, application_year, text, parameter, json_object('size', size) AS details
    FROM spans
    INNER JOIN excerpts ON concerns_both OR segment = 'T'
    WHERE is_last AND size < least_size
),
yearly_counts AS (
    SELECT year(issue_date) AS reference_year, count(*) AS issued
    FROM debentures
    WHERE NOT from_cvm
    GROUP BY year(issue_date)
),
-- A whole year with far fewer issues than the year before. Under 50 issues are too few to judge by.
sudden_fall AS (
    SELECT
        method, application_year, 'few_new_series' AS text, parameter,
        json_object('issued', coalesce(issued, 0), 'year', reference_year, 'before', before) AS details
    FROM spans
    LEFT JOIN yearly_counts USING (reference_year)
    INNER JOIN (SELECT reference_year + 1 AS reference_year, issued AS before FROM yearly_counts) USING (reference_year)
    WHERE is_last AND whole_register_end >= year_end(reference_year) AND before >= 50
        AND coalesce(issued, 0) < fewest_new_issues() * before
),
-- An issue enters the register only once it is registered, which for those of December can be weeks later.
too_young AS (
    SELECT
        method, application_year, 'young_register' AS text, parameter,
        json_object('day', register_end, 'year', reference_year, 'from', make_date(application_year, 2, 1)) AS details
    FROM spans
    WHERE is_last AND register_end BETWEEN year_end(reference_year) AND make_date(application_year, 1, 31)
),
known_by_year AS (
    SELECT year(issue_date) AS year, count(*) FILTER (from_analyst) AS typed FROM debentures GROUP BY ALL
),
stated AS (
    SELECT DISTINCT
        method, application_year, CASE WHEN typed IS NULL THEN 'none_typed' ELSE 'stated_complete' END AS text,
        parameter, json_object('year', year, 'typed', typed, 'source', note) AS details
    FROM spans
    INNER JOIN complete_years ON year BETWEEN stated_from AND reference_year
    LEFT JOIN known_by_year USING (year)
)
FROM live_only UNION ALL FROM too_small UNION ALL FROM sudden_fall UNION ALL FROM too_young UNION ALL FROM stated
