-- Each series behind a reference year's rate as keys and values, for `wacc diff` to compare.
-- Prices are compared as returns, since their levels move at every dividend.
WITH
dated (input, date, key, value) AS (
    SELECT 'ntnb', date, json_array(date, maturity), json_array(buy_rate, sell_rate) FROM ntnb_quotes
    UNION ALL
    SELECT 'fred', date, json_array(date), to_json(value) FROM fred_series WHERE series = 'DGS10'
    UNION ALL
    SELECT 'prices', week_end, json_array(ticker, week_end), to_json(weekly_return)
    FROM weekly_returns
    WHERE weekly_return IS NOT NULL
    UNION ALL
    SELECT 'leverage', date, json_array(ticker, date), to_json(net_debt / market_cap) FROM leverage
    UNION ALL
    SELECT
        'debentures', issue_date, json_array(code, cnpj),
        json_array(issue_date, maturity_date, "index", index_share, spread, incentivised, stated_real_yield)
    FROM debentures
    WHERE issue_date IS NOT NULL
    UNION ALL
    SELECT 'concession_holders', NULL, json_array(cnpj), NULL FROM concession_holders
    UNION ALL
    SELECT 'curves', curve_date, json_array(code, curve), to_json(rate)
    FROM debenture_curves
    SEMI JOIN (SELECT * FROM debenture_sample WHERE included) USING (method, code)
    WHERE method = $method
    UNION ALL
    SELECT 'workbook', make_date(year, 1, 1), json_array(basis, year, parameter), to_json(value) FROM workbook_figures
    UNION ALL
    SELECT 'workbook', make_date(issue_year, 1, 1), json_array(code, sheet_row), to_json(real_yield)
    FROM workbook_debentures
    UNION ALL
    SELECT 'workbook', issue_date, json_array('cost', code, sheet_row), to_json(cost_share) FROM workbook_costs
    UNION ALL
    SELECT 'sealed_figures', NULL, json_array(reference_year, parameter), to_json(value)
    FROM yearly_figures
    WHERE method = $method AND application_year = $year + 1 AND settled_by = 'seal'
)
SELECT input, key, value FROM dated WHERE date IS NULL OR year(date) <= $year
