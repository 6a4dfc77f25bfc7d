-- For each finding's effect: its suspects left out or mended, all at once, and each entry alone.
WITH counted AS (
    SELECT *, count(DISTINCT entry) OVER (PARTITION BY finding) AS entries FROM suspects WHERE kind IS NOT NULL
)
SELECT DISTINCT
    purpose, CASE purpose WHEN 'finding' THEN finding ELSE entry END::VARCHAR AS subject, application_year, kind,
    method, reference_year, coalesce(changes, parameter) AS parameter, member, date, value
FROM counted CROSS JOIN (VALUES ('finding'), ('entry')) scopes (purpose)
-- Hundreds of a firm's quarters or weeks are one fault, and too slow to weigh one by one.
WHERE purpose = 'finding' OR entries > 1 AND (entries <= 40 OR kind IN ('series', 'cost'))
