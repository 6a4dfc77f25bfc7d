-- Values set by a what-if or by the analyst, one row per method, basis, year and parameter. What a
-- method shares with the one that it is based on is set for both. A fixed method's two bases are one.
WITH given AS (
    SELECT method, basis, year, parameter, value, reason, NULL AS snapshot_id, 'what-if' AS setter FROM in_changes
    UNION ALL
    SELECT method, basis, year, parameter, value, reason, snapshot_id, 'analyst' FROM overrides
)
SELECT
    taker.method, CASE family WHEN 'fixed' THEN 'reference' ELSE given.basis END AS basis, year, parameter,
    value, reason, snapshot_id
FROM given INNER JOIN in_methods taker
    ON taker.method = given.method OR based_on = given.method AND list_contains(shares, parameter)
QUALIFY row_number() OVER (
    PARTITION BY taker.method, family = 'fixed' OR given.basis = 'reference', year, parameter
    ORDER BY list_position(['what-if', 'analyst'], setter), taker.method <> given.method, given.basis) = 1
