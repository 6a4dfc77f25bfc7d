-- What today's outlook assumes, with each basis as the macro `said` gives it.
SELECT parameter, value, basis, is_asked
FROM outlook_premises
INNER JOIN outlook_starts USING (start, method)
WHERE is_today AND method = $method
