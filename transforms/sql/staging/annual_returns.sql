/* table annual_returns: Damodaran's yearly US returns, one row per year.
date: 31 December of the year.
stock_return: S&P 500 total return in the year, a fraction.
bond_return: Total return on the 10-year Treasury bond in the year, a fraction.
*/
SELECT date, stock_return, bond_return, snapshot_id
FROM landed_annual_returns
INNER JOIN files_annual_returns ON id = snapshot_id
QUALIFY recency = max(recency) OVER (PARTITION BY date)
ORDER BY date
