-- What today's data says against a row that an earlier seal holds. One row per application year, parameter and
-- series. `used` is the value in the window and `other` the value that it contradicts; NULL means out of the sample.
-- `counts` is true where the analyst's correction is the one in use. Data that merely lacks a row contradicts nothing.
WITH
years AS (
    SELECT method, application_year, reference_year, year(debenture_start) AS first_issue_year
    FROM application_years
    INNER JOIN reference_years USING (method, reference_year)
    WHERE is_last
),
sealed AS (
    SELECT
        years.*, ledger_series.* EXCLUDE (method, application_year),
        -- priced_issues has an incentivised series out, whatever the rule.
        reason_code = 'included' AND (incentivised IS NOT true OR issuer_reason_code = 'by_decision') AS was_in,
        CASE WHEN was_in THEN real_yield END AS sealed_yield
    FROM years
    INNER JOIN ledger_series USING (method)
    WHERE reference_year BETWEEN since AND until AND issue_year >= first_issue_year
        AND NOT awaits_a_yield(reason_code)
),
today AS (
    SELECT *, reason_code = 'included' AS is_in, CASE WHEN is_in THEN real_yield END AS todays_yield
    FROM priced_issues
),
-- 1. The analyst decided a sealed series the other way.
decided AS (
    SELECT
        method, application_year, code, coalesce(since, first_seen) AS sealed_in,
        CASE WHEN included THEN sample.real_yield END AS used, sealed_yield AS other
    FROM years
    INNER JOIN debenture_sample sample USING (method, reference_year)
    INNER JOIN sealed_codes USING (method, code)
    LEFT JOIN sealed USING (method, application_year, code)
    WHERE sample.sealed_in IS NULL AND first_seen <= years.reference_year AND included <> coalesce(was_in, false)
        AND (sample.incentivised IS NOT true OR sample.issuer_reason_code = 'by_decision')
),
-- 2. A source that is at least as strong as the sealed one now gives other terms or curve points.
compared AS (
    SELECT
        method, application_year, code, since AS sealed_in, sealed_yield, todays_yield,
        was_in <> is_in OR today."index" <> sealed."index" OR today.spread <> sealed.spread
        OR today.index_share <> sealed.index_share OR today.issue_date <> sealed.issue_date
        OR today.stated_real_yield <> sealed.stated_real_yield AS has_other_terms,
        today.dic <> sealed.dic OR today.pre <> sealed.pre AS has_other_points,
        coalesce(today.proxy_curve AND NOT sealed.proxy_curve, false) AS has_weaker_curves
    FROM sealed
    INNER JOIN today USING (method, code)
    LEFT JOIN workbook_edition ON true
    WHERE (sealed.sheet_row IS NULL) = (today.sheet_row IS NULL)
        -- A workbook that covers the sealed year is compared as a whole, in list_conflicts.
        AND NOT (today.sheet_row IS NOT NULL AND edition >= since)
        -- The register does not contradict terms that the analyst typed.
        AND (today.from_analyst OR NOT sealed.from_analyst)
        AND today.reason_code IN ('included', 'incentivised', 'other_index')
        AND sealed.reason_code IN ('included', 'incentivised', 'other_index', 'not_in_register')
        AND 'by_decision' NOT IN (sealed.issuer_reason_code, today.issuer_reason_code)
),
restated AS (
    SELECT method, application_year, code, sealed_in, sealed_yield AS used, min(todays_yield) AS other
    FROM compared
    GROUP BY ALL
    -- ANEEL lists some series twice. One matching row is enough.
    HAVING used IS DISTINCT FROM other
        AND bool_and(coalesce(has_other_terms OR has_other_points AND NOT has_weaker_curves, false))
),
-- 3. The issuers table now puts the issuer of a sealed series in another segment.
ruled AS (
    SELECT
        method, application_year, code, coalesce(since, first_seen) AS sealed_in, sealed_yield AS used,
        todays_yield AS other
    FROM years
    INNER JOIN issuer_segments ruling USING (method)
    INNER JOIN sealed_codes USING (method, code)
    LEFT JOIN sealed USING (method, application_year, code)
    LEFT JOIN today USING (method, code)
    ANTI JOIN sample_decisions USING (code)
    WHERE ruling.issuer_reason_code = 'by_issuers_table' AND first_seen <= years.reference_year
        AND sealed.sheet_row IS NULL AND sealed.issuer_reason_code IS DISTINCT FROM 'by_decision'
        AND CASE
            WHEN NOT ruling.in_segment THEN was_in AND sealed.cnpj = ruling.cnpj
            WHEN sealed.reason_code IS NOT NULL THEN is_in AND sealed.reason_code = 'not_transmission'
            -- The seal passed the series over, so it holds no row for it.
            ELSE is_in AND today.issue_year >= years.first_issue_year
        END
),
-- 4. The analyst corrected a sealed issuance cost.
corrected_costs AS (
    SELECT
        years.method, years.application_year, code, since AS sealed_in, sample.yearly_cost AS used,
        aneel_yearly_cost(kept.cost_share, kept.real_yield, kept.term_days) AS other
    FROM years
    INNER JOIN issuance_cost_sample sample USING (method, reference_year)
    INNER JOIN ledger_costs kept USING (code)
    WHERE sample.sealed_in IS NULL AND reference_year BETWEEN since AND until
)
SELECT *, 'debenture_yield' AS parameter, true AS counts FROM decided
UNION ALL
SELECT *, 'debenture_yield', false FROM (SELECT * FROM restated UNION SELECT * FROM ruled)
UNION ALL
SELECT *, 'issuance_cost', true FROM corrected_costs
