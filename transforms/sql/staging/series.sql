-- Each day comes from the newest snapshot that has it.

/* table fred_series: FRED's series, one row per series and date.
series: FRED's identifier: DGS10 (daily), GS10 or CPIAUCNS (monthly).
value: A yield as a fraction a year, or the price index (1982-84 = 100).
*/
CREATE TABLE fred_series AS
SELECT series, date, arg_max(value, recency) AS value, arg_max(snapshot_id, recency) AS snapshot_id
FROM landed_fred JOIN in_snapshots ON id = snapshot_id
GROUP BY series, date
ORDER BY series, date;

/* table annual_returns: Damodaran's yearly US returns, one row per year.
date: 31 December of the year.
stock_return: S&P 500 total return in the year, a fraction.
bond_return: Total return on the 10-year Treasury bond in the year, a fraction.
*/
CREATE TABLE annual_returns AS
SELECT date, stock_return, bond_return, snapshot_id
FROM landed_annual_returns JOIN in_snapshots ON id = snapshot_id
QUALIFY recency = max(recency) OVER (PARTITION BY date)
ORDER BY date;

/* table embi: EMBI+ Brazil, one row per day. The series ended on 2024-07-30.
spread: Spread over US Treasuries, a fraction a year.
*/
CREATE TABLE embi AS
SELECT date, arg_max(spread, recency) AS spread, arg_max(snapshot_id, recency) AS snapshot_id
FROM landed_embi JOIN in_snapshots ON id = snapshot_id
GROUP BY date
ORDER BY date;

/* table ntnb_quotes: Tesouro Direto's morning quotes of the coupon NTN-B, one row per day and bond.
maturity: The bond's maturity date.
buy_rate: Real yield to buy, a fraction a year.
sell_rate: Real yield to sell, a fraction a year.
*/
CREATE TABLE ntnb_quotes AS
WITH history AS (
    SELECT coalesce(min(first_date), DATE '9999-01-01') AS starts
    FROM in_snapshots WHERE dataset = 'ntnb' AND subject = 'history' AND rejected IS NULL
)
SELECT
    date, maturity, arg_max(buy_rate, recency) AS buy_rate, arg_max(sell_rate, recency) AS sell_rate,
    arg_max(snapshot_id, recency) AS snapshot_id
FROM landed_ntnb JOIN in_snapshots ON id = snapshot_id, history
WHERE subject = 'history' OR date < history.starts
GROUP BY date, maturity
ORDER BY date, maturity;
