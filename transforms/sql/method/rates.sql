-- The application step: the equity side is a mean over the reference years, the rest is the last one's.

/* table rate_components: What goes into each rate, one row per method, application year and component.
origin: As in parameters. For a mean over years: published or override if any year is, else that of the years.
first_reference_year: The first reference year behind the value; NULL where it is published or overridden as a whole.
last_reference_year: The last such year.
*/
CREATE TABLE rate_components AS
WITH drawn AS (
    SELECT method, application_year, year AS reference_year, is_last, unnest(components) AS parameter
    FROM application_years JOIN in_methods ON name = method
), combined AS (
    SELECT
        method, application_year AS year, parameter, avg(value ORDER BY reference_year) AS value,
        CASE
            WHEN bool_or(origin = 'published') THEN 'published'
            WHEN bool_or(origin = 'override') THEN 'override'
            ELSE min(origin)
        END AS origin,
        bool_or(provisional) AS provisional, CASE WHEN bool_or(provisional) THEN 3 ELSE 1 END AS rank,
        min(reference_year) AS first_reference_year, max(reference_year) AS last_reference_year,
        CASE WHEN count(*) = 1 THEN min(citation) END AS citation
    FROM drawn LEFT JOIN parameters USING (method, reference_year, parameter)
    WHERE is_last OR parameter IN ('risk_free', 'beta', 'market_premium')
    GROUP BY method, application_year, parameter
    HAVING count(value) = count(*) AND NOT bool_or(provisional AND NOT is_last)
), candidates AS (
    FROM combined
    UNION ALL BY NAME
    SELECT method, year, parameter, value, 'override' AS origin, 0 AS rank, 'Override: ' || reason AS citation
    FROM set_values WHERE basis = 'application'
    UNION ALL BY NAME
    SELECT method, year, parameter, value, 'published' AS origin, 2 AS rank, source AS citation
    FROM published JOIN in_methods ON name = method
    WHERE basis = 'application' AND list_contains(components, parameter)
)
SELECT
    c.method, year AS application_year, c.parameter, value, origin, coalesce(provisional, false) AS provisional,
    first_reference_year, last_reference_year,
    coalesce(c.citation, derivation(step.citation, origin, provisional)) AS citation
FROM candidates c
JOIN in_figures USING (parameter)
JOIN in_citations step ON step.method = c.method AND step.parameter = 'application'
QUALIFY rank = min(rank) OVER (PARTITION BY c.method, year, c.parameter)
ORDER BY c.method, year, position;

/* table rates: The regulatory rate and its components, one row per method and application year. Rates are fractions a year; a figure that the method does not use is NULL.
status: computed; from_published (it borrows a published component); or provisional (the data stops within its last reference year).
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
*/
CREATE TABLE rates AS
WITH whole AS (
    SELECT
        method, application_year, map(list(parameter), list(value)) AS v, any_value(family) AS family,
        any_value(has_pre_tax_rate) AS has_pre_tax_rate,
        CASE
            WHEN bool_or(provisional) THEN 'provisional'
            WHEN bool_or(origin = 'published' AND parameter <> 'issuance_cost') THEN 'from_published'
            ELSE 'computed'
        END AS status,
        bool_and(first_reference_year IS NOT NULL) FILTER (parameter IN ('risk_free', 'beta', 'market_premium'))
            AS from_yearly_figures
    FROM rate_components JOIN in_methods ON name = method
    GROUP BY method, application_year HAVING count(*) = any_value(len(components))
), literal_equity AS (
    -- §21a, read literally, averages the yearly costs of equity. ANEEL averages their components.
    SELECT method, application_year, avg(capm(v['risk_free'], v['beta'], v['market_premium'], NULL) ORDER BY year) AS cost
    FROM (SELECT method, reference_year AS year, map(list(parameter), list(value)) AS v FROM parameters GROUP BY ALL)
    JOIN application_years USING (method, year) SEMI JOIN years USING (method), in_scenario
    WHERE reading = 'literal'
    GROUP BY ALL
)
SELECT
    method, application_year, status,
    v['risk_free'] AS risk_free, v['beta'] AS beta, v['market_premium'] AS market_premium,
    v['country_risk'] AS country_risk,
    coalesce(
        CASE WHEN from_yearly_figures THEN literal_equity.cost END,
        capm(risk_free, beta, market_premium, country_risk)
    ) AS cost_of_equity,
    v['debenture_yield'] AS debenture_yield, v['issuance_cost'] AS issuance_cost,
    v['credit_spread'] AS credit_spread,
    debt_cost(debenture_yield, issuance_cost, risk_free, credit_spread, country_risk) AS cost_of_debt,
    v['debt_share'] AS debt_share, v['tax_rate'] AS tax_rate, v['inflation'] AS inflation,
    CASE WHEN inflation IS NOT NULL THEN wacc(cost_of_equity, cost_of_debt, debt_share, tax_rate) END AS wacc_nominal,
    deflate(wacc(cost_of_equity, cost_of_debt, debt_share, tax_rate), inflation) AS wacc_after_tax,
    CASE WHEN family = 'rolling' OR has_pre_tax_rate THEN before_tax(wacc_after_tax, tax_rate) END AS wacc_before_tax,
    beta * market_premium AS business_premium,
    after_tax(cost_of_debt, tax_rate) AS cost_of_debt_after_tax,
    1 - debt_share AS equity_share,
    CASE WHEN inflation IS NOT NULL THEN deflate(cost_of_equity, inflation) END AS cost_of_equity_real,
    CASE WHEN inflation IS NOT NULL THEN deflate(cost_of_debt, inflation) END AS cost_of_debt_real,
    coalesce(wacc_after_tax, cost_of_equity) AS rate
FROM whole LEFT JOIN literal_equity USING (method, application_year)
ORDER BY method, application_year;
