/* table sample_decisions: The analyst's decisions on single debentures, one row per series.
segment: The sample that it goes into: T, D or none.
reason: Why the analyst decided so.
*/
SELECT code, segment, reason, note, snapshot_id FROM landed_sample_decisions ORDER BY code
