-- What some raw series lack, in the years that a rate needs computed.
SELECT series, min(gap_start) AS first_day, max(gap_end) AS last_day
FROM gaps
INNER JOIN application_years USING (method, reference_year)
ANTI JOIN (FROM yearly_figures WHERE origin IN ('settled', 'override'))
    USING (method, application_year, reference_year, parameter)
WHERE method = $method AND application_year = $year AND list_contains($series, series)
GROUP BY ALL
ORDER BY ALL
