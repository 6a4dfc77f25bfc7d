-- The mean distance between a public series and the workbook's own sheet, one row per series and year.
SELECT
    'risk_free' AS parameter, 'NTN-B' AS series, year(date) AS year, avg(abs(rate - listed)) AS distance,
    ntnb_sheet_tolerance() AS tolerance
FROM ntnb_daily
INNER JOIN workbook_days USING (date)
GROUP BY year
UNION ALL
SELECT
    'market_premium', 'S&P 500', year(month), avg(abs(ours.stock_return - theirs.stock_return)),
    index_sheet_tolerance()
FROM monthly_premium ours
INNER JOIN workbook_premium theirs USING (month)
GROUP BY year(month)
UNION ALL
SELECT
    'market_premium', 'DGS10', year(month), avg(abs(ours.bond_yield - theirs.bond_yield)),
    treasury_sheet_tolerance()
FROM monthly_premium ours
INNER JOIN workbook_premium theirs USING (month)
GROUP BY year(month)
