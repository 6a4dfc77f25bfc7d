/* table yearly_figures: The reference years as each rate uses them, one row per method, application year, reference year and parameter. The newest year is always our own; the others are settled where they can be.
is_last: True for the newest reference year.
origin: settled, or as in parameters.
settled_by: For a settled figure: workbook, published or seal.
sealed_in: The application year of the seal that holds it; NULL where none does.
*/
WITH states AS (
    SELECT method, application_year, reference_year, is_last, max(state) AS state
    FROM application_years INNER JOIN (SELECT DISTINCT method, state FROM settled_figures) USING (method)
    WHERE state <= application_year
    GROUP BY ALL
), settled AS (
    SELECT
        method, application_year, reference_year, is_last, parameter, value, 'settled' AS origin, false AS provisional,
        settled_by, citation, sealed_in
    FROM states INNER JOIN settled_figures USING (method, state, reference_year) CROSS JOIN in_scenario
    WHERE NOT is_last AND NOT recompute
)
SELECT * FROM settled
UNION ALL
SELECT method, application_year, reference_year, is_last, parameter, value, origin, provisional, NULL, citation, NULL
FROM application_years INNER JOIN parameters USING (method, reference_year)
ANTI JOIN settled USING (method, application_year, reference_year, parameter)
ORDER BY method, application_year, reference_year, parameter
