-- The series as the windows read them: the sealed row where there is one, and else today's. One row per
-- method and series, for the reference years from `since` to `until`.
WITH decisions AS (
    SELECT method, code, decision.segment = in_methods.segment AS decided_in
    FROM sample_decisions decision CROSS JOIN in_methods
), sealed AS (
    -- Only a decision changes a sealed row. One that was never priced is taken from today's data instead.
    SELECT *, coalesce(decided_in <> (reason_code = 'included'), false) AS is_corrected
    FROM ledger_series LEFT JOIN decisions USING (method, code)
    WHERE real_yield IS NOT NULL OR decided_in IS NOT true
)
SELECT
    'actual' AS scenario, method, code, sheet_row, issuer, cnpj, issue_date, issue_year, maturity_date, term_days,
    "index", index_share, spread, incentivised, pre, dic, proxy_curve, stated_real_yield, real_yield, from_analyst,
    CASE
        WHEN list_contains(excluded, code) THEN 'excluded_by_request'
        WHEN is_corrected AND decided_in THEN 'included'
        WHEN is_corrected THEN 'decided_out'
        ELSE reason_code
    END AS reason_code,
    CASE WHEN is_corrected THEN 'by_decision' ELSE issuer_reason_code END AS issuer_reason_code,
    CASE WHEN NOT is_corrected THEN application_year END AS sealed_in, since, until
FROM sealed CROSS JOIN in_scenario
UNION ALL BY NAME
SELECT
    'actual' AS scenario, priced_issues.* EXCLUDE (in_segment, is_costed, lacks_terms), 0 AS since,
    coalesce(CASE WHEN decided_in THEN first_priced ELSE first_seen END - 1, 9999) AS until
FROM priced_issues LEFT JOIN sealed_codes USING (method, code) LEFT JOIN decisions USING (method, code)
