-- What each of the workbook's yearly figures should be, by the rule, from the rows or the figures that the
-- workbook itself gives for it. One row per check, basis, year and parameter.
WITH
stated AS (
    SELECT method, basis, year, parameter, value
    FROM workbook_figures
    SEMI JOIN workbook_edition USING (snapshot_id)
    CROSS JOIN audit_frame
),
history AS (
    SELECT 'stated' AS scenario, method, year AS reference_year, parameter, value FROM stated WHERE basis = 'reference'
),
windows_of AS (
    SELECT * FROM reference_years SEMI JOIN history USING (method, reference_year)
),
drawn AS (
    SELECT * FROM history INNER JOIN application_years USING (method, reference_year)
),
-- Each scenario is named after the figure that it lacks.
to_solve AS (
    SELECT lacking AS scenario, method, reference_year, parameter, value
    FROM (
        SELECT * FROM history
        UNION ALL BY NAME
        SELECT *
        FROM rules_in_force
        SEMI JOIN history USING (method, reference_year)
        WHERE parameter IN ('depreciation_rate', 'debt_to_ebitda')
    ) INNER JOIN (VALUES ('debt_share'), ('beta')) names (lacking) ON parameter <> lacking
),
-- The components of each rate. The workbook gives the tax rate by reference year alone.
of_rates AS (
    SELECT 'stated' AS scenario, method, as_application_year(basis, year) AS application_year, parameter, value
    FROM stated
    WHERE basis = CASE parameter WHEN 'tax_rate' THEN 'reference' ELSE 'application' END
)
-- The means of the workbook's own rows.
SELECT
    'window_mean' AS "check", unnest(['reference', 'cost_sheet']) AS basis, reference_year AS year, parameter,
    mean AS recomputed
FROM listed_means
WHERE segment = 'T'
UNION ALL
SELECT 'window_mean', 'reference', reference_year, 'risk_free', avg(listed)
FROM windows_of
INNER JOIN workbook_days ON date BETWEEN risk_free_start AND year_end
GROUP BY ALL
UNION ALL
SELECT 'window_mean', 'reference', reference_year, 'market_premium', avg(stock_return - bond_yield)
FROM windows_of
INNER JOIN workbook_premium ON month <= year_end
GROUP BY ALL
UNION ALL
-- What follows from a reference year's other figures.
SELECT
    'capital_structure', 'reference', reference_year, scenario, CASE scenario WHEN 'beta' THEN beta ELSE debt_share END
FROM run('capital_structure', yearly_inputs := to_solve)
UNION ALL
SELECT 'capital_structure', 'reference', reference_year, 'relevered_beta', value FROM history WHERE parameter = 'beta'
UNION ALL
-- An application year's components from its reference years, and its results from its components.
SELECT 'application', 'application', application_year, parameter, value
FROM run('application', figures_of_rates := drawn)
WHERE parameter NOT LIKE 'wacc%'
UNION ALL
SELECT
    'application', 'application', application_year, unnest(['cost_of_equity', 'wacc_after_tax']),
    unnest([cost_of_equity, wacc(coalesce(value, cost_of_equity), cost_of_debt, debt_share, tax_rate)])
FROM run('wacc', components := of_rates)
LEFT JOIN (SELECT application_year, value FROM of_rates WHERE parameter = 'cost_of_equity') USING (application_year)
UNION ALL
SELECT
    CASE basis WHEN 'reference' THEN 'capital_structure' ELSE basis END, basis, year, 'wacc_before_tax',
    before_tax(stated.value, tax.value)
FROM stated
INNER JOIN history tax ON reference_year = as_reference_year(basis, year)
WHERE stated.parameter = 'wacc_after_tax' AND tax.parameter = 'tax_rate'
