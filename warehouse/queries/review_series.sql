-- The worksheet's series, each with its doubts, its amount, and what the analyst's tables say of it.
WITH
doubts AS (
    SELECT member AS code, list({ 'text': text, 'details': details } ORDER BY text) AS doubts
    FROM series_doubts
    GROUP BY member
),
amounts AS (
    SELECT code, max(amount) AS amount FROM debentures GROUP BY code
),
yields AS (
    SELECT code, min(real_yield) AS real_yield FROM other_choices GROUP BY code
)
SELECT
    code, issuer, issue_date, issue_year, maturity_date, "index", index_share, spread, incentivised, is_eligible,
    is_of_open_year, cnpj, own.note AS cost_source,
    yields.real_yield, series.segment, home, reason_code, issuer_reason_code, coalesce(doubts, []) AS doubts,
    decision.segment AS decided, decision.reason, coalesce(series.amount, own.amount, amounts.amount) AS amount,
    own.cost, series.cost AS known_cost
FROM year_series series
LEFT JOIN doubts USING (code)
LEFT JOIN amounts USING (code)
LEFT JOIN yields USING (code)
LEFT JOIN sample_decisions decision USING (code)
LEFT JOIN issuance_costs own USING (code)
ORDER BY issuer, code
