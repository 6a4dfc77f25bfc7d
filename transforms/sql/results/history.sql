/* table history: The data folder's log: all that changed what is in force, one row per event.
event: Its number, from 1.
happened_at: When, in UTC.
command: The command; edit for a change that was found in inputs/, and migration for what an earlier release had recorded.
happened: What was added, appended, replaced, sealed, withdrawn or restored.
reason: The reason for a withdrawal.
snapshot_ids: The files concerned; see snapshots.
open_year: The application year that was next to be fixed, after the event.
transmission: That year's real rate after tax for transmission, as calculated after the event, a fraction a year. NULL where it had none, and for the migration.
distribution: The same, for distribution.
*/
SELECT * FROM in_history ORDER BY event
