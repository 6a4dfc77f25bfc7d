-- Why a person should look at a series itself. Money is paid in within three months in 97 series of 100, and one
-- that is paid in after the turn of the year may be the next year's.
WITH
dated AS (
    SELECT code, issue_date, unnest([accrues_from, registered_on]) AS other
    FROM debentures
    SEMI JOIN (SELECT * FROM year_series WHERE is_eligible AND home IS NOT NULL) USING (code)
)
SELECT code AS member, 'dates_disagree' AS text, json_object('day', max(other)) AS details
FROM dated
WHERE abs(other - issue_date) > 92 OR year(other) <> year(issue_date)
GROUP BY code
UNION ALL BY NAME
SELECT code AS member, 'blank_terms' AS text FROM year_series WHERE reason_code = 'bad_terms'
UNION ALL BY NAME
SELECT
    code AS member, CASE WHEN rate_text IS NULL THEN 'blank_at_cvm' ELSE 'at_cvm' END AS text,
    json_object('text', left(rate_text, 60), 'incentivised', incentivised, 'day', issue_date) AS details
FROM cvm_series
WHERE code IN (
    SELECT member
    FROM suspects
    INNER JOIN in_scenario ON application_year = through_year + 1
    WHERE text IN ('cvm_disagrees', 'register_lacks')
    UNION SELECT code FROM year_series WHERE reason_code = 'bad_terms')
UNION ALL BY NAME
-- Whatever a check of that year's rate says of it.
SELECT DISTINCT member, 'under_finding' AS text
FROM suspects
INNER JOIN in_scenario ON application_year = through_year + 1
WHERE kind = 'series' AND text IN ('odd_debentures', 'possible_twins', 'register_changed', 'typed_against_register')
