/* table snapshots: Every raw file that the build saw, one row each.
source: The publisher, or inputs for an analyst's table.
address: The URL that the file came from, or the name of a local file.
fetched_at: When it was first archived, in UTC.
sha256: SHA-256 of the file as received.
rows: How many rows were read from it.
first_date: The earliest date in it.
last_date: The latest date in it.
snapshot_id: The file's identifier, and its folder's name under raw/.
name: The file's name.
subject: The series, ticker, day or table that it holds.
size: Its size in bytes.
vintage: How recent its content is; this orders snapshots.
revised_values: Values that differ from the snapshot before it.
rejected: Why it was kept aside; NULL for a file that was accepted.
added_at: When it was last given by hand, in UTC. Between files of one vintage, the later wins.
withdrawn: Why it was taken out of use; NULL while it is in use.
*/
SELECT
    source, address, fetched_at, sha256, rows, first_date, last_date, id AS snapshot_id, name, subject, size,
    vintage, revised_values, rejected, added_at, withdrawn
FROM in_snapshots
ORDER BY source, subject, recency
