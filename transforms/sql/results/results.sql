-- rates, for each scenario of figures_of_rates.
WITH
-- A year has a rate only if it has every component. A published issuance cost does not lower its status, since no
-- public series gives that cost.
whole AS (
    SELECT
        scenario, method, application_year, family, caveat,
        CASE
            WHEN bool_or(provisional) THEN 'provisional'
            WHEN bool_or(origin = 'published' AND parameter <> 'issuance_cost') THEN 'from_published'
            ELSE 'computed'
        END AS status,
        list_sort(list_distinct(flatten(list(settled_years)))) AS years,
        list_sort(list_distinct(flatten(list(settled_by)))) AS documents
    FROM components parts
    INNER JOIN (SELECT * EXCLUDE (caveat) FROM in_methods) USING (method)
    INNER JOIN method_caveats USING (method)
    GROUP BY scenario, method, application_year, family, caveat, components
    HAVING list_has_all(list(parameter), components)
),
figures AS (
    SELECT *, 'rolling' AS family FROM wacc
    UNION ALL BY NAME
    SELECT *, 'fixed' AS family FROM earlier_wacc
)
SELECT
    scenario, method, application_year, status, risk_free, beta, market_premium, country_risk, cost_of_equity,
    debenture_yield, issuance_cost, credit_spread, cost_of_debt, debt_share, tax_rate, inflation, wacc_nominal,
    wacc_after_tax, wacc_before_tax, business_premium, cost_of_debt_after_tax, equity_share, cost_of_equity_real,
    cost_of_debt_real, coalesce(wacc_after_tax, cost_of_equity) AS rate, activity_premium,
    list_aggregate(years, 'string_agg', ', ') AS settled_years,
    list_aggregate(documents, 'string_agg', '; ') AS settled_by,
    caveat, extra_premium, covariance
FROM whole
INNER JOIN figures USING (scenario, method, application_year, family)
