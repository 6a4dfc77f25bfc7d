-- What today's data says against a row that an earlier seal holds. One row per application year, parameter
-- and series, with the value that the window uses and the other one; NULL is out of the sample. Lacking a
-- row, or having it from a weaker source, contradicts nothing.
WITH years AS (
    SELECT method, application_year, reference_year, debenture_start
    FROM application_years INNER JOIN reference_years USING (method, reference_year) WHERE is_last
), sealed AS (
    SELECT years.*, ledger_series.* EXCLUDE (method, application_year), reason_code = 'included' AS was_in
    FROM years INNER JOIN ledger_series USING (method)
    WHERE reference_year BETWEEN since AND until AND issue_year >= year(debenture_start)
), decided AS (
    SELECT
        method, application_year, code, CASE WHEN included THEN today.real_yield END AS used,
        CASE WHEN was_in THEN sealed.real_yield END AS other
    FROM years INNER JOIN debenture_sample today USING (method, reference_year)
    INNER JOIN sealed_codes USING (method, code) LEFT JOIN sealed USING (method, application_year, code)
    WHERE sealed_in IS NULL AND first_seen <= years.reference_year AND included <> coalesce(was_in, false)
), restated AS (
    SELECT
        method, application_year, code, CASE WHEN was_in THEN sealed.real_yield END AS used,
        min(CASE WHEN today.reason_code = 'included' THEN today.real_yield END) AS other
    FROM sealed INNER JOIN priced_issues today USING (method, code)
    WHERE (sealed.sheet_row IS NULL) = (today.sheet_row IS NULL) AND today.from_analyst >= sealed.from_analyst
        AND today.reason_code IN ('included', 'incentivised', 'other_index')
        AND sealed.reason_code IN ('included', 'incentivised', 'other_index', 'bad_terms', 'not_in_register')
        AND 'by_decision' NOT IN (sealed.issuer_reason_code, today.issuer_reason_code)
    GROUP BY ALL
    HAVING used IS DISTINCT FROM other AND bool_and(coalesce(
        was_in <> (today.reason_code = 'included')
        OR today."index" <> sealed."index" OR today.spread <> sealed.spread OR today.index_share <> sealed.index_share
        OR today.issue_date <> sealed.issue_date OR today.stated_real_yield <> sealed.stated_real_yield
        OR (today.dic <> sealed.dic OR today.pre <> sealed.pre)
        AND coalesce(today.proxy_curve <= sealed.proxy_curve, true), false))
), ruled AS (
    SELECT
        method, application_year, code, CASE WHEN was_in THEN sealed.real_yield END AS used,
        CASE WHEN today.reason_code = 'included' THEN today.real_yield END AS other
    FROM years INNER JOIN issuer_segments ruling USING (method) INNER JOIN sealed_codes USING (method, code)
    LEFT JOIN sealed USING (method, application_year, code) LEFT JOIN priced_issues today USING (method, code)
    ANTI JOIN sample_decisions USING (code)
    WHERE ruling.issuer_reason_code = 'by_issuers_table' AND first_seen <= years.reference_year
        AND sealed.sheet_row IS NULL
        AND sealed.issuer_reason_code IS DISTINCT FROM 'by_decision'
        AND CASE WHEN ruling.in_segment
            THEN coalesce(sealed.reason_code = 'not_transmission', today.issue_year >= year(years.debenture_start))
                AND today.reason_code = 'included'
            ELSE was_in AND sealed.cnpj = ruling.cnpj
        END
)
SELECT *, 'debenture_yield' AS parameter, true AS counts FROM decided
UNION ALL
SELECT *, 'debenture_yield', false FROM (SELECT * FROM restated UNION SELECT * FROM ruled)
UNION ALL
SELECT
    years.method, years.application_year, code, today.yearly_cost,
    aneel_yearly_cost(kept.cost_share, kept.real_yield, kept.term_days), 'issuance_cost', true
FROM years INNER JOIN issuance_cost_sample today USING (method, reference_year) INNER JOIN ledger_costs kept
    USING (code)
WHERE sealed_in IS NULL AND reference_year BETWEEN since AND until
