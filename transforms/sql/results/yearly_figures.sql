/* table yearly_figures: The reference years as each rate uses them, one row per method, application year, reference year and parameter. The newest year is always our own; the others are settled where they can be.
is_last: True for the newest reference year.
origin: settled, or as in parameters.
settled_by: For a settled figure: workbook, published or seal.
sealed_in: The application year of the seal that holds it; NULL where none does.
holds_since: For a constant that someone changed or confirmed, the first reference year in which it held.
reason: The analyst's reason for that constant.
*/
SELECT
    method, application_year, reference_year, is_last, parameter, figures.value, origin, provisional, settled_by,
    figures.citation, sealed_in, holds_since, reason
FROM figures_of_rates figures
LEFT JOIN rules_in_force USING (method, reference_year, parameter)
WHERE scenario = 'actual'
ORDER BY method, application_year, reference_year, parameter
