/* table periods: The periods in force that the analyst confirmed, one row per application year.
year: The application year.
valid_from: The first day in force.
valid_to: The last day in force.
reason: The document or the reason that fixes the period.
*/
SELECT year, valid_from, valid_to, reason, note, snapshot_id FROM landed_periods ORDER BY year
