-- Each quarter's net debt over market cap, beside the median of the three quarters on either side, and the SEC's.
WITH
ratios AS (
    SELECT
        ticker, date, date_trunc('quarter', date) AS quarter, from_analyst, net_debt / market_cap AS ratio,
        median(ratio) OVER around AS neighbours,
        -- The neighbours' ratio had their shares been at this quarter's price, which a crash explains.
        median(ratio * total_return_index) OVER around / total_return_index AS at_price
    FROM (SELECT *, date + 4 AS week_end FROM leverage)
    ASOF LEFT JOIN (SELECT * FROM weekly_returns WHERE weekday = 5) USING (ticker, week_end)
    WINDOW around AS (PARTITION BY ticker ORDER BY date ROWS BETWEEN 3 PRECEDING AND 3 FOLLOWING EXCLUDE CURRENT ROW)
),
filed AS (
    SELECT ticker, date_trunc('quarter', date) AS quarter, net_debt / market_cap AS sec
    FROM sec_quarters
    WHERE rejected IS NULL
)
SELECT * FROM ratios LEFT JOIN filed USING (ticker, quarter)
