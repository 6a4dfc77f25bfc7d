-- The earlier determinations: a nominal WACC, deflated, or a cost of equity alone. One row per method.
WITH
figures AS (
    SELECT scenario, method, application_year, has_pre_tax_rate, map(list(parameter), list(value)) AS figure
    FROM components
    INNER JOIN in_methods USING (method)
    WHERE family = 'fixed'
    GROUP BY ALL
)
SELECT
    scenario, method, application_year, figure['risk_free'] AS risk_free, figure['beta'] AS beta,
    figure['market_premium'] AS market_premium, figure['country_risk'] AS country_risk,
    figure['credit_spread'] AS credit_spread, figure['debt_share'] AS debt_share, figure['tax_rate'] AS tax_rate,
    figure['inflation'] AS inflation, beta * market_premium AS business_premium, 1 - debt_share AS equity_share,
    capm(risk_free, beta, market_premium, country_risk) AS cost_of_equity,
    risk_free + credit_spread + country_risk AS cost_of_debt,
    after_tax(cost_of_debt, tax_rate) AS cost_of_debt_after_tax,
    wacc(cost_of_equity, cost_of_debt, debt_share, tax_rate) AS wacc_nominal,
    deflate(wacc_nominal, inflation) AS wacc_after_tax,
    CASE WHEN has_pre_tax_rate THEN before_tax(wacc_after_tax, tax_rate) END AS wacc_before_tax,
    CASE WHEN inflation IS NOT NULL THEN deflate(cost_of_equity, inflation) END AS cost_of_equity_real,
    CASE WHEN inflation IS NOT NULL THEN deflate(cost_of_debt, inflation) END AS cost_of_debt_real
FROM figures
