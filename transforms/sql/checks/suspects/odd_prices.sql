-- Prices that may be wrong, in the index or in a firm that has weight in the beta.
WITH
members AS (
    SELECT DISTINCT method, application_year, ticker, beta_start, beta_end FROM used_firms WHERE included
    UNION
    SELECT method, application_year, '^SP500TR', beta_start, year_end(reference_year) FROM used_firms
),
jumps AS (
    SELECT *
    FROM large_moves
    WHERE is_lone AND CASE
        WHEN is_index THEN abs(move) > largest_index_move()
        ELSE abs(move) > largest_lone_move() OR own_move < -largest_lone_fall()
    END
),
sector AS (
    SELECT week_end, median(weekly_return) AS sector_return
    FROM weekly_returns
    WHERE ticker <> '^SP500TR' AND weekday = 5
    GROUP BY ALL
),
weeks AS (
    SELECT *
    FROM members
    INNER JOIN weekly_returns USING (ticker)
    INNER JOIN sector USING (week_end)
    WHERE week_end BETWEEN beta_start AND beta_end
),
-- A doubt about the index has no `kind`, and so is not weighed: the index is in every slope, and in the premium.
lone_jumps AS (
    SELECT
        method, application_year, 'price_jumps' AS text, ticker AS member, week_ending(date, 5) AS date,
        json_object('ticker', ticker, 'day', date, 'move', exp(move), 'file', snapshot_id) AS item,
        CASE WHEN NOT is_index THEN 'week' END AS kind
    FROM members
    INNER JOIN jumps USING (ticker)
    WHERE date BETWEEN beta_start AND beta_end
),
-- A price that stands still in four of seven weeks, while the sector moves.
frozen AS (
    SELECT
        method, application_year, 'frozen_prices' AS text, ticker AS member, week_end AS date,
        json_object('name', ticker, 'day', week_end) AS item, CASE WHEN ticker <> '^SP500TR' THEN 'week' END AS kind
    FROM weeks
    WHERE NOT differ(weekly_return, 0) AND sector_return <> 0
    QUALIFY count(*) OVER (
        PARTITION BY method, application_year, ticker, beta_start ORDER BY week_end
        RANGE BETWEEN INTERVAL 21 DAY PRECEDING AND INTERVAL 21 DAY FOLLOWING) >= 4
),
-- Utilities move together, even one in bankruptcy.
strangers AS (
    SELECT
        method, application_year, 'odd_returns' AS text, ticker AS member,
        json_object('name', ticker, 'fit', corr(weekly_return, sector_return)) AS item, 'firm' AS kind
    FROM weeks
    WHERE ticker <> '^SP500TR'
    GROUP BY method, application_year, ticker, beta_start
    HAVING corr(weekly_return, sector_return) < least_sector_fit()
),
-- No two firms, nor a firm and the index, have the same slope to five places. What the right prices would give is not
-- known.
twins AS (
    SELECT
        method, application_year, 'twin_prices' AS text,
        json_object('name', string_agg(ticker, ' = ' ORDER BY ticker)) AS item
    FROM used_firms
    WHERE included
    GROUP BY method, application_year, reference_year, round(levered_beta, 5)
    HAVING count(*) > 1 OR round(levered_beta, 5) = 1
)
SELECT *, 'unlevered_beta' AS parameter
FROM (FROM lone_jumps UNION ALL BY NAME FROM frozen UNION ALL BY NAME FROM strangers UNION ALL BY NAME FROM twins)
