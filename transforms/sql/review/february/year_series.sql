-- The series for a person to review: those issued in a year that is not settled, by a company of either
-- segment or by an electricity company that no rule placed; and older ones that were decided or are undecided.
-- One row per series. `segment` is the sample that it is in, and `home` that of its issuer.
WITH
-- The newest reference year, and any before it that neither ANEEL's list nor a seal covers.
open_years AS (
    SELECT through_year AS open_year FROM in_scenario
    UNION
    SELECT unnest(range(coalesce(year(list_end), last_decided_year) + 1, through_year))
    FROM debenture_coverage
    INNER JOIN in_methods USING (method)
    INNER JOIN in_scenario ON reference_year = through_year
),
incentives AS (
    SELECT NOT bool_or(counts_incentivised) AS are_out
    FROM reference_years
    INNER JOIN in_scenario ON reference_year = through_year
),
-- The debentures that a segment's sample has already considered.
examined AS (
    SELECT debenture_sample.*, segment
    FROM debenture_sample
    INNER JOIN in_methods USING (method)
    INNER JOIN in_scenario ON reference_year = through_year
    INNER JOIN debenture_coverage USING (method, reference_year)
    WHERE reason_code <> 'not_transmission' AND (
        issue_year IN (SELECT open_year FROM open_years)
        OR code IN (SELECT code FROM sample_decisions)
        OR awaits_a_yield(reason_code)
        -- A late addition to a sealed year has not been reviewed either.
        OR (included AND sealed_in IS NULL AND issue_year <= year(sealed_end) AND sheet_row IS NULL)
        OR code IN (SELECT member FROM suspects WHERE text = 'possible_twins' AND application_year = through_year + 1))
    QUALIFY row_number() OVER (PARTITION BY code ORDER BY included DESC, segment DESC, sheet_row) = 1
),
-- The others that the analyst decided, and those of an electricity company that no rule or ruling placed.
unplaced AS (
    SELECT
        code, issuer, cnpj, issue_date, year(issue_date) AS issue_year, maturity_date, "index", index_share, spread,
        incentivised, CASE WHEN decided IS NULL THEN 'unplaced' ELSE 'decided_out' END AS reason_code
    FROM debentures
    ANTI JOIN examined USING (code)
    CROSS JOIN in_scenario
    CROSS JOIN sector_words
    LEFT JOIN (SELECT code, segment AS decided FROM sample_decisions) USING (code)
    WHERE decided IS NOT NULL OR (
        year(issue_date) IN (SELECT open_year FROM open_years)
        AND has_eligible_terms("index", incentivised AND (SELECT are_out FROM incentives))
        AND has_word(lower(strip_accents(issuer)), words)
        AND coalesce(left(cnpj, 8) NOT IN (SELECT left(cnpj, 8) FROM issuers WHERE segment IS NOT NULL), true))
    QUALIFY row_number() OVER (PARTITION BY code ORDER BY cnpj, issuer) = 1
)
SELECT
    * EXCLUDE (segment), CASE WHEN included THEN segment END AS segment, segment AS home,
    has_eligible_terms("index", incentivised AND (SELECT are_out FROM incentives)) AS is_eligible,
    issue_year IN (SELECT open_year FROM open_years) AS is_of_open_year
FROM (SELECT * FROM examined UNION ALL BY NAME SELECT * FROM unplaced)
