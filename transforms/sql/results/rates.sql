/* table rates: The regulatory rate and its components as February makes it, from the settled years and the newest one computed. One row per method and application year. Rates are fractions a year; a figure that the method does not use is NULL. These are our calculations: rate_by_year says which rate is in force.
status: computed if the newest reference year comes from whole series, from_published if that year borrows a published component, or provisional if the data stops within it.
risk_free: Risk-free rate: real, except where the method has an inflation figure.
beta: Levered beta.
market_premium: Market risk premium.
country_risk: Country risk premium.
cost_of_equity: Cost of equity: real, except where the method has an inflation figure.
debenture_yield: Mean real yield of debentures at issue.
issuance_cost: Mean yearly cost of issuing debentures.
credit_spread: Credit risk premium.
cost_of_debt: Cost of debt before tax: real, except where the method has an inflation figure.
debt_share: Debt over total capital, D/V, a fraction.
tax_rate: Brazilian income tax and social contribution, a fraction.
inflation: Mean US inflation.
wacc_nominal: Nominal WACC after tax.
wacc_after_tax: Real WACC after tax.
wacc_before_tax: Real WACC before tax.
business_premium: beta times market_premium.
cost_of_debt_after_tax: cost_of_debt net of tax.
equity_share: One minus debt_share.
cost_of_equity_real: cost_of_equity deflated, for the nominal methods.
cost_of_debt_real: cost_of_debt deflated, for the nominal methods.
rate: What the method sets: wacc_after_tax, or cost_of_equity for a method with no debt.
activity_premium: The distributors' premium in the cost of equity.
settled_years: The reference years whose figures are settled, not computed, as "2021, 2022"; NULL for none.
settled_by: The documents that settle them.
caveat: What to know about the method itself, such as that it is reconstructed.
extra_premium: What a revised rule adds to the cost of equity.
covariance: What the literal reading of §21a adds to it: the covariance of the reference years' betas and market premiums.
standing: in_force where it is the rate of your seal in force; draft for a year that is still to be fixed; otherwise recomputation.
*/
SELECT
    results.* EXCLUDE (scenario),
    CASE
        WHEN abs(sealed.wacc_after_tax - rate) <= 1e-12 THEN 'in_force'
        WHEN official.source IS NULL AND family = 'rolling' AND application_year - 1 > last_decided_year THEN 'draft'
        ELSE 'recomputation'
    END AS standing
FROM results
INNER JOIN in_methods USING (method)
LEFT JOIN official_rates official USING (method, application_year)
LEFT JOIN publications sealed USING (method, application_year, seal)
WHERE scenario = 'actual'
ORDER BY method, application_year
