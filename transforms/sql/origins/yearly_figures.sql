/* table yearly_figures: The reference years as each rate uses them, one row per method, application year, reference year and parameter. The newest year is always our own; the others are settled where they can be.
is_last: True for the newest reference year.
origin: settled, or as in parameters.
settled_by: For a settled figure: workbook, published or seal.
*/
WITH settled AS (
    SELECT
        method, application_year, reference_year, is_last, parameter, value, 'settled' AS origin, false AS provisional,
        settled_by, citation
    FROM application_years INNER JOIN settled_parameters USING (method, reference_year) CROSS JOIN in_scenario
    WHERE NOT is_last AND NOT recompute AND since <= application_year
)
SELECT * FROM settled
UNION ALL
SELECT method, application_year, reference_year, is_last, parameter, value, origin, provisional, NULL, citation
FROM application_years INNER JOIN parameters USING (method, reference_year)
ANTI JOIN settled USING (method, application_year, reference_year, parameter)
ORDER BY method, application_year, reference_year, parameter
