/* table overrides: The analyst's overrides, one row per method, basis, year and parameter.
reason: Why the analyst set the value.
*/
SELECT method, basis, year, parameter, value, reason, note, snapshot_id FROM landed_overrides ORDER BY ALL
