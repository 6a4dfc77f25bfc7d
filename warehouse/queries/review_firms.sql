-- The beta's firms in a reference year, with the last asset share given. One that no longer trades is left out.
SELECT
    ticker, levered_beta, mean_leverage, unlevered_beta, weight, reason_code, known.td_share, known.year AS share_year,
    known.note, decision.counts, decision.reason
FROM beta_sample
INNER JOIN reference_years USING (method, reference_year)
LEFT JOIN in_firms USING (method, ticker)
LEFT JOIN (
    SELECT ticker, arg_max(td_share, year) AS td_share, max(year) AS year, arg_max(note, year) AS note
    FROM utilities
    WHERE year <= $year AND td_share IS NOT NULL
    GROUP BY ticker
) known USING (ticker)
LEFT JOIN (SELECT * FROM firm_decisions WHERE year = $year) decision USING (ticker)
WHERE method = $method AND reference_year = $year AND coalesce(listed_until >= beta_start, true)
ORDER BY included, ticker
