-- The parts that we skipped in ANEEL's workbook, for each rate that needs one and has no seal in its place. Single rows
-- of its lists can be weighed, and are in suspects/unsound_rows.sql.
WITH
parts AS (
    SELECT
        method, application_year, is_last, part, cause, said,
        coalesce(year = reference_year, true) AS is_of_this_year,
        is_last AND sealed_end IS NULL AND coalesce(year BETWEEN year(debenture_start) AND reference_year, true)
            AS is_in_newest_window,
        (method, reference_year) IN (
            SELECT (method, reference_year) FROM ledger_figures WHERE since BETWEEN 1 AND application_year
        ) AS is_sealed,
        -- Distribution's settled betas are solved from the unlevered ones, unless its own block gives them.
        part = 'figures' OR based_on IS NOT NULL AND (
            part = 'unlevered_betas' OR part = 'distribution' AND year IS NOT NULL) AS settles_a_year,
        -- ANEEL's list would have been the sample of a year that ANEEL decided, had that year's column been read.
        part = 'figures' AND NOT inside_list AND year IN (SELECT reference_year FROM published_by_reference_year)
            AS shortens_the_list
    FROM application_years
    INNER JOIN debenture_coverage USING (method, reference_year)
    INNER JOIN reference_years USING (method, reference_year)
    INNER JOIN in_methods USING (method)
    CROSS JOIN (SELECT part, year, cause, said FROM workbook_left WHERE sheet_row IS NULL)
)
SELECT method, application_year, 'workbook_part_needed' AS text, json_object('name', cause, 'said', said) AS item
FROM parts
WHERE is_in_newest_window AND (part IN ('debentures', 'costs') OR shortens_the_list AND is_of_this_year)
    OR settles_a_year AND is_of_this_year AND NOT is_last AND NOT is_sealed
