/* table outlook_assumptions: What the outlook assumes for the data that is still to come, one row per method and parameter.
value: The assumed figure: a fraction, or a plain number for betas and multiples.
basis: Where it comes from.
*/
SELECT method, parameter, value, in_english(basis) AS basis
FROM outlook_premises
INNER JOIN outlook_starts USING (start, method)
INNER JOIN in_figures USING (parameter)
WHERE is_today
ORDER BY method, position
