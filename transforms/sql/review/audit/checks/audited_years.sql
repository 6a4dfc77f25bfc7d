-- Each yearly figure against what it is made from: a window's rows, or other figures.
WITH figures AS (
    SELECT * FROM workbook_figures SEMI JOIN workbook_edition USING (snapshot_id)
), years AS (
    SELECT basis, year, map(list(parameter), list(value)) AS v FROM figures GROUP BY ALL
), history AS (
    SELECT year, v FROM years WHERE basis = 'reference'
), constants AS (
    SELECT
        max(value) FILTER (parameter = 'depreciation_rate') AS depreciation_rate,
        max(value) FILTER (parameter = 'debt_to_ebitda') AS debt_to_ebitda
    FROM in_rules INNER JOIN in_methods USING (method) WHERE family = 'rolling' AND based_on IS NULL
), expected AS (
    SELECT
        'window_mean' AS "check", unnest(['reference', 'cost_sheet']) AS basis, reference_year AS year, parameter,
        mean AS recomputed
    FROM listed_means WHERE segment = 'T'
    UNION ALL
    SELECT 'window_mean', 'reference', year, 'risk_free', avg(listed)
    FROM history INNER JOIN workbook_days ON year(date) BETWEEN year - 9 AND year GROUP BY ALL
    UNION ALL
    SELECT 'window_mean', 'reference', year, 'market_premium', avg(stock_return - bond_yield)
    FROM history INNER JOIN workbook_premium ON year(month) <= year GROUP BY ALL
    UNION ALL
    SELECT
        'capital_structure', 'reference', year, unnest(['debt_share', 'beta', 'relevered_beta', 'wacc_before_tax']),
        unnest([
        solve_debt_share(
            v['risk_free'], v['unlevered_beta'], v['market_premium'], v['debenture_yield'] + v['issuance_cost'],
            v['tax_rate'],
            depreciation_rate, debt_to_ebitda),
        relever(v['unlevered_beta'], v['debt_share'], v['tax_rate']), v['beta'],
        before_tax(v['wacc_after_tax'], v['tax_rate'])])
    FROM history CROSS JOIN constants
    UNION ALL
    SELECT 'application', 'application', years.year, parameter, avg(value)
    FROM years INNER JOIN figures ON figures.basis = 'reference' AND years.year - figures.year BETWEEN 1
        AND CASE WHEN parameter IN ('risk_free', 'beta', 'market_premium') THEN 5 ELSE 1 END
    WHERE years.basis = 'application' AND parameter NOT LIKE 'wacc%' GROUP BY ALL
    UNION ALL
    SELECT
        'application', 'application', years.year, unnest(['cost_of_equity', 'wacc_after_tax', 'wacc_before_tax']),
        unnest([
        capm(years.v['risk_free'], years.v['beta'], years.v['market_premium'], NULL),
        wacc(years.v['cost_of_equity'], years.v['debenture_yield'] + years.v['issuance_cost'], years.v['debt_share'],
            history.v['tax_rate']),
        before_tax(years.v['wacc_after_tax'], history.v['tax_rate'])])
    FROM years INNER JOIN history ON history.year = years.year - 1 WHERE basis = 'application'
), found AS (
    SELECT *, year - (basis = 'application')::INTEGER AS reference_year
    FROM expected INNER JOIN figures USING (basis, year, parameter)
    WHERE abs(value - recomputed) > 1e-7
    -- The mean beside the costs is the same slip as the history's, where the two agree.
    QUALIFY basis <> 'cost_sheet' OR count(*) OVER (PARTITION BY "check", year, parameter, value) = 1
), applied AS (
    -- For a figure that goes straight into a rate: that rate with the figure mended, less the rate as it is.
    SELECT
        found.*, years.v AS stated, map_concat(years.v, MAP { parameter: recomputed }) AS mended,
        history.v['tax_rate'] AS tax_rate
    FROM found INNER JOIN history ON history.year = reference_year
    LEFT JOIN years ON years.basis = 'application' AND years.year = reference_year + 1
)
SELECT
    'T' AS segment, "check", parameter AS subject, reference_year, parameter, value AS published, recomputed, cell,
    CASE WHEN "check" = 'window_mean' AND basis = 'reference' THEN recomputed - value END AS shift,
    CASE
        WHEN parameter = 'wacc_after_tax' THEN recomputed - value
        WHEN parameter = 'cost_of_equity' THEN (recomputed - value) * (1 - stated['debt_share'])
        WHEN (basis, parameter) = ('reference', 'beta')
            THEN (recomputed - value) / 5 * stated['market_premium'] * (1 - stated['debt_share'])
        WHEN "check" <> 'window_mean' THEN rate_of(mended, tax_rate) - rate_of(stated, tax_rate)
        WHEN basis = 'cost_sheet' THEN 0
    END AS effect,
    CASE "check"
        WHEN 'window_mean' THEN 'it is not the mean of the workbook''s own rows in its window'
        WHEN 'capital_structure' THEN 'it does not follow from the other figures of its year'
        ELSE format('in application year {}, it does not follow from the figures that make it', year)
    END AS message
FROM applied
