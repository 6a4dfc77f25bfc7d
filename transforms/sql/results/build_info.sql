/* table build_info: Which release built this file, and when: one row.
release: The release of proret-wacc.
data_format: The format of the data folder.
built_at: When it was built, in UTC.
event: The last event of the log that it includes; see history.
*/
SELECT release, data_format, built_at, event FROM in_build
