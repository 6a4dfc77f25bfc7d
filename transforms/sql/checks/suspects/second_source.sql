-- Where CVM and the terms in use differ, and the offerings that the register lacks. Each is corrected to CVM's terms.
WITH
-- The register lacks an offering if only CVM has it, though the register covers its whole year.
found AS (
    SELECT
        *,
        NOT has_two AND terms.code IS NOT NULL AND reason_code IN ('not_in_register', 'incentivised')
        AND year_end(issue_year) <= register_end AS is_lacking
    FROM series_in_two_sources
    INNER JOIN debenture_coverage USING (method, reference_year)
    WHERE is_lacking OR len(differences) > 0
),
priced AS (
    SELECT code, other_yield, is_eligible, is_guess FROM other_yields WHERE told_by = 'cvm'
)
SELECT
    method, application_year, CASE WHEN is_lacking THEN 'register_lacks' ELSE 'cvm_disagrees' END AS text,
    'debenture_yield' AS parameter,
    json_object(
        'code', code, 'issuer', issuer, 'index', "index", 'spread', spread, 'incentivised', incentivised,
        'day', issue_date, 'ends', maturity_date, 'text', left(terms.rate_text, 60), 'other', their_spread,
        'other_incentivised', terms.incentivised, 'other_day', terms.issue_date, 'other_ends', terms.maturity_date,
        'number', terms.cvm_number, 'what', differences) AS item,
    'series' AS kind, code AS member, coalesce(terms.issue_date, date) AS date,
    -- The yield that it would count with. The analyst's decision to leave it out, or to put it in, still holds.
    CASE
        WHEN reason_code = 'decided_out' THEN NULL
        WHEN is_eligible OR (included AND issuer_reason_code = 'by_decision')
            THEN coalesce(other_yield, guessed_yield(usual_yield, mean_yield))
    END AS value,
    is_guess
FROM found
LEFT JOIN priced USING (code)
