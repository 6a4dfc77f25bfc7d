-- Prices and leverage that are probably wrong, in a firm that has weight in the beta.
WITH members AS (
    SELECT DISTINCT method, application_year, ticker, beta_start, beta_end FROM used_firms WHERE included
    UNION
    SELECT method, application_year, '^SP500TR', beta_start, year_end(reference_year) FROM used_firms
), moves AS (
    SELECT
        ticker, date, snapshot_id, total_return_index / lag(total_return_index)
            OVER (PARTITION BY ticker, segment ORDER BY date) AS move
    FROM prices
    QUALIFY abs(ln(move)) > CASE ticker WHEN '^SP500TR' THEN 0.15 ELSE 0.26 END
), ratios AS (
    SELECT
        ticker, date, from_analyst, snapshot_id, net_debt / market_cap AS ratio,
        median(net_debt / market_cap) OVER (
            PARTITION BY ticker
            ORDER BY date ROWS BETWEEN 3 PRECEDING AND 3 FOLLOWING EXCLUDE CURRENT ROW) AS neighbours
    FROM leverage
), filed AS (
    SELECT ticker, date_trunc('quarter', date) AS quarter, net_debt / market_cap AS sec
    FROM sec_quarters WHERE rejected IS NULL
), odd AS (
    SELECT
        ticker, date, 'price_jumps' AS text,
        json_object('ticker', ticker, 'day', date, 'move', move, 'file', snapshot_id) AS item
    FROM moves
    UNION ALL
    SELECT
        ticker, date, 'odd_leverage',
        json_object('ticker', ticker, 'day', date, 'ratio', ratio, 'sec', sec, 'neighbours', neighbours)
    FROM (SELECT *, date_trunc('quarter', date) AS quarter FROM ratios) LEFT JOIN filed USING (ticker, quarter)
    WHERE ratio = 0 OR is_far(ratio, neighbours, 3) OR from_analyst AND is_far(ratio, sec, 2)
    UNION ALL
    -- A count that jumps with no split means that the closes are adjusted for a split that we do not know.
    SELECT ticker, date, 'share_jumps', json_object('ticker', ticker, 'day', date)
    FROM sec_quarters SEMI JOIN (SELECT * FROM leverage WHERE NOT from_analyst) USING (ticker, date)
    WINDOW firm AS (PARTITION BY ticker ORDER BY date)
    QUALIFY is_far(shares / 1e6, lag(shares / 1e6) OVER firm, 1.4)
        AND is_far(market_cap, lag(market_cap) OVER firm, 1.7)
), sector AS (
    SELECT week_end, median(weekly_return) AS sector_return FROM weekly_returns WHERE ticker <> '^SP500TR' GROUP BY ALL
), weighty AS (
    -- Utilities move together. The least that one has is 0.24, PG&E in bankruptcy.
    SELECT method, application_year, 'odd_returns' AS text, json_object('name', ticker) AS item
    FROM members INNER JOIN weekly_returns USING (ticker) INNER JOIN sector USING (week_end)
    WHERE week_end BETWEEN beta_start AND beta_end AND ticker <> '^SP500TR'
    GROUP BY method, application_year, ticker, beta_start HAVING corr(weekly_return, sector_return) < 0.15
    UNION
    SELECT DISTINCT members.method, application_year, text, item
    FROM members INNER JOIN odd USING (ticker)
    ANTI JOIN in_crises crisis
        ON (crisis.method, crisis.ticker) = (members.method, members.ticker) AND date BETWEEN first_day AND last_day
    WHERE date BETWEEN beta_start AND beta_end
    UNION
    -- No two firms, nor a firm and the index, have one slope to five places.
    SELECT method, application_year, 'twin_prices', json_object('name', string_agg(ticker, ' = ' ORDER BY ticker))
    FROM used_firms WHERE included GROUP BY method, application_year, reference_year, round(levered_beta, 5)
    HAVING count(*) > 1 OR round(levered_beta, 5) = 1
)
SELECT *, 'unlevered_beta' AS parameter FROM weighty
