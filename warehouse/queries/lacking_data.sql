-- The gaps that keep a rate from being given, one row per parameter, series and kind. For a year after the $last whole
-- one, they are those that have already happened, in any window from that year's on.
SELECT parameter, series, kind, min(gap_start) AS gap_start, max(gap_end) AS gap_end
FROM gaps
INNER JOIN application_years USING (method, reference_year)
ANTI JOIN (SELECT * FROM yearly_figures WHERE NOT provisional)
    USING (method, application_year, reference_year, parameter)
WHERE method = $method AND application_year BETWEEN least($year, $last) AND $year AND year(gap_start) < $last
GROUP BY ALL
ORDER BY ALL
