-- Three ways in which the data can disagree with ANEEL's workbook as a whole. None of them can be weighed.
WITH
-- The years of a series that a figure reads. The premium's first year only starts its 12-month returns.
years_read AS (
    SELECT
        method, application_year, parameter,
        CASE parameter WHEN 'risk_free' THEN year(window_start) ELSE year(premium_data_start) + 1 END AS first_year,
        CASE parameter WHEN 'risk_free' THEN reference_year ELSE year(premium_data_end) END AS last_year
    FROM measures_in_use
    INNER JOIN reference_years USING (method, reference_year)
),
unlike_series AS (
    SELECT
        method, application_year, 'unlike_workbook' AS text, parameter,
        json_object('series', series, 'years', list_sort(list(DISTINCT year)), 'distance', max(distance)) AS details
    FROM years_read
    INNER JOIN sheet_distances USING (parameter)
    WHERE distance > tolerance AND year BETWEEN first_year AND last_year
    GROUP BY method, application_year, parameter, series
),
compared_terms AS (
    SELECT
        count(*) AS series,
        count(*) FILTER (
            abs(ours.spread - theirs.spread) > 1e-5 OR abs(ours.index_share - theirs.index_share) > 1e-4
            OR ours.issue_date <> theirs.issue_date) AS unlike
    FROM debentures ours
    INNER JOIN workbook_debentures theirs USING (code)
    WHERE NOT from_analyst
),
unlike_register AS (
    SELECT
        method, application_year, 'register_unlike_workbook' AS text, parameter,
        json_object('unlike', unlike, 'series', series) AS details
    FROM checked_figures
    INNER JOIN debenture_coverage USING (method, reference_year)
    CROSS JOIN compared_terms
    WHERE is_last AND parameter = 'debenture_yield' AND NOT inside_list AND unlike > most_unlike_terms() * series
),
-- The years whose issuance cost in the workbook is not the mean of the workbook's own list. The debenture yields have
-- a control of their own.
stray_means AS (
    SELECT year, parameter
    FROM workbook_figures
    INNER JOIN listed_means USING (parameter)
    SEMI JOIN workbook_edition USING (snapshot_id)
    WHERE basis = 'reference' AND year = reference_year AND parameter = 'issuance_cost'
        AND abs(mean - value) > listed_cost_tolerance()
),
unlike_list AS (
    SELECT
        method, application_year, 'list_unlike_means' AS text, parameter,
        json_object('years', list_sort(list(year))) AS details
    FROM checked_figures
    INNER JOIN stray_means USING (parameter)
    WHERE is_last AND year BETWEEN year(window_start) AND reference_year
    GROUP BY method, application_year, parameter
)
FROM unlike_series UNION ALL FROM unlike_register UNION ALL FROM unlike_list
