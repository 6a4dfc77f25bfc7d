-- What we skipped in ANEEL's workbook, for each rate that needs it and has no seal in its place.
SELECT method, application_year, 'workbook_part_needed' AS text, json_object('name', cause) AS item
FROM application_years
INNER JOIN debenture_coverage USING (method, reference_year)
INNER JOIN reference_years USING (method, reference_year)
INNER JOIN in_methods USING (method)
CROSS JOIN workbook_left
WHERE CASE
    WHEN part IN ('debentures', 'costs') THEN
        is_last AND sealed_end IS NULL AND coalesce(year BETWEEN year(debenture_start) AND reference_year, true)
    -- Distribution's settled betas are solved from the unlevered ones.
    WHEN part = 'figures' OR (part = 'unlevered_betas' AND based_on IS NOT NULL) THEN
        NOT is_last AND coalesce(year = reference_year, true) AND (method, reference_year) NOT IN (
            SELECT (method, reference_year) FROM ledger_figures WHERE since BETWEEN 1 AND application_year)
END
