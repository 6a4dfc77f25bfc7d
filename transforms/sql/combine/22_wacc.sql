-- §6, §10, §17-19 and §22: the table of §23. One row per application year.
WITH
figures AS (
    SELECT scenario, method, application_year, map(list(parameter), list(value)) AS figure
    FROM components
    GROUP BY ALL
)
SELECT
    scenario, method, application_year,
    figure['risk_free'] AS risk_free,
    figure['beta'] AS beta,
    figure['market_premium'] AS market_premium,
    figure['activity_premium'] AS activity_premium,
    figure['extra_premium'] AS extra_premium,
    figure['covariance'] AS covariance,
    beta * market_premium AS business_premium,
    -- §6. risk_free + beta x market_premium, plus distribution's activity premium and whatever a revision adds.
    capm(risk_free, beta, market_premium, premiums(figure)) AS cost_of_equity,
    figure['debenture_yield'] AS debenture_yield,
    figure['issuance_cost'] AS issuance_cost,
    -- §10. The debentures' yield plus their issuance cost.
    debenture_yield + issuance_cost AS cost_of_debt,
    figure['tax_rate'] AS tax_rate,
    after_tax(cost_of_debt, tax_rate) AS cost_of_debt_after_tax,
    figure['debt_share'] AS debt_share,
    -- §17. Equity is the rest.
    1 - debt_share AS equity_share,
    -- §18-19. equity_share x cost_of_equity + debt_share x cost_of_debt x (1 - tax_rate)
    wacc(cost_of_equity, cost_of_debt, debt_share, tax_rate) AS wacc_after_tax,
    -- §22. wacc_after_tax / (1 - tax_rate)
    before_tax(wacc_after_tax, tax_rate) AS wacc_before_tax
FROM figures
