-- How far CVM confirms the newest year's sample; and what it cannot show, where it stands in for the register.
WITH
-- The newest reference years whose sample does not come from ANEEL's list.
years AS (
    SELECT *
    FROM checked_figures
    INNER JOIN debenture_coverage USING (method, reference_year)
    WHERE is_last AND parameter = 'debenture_yield' AND NOT inside_list
),
-- The companies of each segment, by the first eight digits of their CNPJ.
known_issuers AS (
    SELECT method, left(cnpj, 8) AS root FROM issuer_segments WHERE in_segment
    UNION SELECT method, root FROM ledger_issuers WHERE is_member
    UNION SELECT method, left(cnpj, 8) FROM concession_holders CROSS JOIN in_methods WHERE segment = 'T'
)
SELECT
    method, application_year, CASE WHEN bool_or(has_two) THEN 'cvm_confirms' ELSE 'one_source' END AS text,
    json_object(
        'year', reference_year, 'series', count(*),
        'confirmed', count(*) FILTER (has_two AND terms.spread IS NOT NULL AND len(differences) = 0)) AS details
FROM series_in_two_sources
WHERE included
GROUP BY method, application_year, reference_year
UNION ALL BY NAME
SELECT method, application_year, 'cvm_unread' AS text, json_object('name', code) AS item
FROM series_in_two_sources
WHERE terms.code IS NOT NULL AND terms.spread IS NULL
UNION ALL BY NAME
SELECT
    method, application_year, 'cvm_alone' AS text, parameter,
    json_object('day', greatest(register_end, list_end) + 1) AS details
FROM years
WHERE cvm_end IS NOT NULL
UNION ALL BY NAME
SELECT
    years.method, application_year, 'cvm_lacks_details' AS text, parameter, json_object('name', process) AS item,
    cvm_end IS NOT NULL AS matters
FROM years
INNER JOIN in_methods USING (method)
-- A record carries the day of its registration, which for 97 issues in 100 is within three months of the issue. So one
-- that is dated up to March may be an issue of the year before. A record with no date may be of any day of its list.
INNER JOIN cvm_offerings
    ON coalesce(filed_on, covers_to) >= year_start(reference_year)
    AND coalesce(filed_on, covers_from, year_end(reference_year)) <= make_date(reference_year + 1, 3, 31)
-- It matters only if the issuer is unknown, or may be of the segment.
WHERE is_issued AND NOT has_details AND (
    (coalesce(issuer, '') = '' AND cnpj IS NULL)
    OR (years.method, left(cnpj, 8)) IN (SELECT (method, root) FROM known_issuers)
    OR (has_word(lower(strip_accents(issuer)), segment_names)
        AND (sector_names IS NULL OR has_word(lower(strip_accents(issuer)), sector_names))))
