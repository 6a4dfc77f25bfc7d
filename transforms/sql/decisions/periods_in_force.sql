/* table periods_in_force: When each application year starts and ends, one row per year: by its act, its seal or the analyst's table, in that order. The regulation does not settle it, so we otherwise assume 1 March to the end of February. Where acts give the segments different periods, this is transmission's.
valid_from: The first day in force.
valid_to: The last day in force.
period_is_assumed: True until the analyst or an act confirms the year's period.
*/
SELECT * EXCLUDE (segment) FROM segment_periods WHERE segment = 'transmission' ORDER BY application_year
