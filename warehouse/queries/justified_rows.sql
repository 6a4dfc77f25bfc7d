-- The rows of an application year's blocking findings of one code, each with its justification.
SELECT DISTINCT row_key, reason
FROM finding_rows
LEFT JOIN justifications USING (code, row_key)
WHERE blocking AND code = $code AND coalesce(year, $year) = $year
ORDER BY row_key
