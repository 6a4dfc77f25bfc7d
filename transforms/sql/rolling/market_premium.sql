-- A month is closed when it has its last weekday. Only Memorial Day and Good Friday can take that
-- day from the US markets.
CREATE TEMP MACRO closes_month(day) AS
    weekdays_in(day + 1, last_day(day))
    <= (isodow(day) = 5 AND month(day) = 5 OR isodow(day) = 4 AND month(day) = 3)::INTEGER;

CREATE TEMP TABLE month_ends AS
SELECT series, month_of(date) AS month, arg_max(value, date) AS value, arg_max(segment, date) AS segment
FROM (
    SELECT 'S&P 500' AS series, date, total_return_index AS value, segment FROM prices WHERE ticker = '^SP500TR'
    UNION ALL
    SELECT series, date, value, 0 FROM fred_series WHERE series = 'DGS10'
)
GROUP BY series, month_of(date) HAVING closes_month(max(date));

/* table monthly_premium: The US market premium, one row per closed month.
month: The month's first day.
index_level: The S&P 500 total return index at the month's end.
stock_return: Its return over the 12 months to then, a fraction.
bond_yield: The 10-year Treasury yield at the month's end, a fraction a year.
premium: stock_return minus bond_yield.
*/
CREATE TABLE monthly_premium AS
SELECT
    stocks.month, stocks.value AS index_level, stocks.value / earlier.value - 1 AS stock_return,
    bonds.value AS bond_yield, stock_return - bond_yield AS premium
FROM month_ends stocks
LEFT JOIN month_ends earlier
    ON earlier.series = stocks.series AND earlier.segment = stocks.segment
    AND earlier.month = (stocks.month - INTERVAL 12 MONTH)::DATE
LEFT JOIN month_ends bonds ON bonds.series = 'DGS10' AND bonds.month = stocks.month
WHERE stocks.series = 'S&P 500'
ORDER BY stocks.month;

-- The months between the anchor and the year's end. The anchor's own year adds none, but needs its
-- December, so that the published anchor never passes as computed with no data at all.
CREATE TEMP TABLE premium_steps AS
SELECT
    method, year, sign(year - anchor_year) AS direction,
    unnest(months_from(
        year_end(least(year, anchor_year)) + (year <> anchor_year)::INTEGER,
        year_end(greatest(year, anchor_year))
    )) AS month
FROM years;

INSERT INTO measures
WITH moved AS (
    SELECT method, year, sum(direction * premium ORDER BY month) AS total, sum(direction) AS months, max(month) AS last_month
    FROM premium_steps JOIN monthly_premium USING (month) WHERE premium IS NOT NULL
    GROUP BY ALL
)
SELECT
    method, year, 'market_premium',
    anchored_mean(anchor, premium_months(premium_first_year, anchor_year), total, months),
    make_date(premium_first_year, 12, 1), least(year_end, last_day(last_month)),
    premium_months(premium_first_year, anchor_year) + months
FROM years JOIN moved USING (method, year);

INSERT INTO holes
WITH needed AS (
    SELECT method, year, direction, unnest([
        {series: 'DGS10', month: month},
        {series: 'S&P 500', month: month},
        {series: 'S&P 500', month: (month - INTERVAL 12 MONTH)::DATE}
    ], recursive := true)
    FROM premium_steps
), reach AS (
    SELECT series, max(month) AS last_month FROM month_ends GROUP BY series
), unjoined AS (
    -- Both ends exist, but in snapshots that share no day.
    SELECT month FROM monthly_premium
    WHERE stock_return IS NULL AND (month - INTERVAL 12 MONTH)::DATE IN (SELECT month FROM monthly_premium)
)
SELECT DISTINCT
    method, year, 'market_premium', series, 'no_data', month, last_day(month),
    direction > 0 AND coalesce(month > last_month, false)
FROM needed ANTI JOIN month_ends USING (series, month) LEFT JOIN reach USING (series)
UNION ALL
SELECT method, year, 'market_premium', 'S&P 500', 'no_data', month, last_day(month), false
FROM premium_steps JOIN unjoined USING (month);
