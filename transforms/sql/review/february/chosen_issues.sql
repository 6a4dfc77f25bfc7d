-- The series to review, as if each were decided in.
WITH
decisions AS (
    SELECT code, 'T' AS segment FROM year_series
)
SELECT * FROM run('issues', sample_decisions := decisions) WHERE decided_in
