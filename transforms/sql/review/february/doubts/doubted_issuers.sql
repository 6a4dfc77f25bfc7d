-- Why a person should look at a series' issuer, from what is known by that February.
WITH
series AS (
    SELECT *, left(cnpj, 8) AS root, lower(strip_accents(issuer)) AS name
    FROM year_series
    WHERE is_eligible AND sheet_row IS NULL AND sealed_in IS NULL
),
past AS (
    SELECT left(cnpj, 8) AS root, issue_year, reason_code
    FROM debenture_sample
    INNER JOIN in_scenario ON reference_year = through_year
    WHERE issue_year < through_year
),
-- A group's companies begin with its name, and the parent has little more than that.
groups AS (
    SELECT split_part(lower(strip_accents(issuer)), ' ', 1) AS first_word
    FROM debentures
    CROSS JOIN in_scenario
    WHERE year(issue_date) <= through_year AND left(cnpj, 8) IN (SELECT root FROM past WHERE reason_code = 'included')
    GROUP BY ALL
    HAVING count(DISTINCT left(cnpj, 8)) > 1
),
names AS (
    SELECT segment_names AS transmission_names, holding_names FROM in_methods WHERE segment = 'T' AND family = 'rolling'
)
-- ANEEL or the analyst left out one of its debentures in the last three years.
SELECT code AS member, 'issuer_left_out' AS text, json_object('year', max(past.issue_year)) AS details
FROM series
INNER JOIN past USING (root)
WHERE past.reason_code IN ('not_in_list', 'decided_out') AND past.issue_year >= series.issue_year - 3
GROUP BY code
UNION ALL BY NAME
SELECT code AS member, 'first_issue' AS text
FROM series
ANTI JOIN (SELECT root FROM past WHERE reason_code = 'included') USING (root)
WHERE home IS NOT NULL
UNION ALL BY NAME
SELECT code AS member, 'by_name_alone' AS text FROM series WHERE issuer_reason_code = 'by_name'
UNION ALL BY NAME
-- It may be a holding company: its name says so, or is its group's, or nothing shows that it has a concession.
SELECT code AS member, 'holding' AS text
FROM series
CROSS JOIN names
WHERE has_word(name, list_append(holding_names, 'holding'))
    OR regexp_extract(name, '^(\S+)( energia)?( brasil)? s[./]?a\.?$', 1) IN (SELECT first_word FROM groups)
    OR (home = 'T' AND NOT has_word(name, transmission_names)
        AND root NOT IN (SELECT left(cnpj, 8) FROM concession_holders))
