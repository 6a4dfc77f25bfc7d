-- How many of the firms that traded throughout a window are in its beta, one row per reference year.
-- A firm that §8a, the analyst or a what-if leaves out is not missing.
SELECT
    method, reference_year, count(*) FILTER (included) AS firms,
    count(*) FILTER (included OR is_missing) AS traded,
    list(ticker ORDER BY ticker) FILTER (is_missing) AS missing,
    count(*) FILTER (reason_code = 'no_td_share') AS without_share,
    quantile_disc(last_week, 0.5) FILTER (included) AS last_week
FROM (
    SELECT
        *, reason_code NOT IN ('included', 'low_td_share', 'taken_out')
        AND coalesce(listed_until >= beta_end, true) AS is_missing
    FROM firm_betas
    INNER JOIN reference_years USING (method, reference_year)
    LEFT JOIN in_firms USING (method, ticker)
)
GROUP BY method, reference_year
