-- The rows of ANEEL's lists that a rate needs, and that could not be read or that contradict themselves. Each is weighed
-- at the yield or the cost that the row itself states, or else at a guess.
WITH
windows_read AS (
    SELECT
        method, application_year, parameter, reference_year, value AS mean,
        greatest(year(window_start), year(sealed_end) + 1) AS first_issue_year
    FROM checked_figures
    INNER JOIN debenture_coverage USING (method, reference_year)
    WHERE parameter IN ('debenture_yield', 'issuance_cost')
    UNION ALL
    SELECT list_method, application_year, 'debenture_yield', reference_year, list_mean, first_issue_year
    FROM years_from_list
),
-- The issue years that each rate reads from each list. Distribution takes transmission's costs.
spans AS (
    SELECT
        method, application_year, parameter, segment, arg_max(mean, reference_year) AS mean,
        min(first_issue_year) AS first_issue_year,
        least(max(reference_year), CASE parameter WHEN 'debenture_yield' THEN max(last_year) END) AS last_issue_year
    FROM windows_read
    INNER JOIN in_methods USING (method)
    CROSS JOIN workbook_edition
    WHERE parameter = 'debenture_yield' OR based_on IS NULL
    GROUP BY method, application_year, parameter, segment
),
unread AS (
    SELECT
        CASE part WHEN 'costs' THEN 'issuance_cost' ELSE 'debenture_yield' END AS parameter, year, cause, sheet_row,
        segment, value, said
    FROM workbook_left
    WHERE sheet_row IS NOT NULL
    UNION ALL
    -- A workbook that an earlier release read does not say which cell it was.
    SELECT
        'debenture_yield', issue_year, format('sheet ''Debentures'', cell T{}', sheet_row) AS cell, sheet_row, segment,
        NULL, to_json(cell)::VARCHAR
    FROM workbook_debentures
    ANTI JOIN (SELECT sheet_row FROM workbook_left WHERE part = 'debentures') USING (sheet_row)
    WHERE real_yield IS NULL AND NOT has_usable_terms
),
-- A row of unknown segment may be of either, and one of unknown year may be of the newest.
missing AS (
    SELECT
        method, application_year, 'unread_rows' AS text, parameter, json_object('segment', spans.segment) AS details,
        json_object('name', cause, 'said', said) AS item,
        CASE parameter WHEN 'issuance_cost' THEN 'cost' ELSE 'series' END AS kind,
        format('row {}', sheet_row) AS member, year_end(coalesce(year, last_issue_year)) AS date,
        coalesce(value, CASE parameter
            WHEN 'issuance_cost' THEN 2 * mean
            ELSE guessed_yield((
                SELECT avg(real_yield) FROM workbook_debentures WHERE issue_year = unread.year), mean)
        END) AS value,
        unread.value IS NULL AS is_guess
    FROM spans
    INNER JOIN unread USING (parameter)
    WHERE coalesce(unread.segment = spans.segment, true) AND first_issue_year <= last_issue_year
        AND coalesce(year BETWEEN first_issue_year AND last_issue_year, true)
),
contradictory AS (
    SELECT
        method, application_year, 'unlike_its_row' AS text, parameter,
        json_object('code', ours.code, 'yield', ours.real_yield, 'expected', list.real_yield, 'row', sheet_row) AS item,
        'series' AS kind, ours.code AS member, year_end(ours.issue_year) AS date, list.real_yield AS value,
        ours.real_yield AS listed_as
    FROM spans
    INNER JOIN priced_issues ours USING (method)
    INNER JOIN workbook_debentures list USING (sheet_row)
    WHERE parameter = 'debenture_yield' AND reason_code = 'included' AND abs(ours.real_yield - list.real_yield) > 1e-6
        AND ours.issue_year BETWEEN first_issue_year AND last_issue_year
)
SELECT *, kind = 'series' AS changes_the_list FROM (FROM missing UNION ALL BY NAME FROM contradictory)
