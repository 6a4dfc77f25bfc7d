/* table historical_series: The series behind the earlier methods, one row per series and date.
series: treasury_yield (GS10), us_inflation (12-month CPI change), real_treasury_yield, stocks_minus_bonds (yearly) or embi (daily).
value: A fraction a year.
*/
WITH
yields AS (
    SELECT date, value FROM fred_series WHERE series = 'GS10'
),
cpi AS (
    SELECT date, value FROM fred_series WHERE series = 'CPIAUCNS'
),
inflation AS (
    SELECT cpi.date, cpi.value / earlier.value - 1 AS value
    FROM cpi
    INNER JOIN cpi earlier ON earlier.date = (cpi.date - INTERVAL 12 MONTH)::DATE
)
SELECT 'treasury_yield' AS series, * FROM yields
UNION ALL SELECT 'us_inflation', * FROM inflation
UNION ALL SELECT 'real_treasury_yield', date, deflate(yields.value, inflation.value) FROM yields
INNER JOIN inflation USING (date)
UNION ALL SELECT 'stocks_minus_bonds', date, stock_return - bond_return FROM annual_returns
UNION ALL SELECT 'embi', date, spread FROM embi
ORDER BY series, date
