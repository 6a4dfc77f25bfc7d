-- ANEEL's list against the register: eligible series left out, and terms that differ.
WITH
-- A debenture with several issuers has several rows in the register.
registered AS (
    SELECT * FROM debentures QUALIFY row_number() OVER (PARTITION BY code ORDER BY cnpj, issuer) = 1
),
compared AS (
    SELECT
        list.*, ours.incentivised,
        CASE
            WHEN ours."index" = 'IPCA' THEN ours.spread
            WHEN ours."index" = 'DI' THEN aneel_real_yield(ours.index_share, ours.spread, pre, dic)
        END AS from_register,
        list_concat(
            CASE WHEN ours."index" <> list."index" THEN said('index {}, not {}', ours."index", list."index") END,
            CASE WHEN abs(ours.index_share - list.index_share) > 1e-5
                THEN said('{} of DI, not {}', in_percent(ours.index_share), in_percent(list.index_share)) END,
            CASE WHEN abs(ours.spread - list.spread) > 1e-5
                THEN said('spread {}, not {}', in_percent(ours.spread), in_percent(list.spread)) END
        ) AS rates_differ,
        list_concat(rates_differ,
            CASE WHEN ours.issue_date <> list.issue_date
                THEN said('issued {}, not {}', ours.issue_date, list.issue_date) END,
            CASE WHEN NOT is_same_maturity(ours.maturity_date, list.maturity_date)
                THEN said('matures {}, not {}', ours.maturity_date, list.maturity_date) END
        ) AS differences
    FROM listed_rows list
    INNER JOIN registered ours USING (code)
),
-- The debentures that our rule would take, and that the list lacks.
left_out AS (
    SELECT
        segment, code, issuer, en AS basis, issue_date, real_yield, 'debenture_yield' AS parameter,
        last_window(issue_year, rule['debenture_years'], last_year) AS reference_year
    FROM priced_issues
    INNER JOIN in_methods USING (method)
    INNER JOIN (SELECT code AS issuer_reason_code, en FROM in_messages) USING (issuer_reason_code)
    CROSS JOIN (SELECT last_year, rule FROM audit_frame)
    WHERE reason_code = 'not_in_list' AND NOT (code LIKE 'CVM-%' AND lacks_terms)
)
SELECT
    segment, 'terms_differ' AS "check", code AS subject, reference_year, parameter, real_yield AS published,
    CASE WHEN coalesce(len(rates_differ), 0) = 0 THEN real_yield ELSE from_register END AS recomputed,
    (recomputed - real_yield) / series AS shift, cell,
    said('the register has ') || flatten([said('; ') || [each] FOR each IN differences])[2:]
    || said('. It shows today''s terms, which may have been renegotiated') AS message
FROM compared
WHERE len(differences) > 0
UNION ALL
SELECT
    segment, 'incentivised', code, reference_year, parameter, real_yield, NULL, shift_without, cell,
    said('the register has it as incentivised (Lei 12.431), which §11a leaves out')
FROM compared
WHERE incentivised
UNION ALL
SELECT
    segment, 'left_out', code, reference_year, parameter, NULL, real_yield, (real_yield - mean) / (series + 1), NULL,
    said('{}, issued {}: eligible (by {}), but not in the list', issuer, issue_date, basis)
    || said(CASE
        WHEN real_yield IS NULL THEN '; there is no curve to convert it'
        WHEN code IN (SELECT code FROM debenture_curves WHERE from_analyst)
            THEN '; converted with the analyst''s curves'
        ELSE ''
    END)
FROM left_out
INNER JOIN listed_means USING (segment, reference_year, parameter)
