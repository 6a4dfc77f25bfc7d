-- §12a and §12c. The yearly cost of each issue whose cost is known. One row per method and series,
-- for the reference years from `since` to `until`.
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
-- §12a. The analyst's other rows, from prospectuses: IPCA or DI issues, incentivised ones too.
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
),
known AS (
    SELECT * FROM sealed
    UNION ALL BY NAME
    SELECT *, 0 AS since, coalesce((SELECT min(since) - 1 FROM sealed WHERE sealed.code = today.code), 9999) AS until
    FROM (SELECT * FROM listed UNION ALL SELECT * FROM added) today
)
SELECT
    taker.method, code, issuer, issue_date, issue_year, term_days, real_yield, amount, cost_share, from_workbook,
    is_transmission, sealed_in, since, until,
    CASE taker.cost_formula
        -- §12c. With k = cost / amount, j the real yield and n = days / 365: k / (1 - k) x j / (1 - (1 + j)^-n).
        WHEN 'aneel' THEN aneel_yearly_cost(cost_share, real_yield, term_days)
        WHEN 'plain_annuity' THEN annuity(cost_share, real_yield, term_days / 365.25)
    END AS yearly_cost
FROM known
INNER JOIN in_methods taker ON coalesce(based_on, taker.method) = known.method
CROSS JOIN in_scenario
WHERE term_days > 0 AND NOT list_contains(excluded, code)
    -- §12a names transmission companies only. ANEEL averages every issuer, distributors and holdings too.
    AND (is_transmission OR costs_of_all_issuers AND reading = 'practice')
