-- The series as the windows read them: the sealed row where there is one, and else today's. One row per method and
-- series, for the reference years from `since` to `until`.
WITH
decisions AS (
    SELECT method, code, decision.segment = in_methods.segment AS decided_in
    FROM sample_decisions decision
    CROSS JOIN in_methods
),
todays_codes AS (
    SELECT method, code, true AS is_known_today,
        min(reason_if_counted) AS todays_reason, min(real_yield) AS todays_yield
    FROM priced_issues
    GROUP BY ALL
),
sealed AS (
    SELECT
        *, reason_code = 'included' AS was_in,
        -- Only a decision changes a sealed row.
        coalesce(decided_in <> was_in, false) AS is_corrected,
        -- A series that was sealed without a yield is taken from today's data, which may give it one.
        real_yield IS NULL AND decided_in OR awaits_a_yield(reason_code) AND is_known_today AS gives_way
    FROM ledger_series
    LEFT JOIN decisions USING (method, code)
    LEFT JOIN todays_codes USING (method, code)
),
series AS (
    SELECT
        method, code, sheet_row, issuer, cnpj, issue_date, issue_year, maturity_date, term_days, "index", index_share,
        spread, incentivised, pre, dic, proxy_curve, stated_real_yield, real_yield, from_analyst,
        CASE
            WHEN is_corrected AND decided_in THEN 'included'
            WHEN is_corrected OR awaits_a_yield(reason_code) AND NOT decided_in THEN 'decided_out'
            ELSE reason_code
        END AS reason_code,
        CASE WHEN is_corrected THEN 'by_decision' ELSE issuer_reason_code END AS issuer_reason_code,
        CASE WHEN NOT is_corrected THEN application_year END AS sealed_in, since, until, todays_yield,
        coalesce(todays_reason, CASE WHEN real_yield IS NULL THEN 'bad_terms' ELSE 'included' END) AS reason_if_counted
    FROM sealed
    WHERE gives_way IS NOT true
    UNION ALL BY NAME
    SELECT
        priced_issues.* EXCLUDE (in_segment, is_costed, lacks_terms), 0 AS since,
        -- Today's row serves up to the reference year that first sealed it.
        coalesce(CASE WHEN decided_in THEN first_priced ELSE first_seen END - 1, forever()) AS until
    FROM priced_issues
    LEFT JOIN sealed_codes USING (method, code)
    LEFT JOIN decisions USING (method, code)
),
-- §11a. An incentivised series has one row for each run of years in which the rule is the same about it.
incentive_rules AS (
    SELECT method, choice = 'yes' AS counts, from_year, holds_until FROM in_rules
    WHERE parameter = 'counts_incentivised'
)
SELECT
    'actual' AS scenario, series.* EXCLUDE (reason_if_counted, todays_yield) REPLACE (
        CASE
            WHEN counts AND reason_code = 'incentivised' THEN reason_if_counted
            WHEN NOT counts AND reason_code = 'included' THEN 'incentivised'
            ELSE reason_code
        END AS reason_code,
        coalesce(real_yield, CASE WHEN counts THEN todays_yield END) AS real_yield,
        greatest(since, from_year) AS since, least(until, holds_until) AS until)
FROM series
LEFT JOIN incentive_rules rule
    ON rule.method = series.method AND incentivised AND issuer_reason_code <> 'by_decision'
    AND from_year <= until AND since <= holds_until
