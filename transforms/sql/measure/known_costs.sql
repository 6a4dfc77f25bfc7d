-- Each issue whose cost is known: from a seal, ANEEL's list or the analyst. One row per series, for the
-- reference years from `since` to `until`.
WITH
-- ANEEL's own rows, with the analyst's amounts where the analyst corrects them.
listed AS (
    SELECT
        method, code, issuer, issue_date, year(issue_date) AS issue_year, maturity_date - issue_date AS term_days,
        real_yield, coalesce(own.amount, list.amount) AS amount,
        coalesce(own.cost / own.amount, cost_share) AS cost_share,
        issuer_class IN ('T', 'GT') AS is_transmission, own.code IS NULL AS from_workbook
    FROM workbook_costs list
    LEFT JOIN issuance_costs own USING (code)
    INNER JOIN in_methods ON family = 'rolling' AND based_on IS NULL
    WHERE real_yield IS NOT NULL
),
-- The analyst's other rows, from prospectuses: IPCA or DI issues, incentivised ones too.
added AS (
    SELECT DISTINCT
        method, code, issuer, issue_date, issue_year, term_days, real_yield, amount, cost / amount AS cost_share,
        in_segment AS is_transmission, false AS from_workbook
    FROM priced_issues
    ANTI JOIN listed USING (method, code)
    INNER JOIN issuance_costs USING (code)
    WHERE is_costed AND "index" IN ('IPCA', 'DI') AND NOT lacks_terms AND reason_code <> 'bad_terms'
),
-- A sealed cost stays, whatever today's table lacks. The analyst's row may correct it.
sealed AS (
    SELECT
        method, code, issuer, issue_date, year(issue_date) AS issue_year, term_days, real_yield,
        coalesce(own.amount, kept.amount) AS amount, coalesce(own.cost / own.amount, kept.cost_share) AS cost_share,
        is_transmission, from_workbook AND own.code IS NULL AS from_workbook, since, until,
        CASE WHEN own.code IS NULL OR own.cost / own.amount = kept.cost_share THEN application_year END AS sealed_in
    FROM ledger_costs kept
    LEFT JOIN issuance_costs own USING (code)
)
SELECT * FROM sealed
UNION ALL BY NAME
SELECT *, 0 AS since, coalesce((SELECT min(since) - 1 FROM sealed WHERE sealed.code = today.code), forever()) AS until
FROM (SELECT * FROM listed UNION ALL SELECT * FROM added) today
