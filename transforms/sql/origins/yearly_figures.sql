/* table yearly_figures: The reference years as each rate uses them, one row per method, application year, reference year and parameter. The newest year is always our own; the others are settled where they can be.
is_last: True for the newest reference year.
origin: settled, or as in parameters.
settled_by: For a settled figure: workbook, published or seal.
sealed_in: The application year of the seal that holds it; NULL where none does.
*/
SELECT * EXCLUDE (scenario) FROM drawn_figures WHERE scenario = 'actual'
ORDER BY method, application_year, reference_year, parameter
