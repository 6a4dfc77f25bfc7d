/* table complete_years: The years for which the analyst states that the known debentures are all there were, one row each.
year: The year of issue.
note: The source of that statement.
*/
SELECT year, note, snapshot_id FROM landed_complete_years ORDER BY year
