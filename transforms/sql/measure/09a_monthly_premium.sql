/* table monthly_premium: §9a. The US market premium, one row per closed month.
month: The month's first day.
index_level: The S&P 500 total return index at the month's end.
stock_return: Its return over the 12 months to then, a fraction.
bond_yield: The 10-year Treasury yield at the month's end, a fraction a year.
premium: stock_return minus bond_yield.
*/
WITH
stocks AS (
    SELECT month, value AS index_level, segment FROM month_ends WHERE series = 'S&P 500'
),
bonds AS (
    SELECT month, value AS bond_yield FROM month_ends WHERE series = 'DGS10'
)
SELECT
    stocks.month, stocks.index_level,
    -- §9a. The yearly total return of the S&P 500, and the yield of the 10-year Treasury bond.
    stocks.index_level / year_before.index_level - 1 AS stock_return, bond_yield,
    -- §9c. Their difference.
    stock_return - bond_yield AS premium
FROM stocks
LEFT JOIN stocks year_before
    ON year_before.month = (stocks.month - INTERVAL 12 MONTH)::DATE AND year_before.segment = stocks.segment
LEFT JOIN bonds ON bonds.month = stocks.month
ORDER BY stocks.month
