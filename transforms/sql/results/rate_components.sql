/* table rate_components: What goes into each rate, one row per method, application year and component.
origin: As in parameters. For a mean over years: published or override if any year is, else partly_settled if any year is settled, else that of the years.
first_reference_year: The first reference year behind the value; NULL where it is published or overridden as a whole.
last_reference_year: The last such year.
settled_years: The reference years in the mean that are settled, not computed.
settled_by: The documents that settle them.
*/
SELECT components.* EXCLUDE (scenario)
FROM components
INNER JOIN in_figures USING (parameter)
WHERE scenario = 'actual'
ORDER BY method, application_year, position
