-- Each listed debenture, with the mean of the last window that holds it.
WITH
list AS (
    SELECT
        workbook_debentures.*, 'debenture_yield' AS parameter,
        last_window(issue_year, rule['debenture_years'], last_year) AS reference_year
    FROM workbook_debentures
    CROSS JOIN audit_frame
)
SELECT
    *, said('sheet ''Debentures'', row {}', sheet_row) AS cell,
    CASE "index" WHEN 'DI' THEN aneel_real_yield(index_share, spread, pre, dic) ELSE spread END AS from_terms,
    (mean - real_yield) / nullif(series - 1, 0) AS shift_without
FROM list
LEFT JOIN listed_means USING (segment, reference_year, parameter)
