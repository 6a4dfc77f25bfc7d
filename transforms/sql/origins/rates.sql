/* table rates: The regulatory rate and its components as February makes it, from four settled years and the newest one computed. One row per method and application year. Rates are fractions a year; a figure that the method does not use is NULL.
status: computed (its newest reference year is); from_published (that year borrows a published component); or provisional (the data stops within that year).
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
*/
WITH whole AS (
    SELECT
        method, application_year, family, caveat,
        CASE
            WHEN bool_or(provisional) THEN 'provisional'
            WHEN bool_or(origin = 'published' AND parameter <> 'issuance_cost') THEN 'from_published'
            ELSE 'computed'
        END AS status,
        list_sort(list_distinct(flatten(list(settled_years)))) AS years,
        list_sort(list_distinct(flatten(list(settled_by)))) AS documents
    FROM rate_components INNER JOIN in_methods USING (method)
    GROUP BY method, application_year, family, caveat, components HAVING list_has_all(list(parameter), components)
), results AS (
    SELECT *, 'rolling' AS family FROM wacc
    UNION ALL BY NAME
    SELECT *, 'fixed' AS family FROM earlier_wacc
)
SELECT
    method, application_year, status, risk_free, beta, market_premium, country_risk, cost_of_equity, debenture_yield,
    issuance_cost, credit_spread, cost_of_debt, debt_share, tax_rate, inflation, wacc_nominal, wacc_after_tax,
    wacc_before_tax, business_premium, cost_of_debt_after_tax, equity_share, cost_of_equity_real, cost_of_debt_real,
    coalesce(wacc_after_tax, cost_of_equity) AS rate, activity_premium,
    list_aggregate(years, 'string_agg', ', ') AS settled_years,
    list_aggregate(documents, 'string_agg', '; ') AS settled_by,
    caveat
FROM whole INNER JOIN results USING (method, application_year, family)
ORDER BY method, application_year
