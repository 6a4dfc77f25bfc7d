-- §13-17 and §8d v. The capital structure, and the beta relevered at it. One row per reference year.
-- A share or a beta that is among the year's inputs, being overridden or settled, is kept.
WITH
inputs AS (
    SELECT scenario, method, reference_year, map(list(parameter), list(value)) AS figure
    FROM yearly_inputs
    GROUP BY ALL
)
SELECT
    scenario, method, reference_year,
    -- §14. Net debt is debt_to_ebitda times the regulatory EBITDA.
    -- §15. That EBITDA is the return on capital, before tax, plus the depreciation rate.
    -- §16. The return (§19 and §22) itself depends on the share, so the two are solved together:
    --     debt_share = debt_to_ebitda x (depreciation_rate + wacc_before_tax at that debt_share)
    coalesce(figure['debt_share'], solve_debt_share(
        figure['risk_free'] + coalesce(premiums(figure), 0), figure['unlevered_beta'],
        figure['market_premium'], figure['debenture_yield'] + figure['issuance_cost'], figure['tax_rate'],
        figure['depreciation_rate'], figure['debt_to_ebitda']
    )) AS debt_share,
    -- §8d v. unlevered_beta x (1 + (1 - tax_rate) x debt_share / (1 - debt_share))
    coalesce(figure['beta'], relever(figure['unlevered_beta'], debt_share, figure['tax_rate'])) AS beta
FROM inputs
