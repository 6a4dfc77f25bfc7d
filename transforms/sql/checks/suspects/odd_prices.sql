-- Prices that may be wrong, in the index or in a firm that has weight in the beta.
WITH members AS (
    SELECT DISTINCT method, application_year, ticker, beta_start, beta_end FROM used_firms WHERE included
    UNION
    SELECT method, application_year, '^SP500TR', beta_start, year_end(reference_year) FROM used_firms
), moves AS (
    SELECT
        ticker, date, snapshot_id,
        ln(total_return_index / lag(total_return_index) OVER (PARTITION BY ticker, segment ORDER BY date)) AS move
    FROM prices QUALIFY abs(move) > CASE ticker WHEN '^SP500TR' THEN 0.025 ELSE 0.04 END
), turbulent AS (
    SELECT * FROM moves ANTI JOIN (SELECT * FROM moves WHERE ticker = '^SP500TR') USING (date) WHERE abs(move) <= 0.2
), jumps AS (
    -- A firm's news shakes its price for days. A typo or a split stands among ordinary ones.
    SELECT * FROM moves jump
    WHERE abs(move) > CASE ticker WHEN '^SP500TR' THEN 0.15 ELSE 0.2 END
        AND (SELECT count(*) FROM turbulent WHERE ticker = jump.ticker AND abs(date - jump.date) <= 10) < 2
), sector AS (
    SELECT week_end, median(weekly_return) AS sector_return FROM weekly_returns WHERE ticker <> '^SP500TR' GROUP BY ALL
), weeks AS (
    SELECT * FROM members INNER JOIN weekly_returns USING (ticker) INNER JOIN sector USING (week_end)
    WHERE week_end BETWEEN beta_start AND beta_end
), found AS (
    SELECT
        method, application_year, 'price_jumps' AS text, ticker AS member, week_ending(date, iso_weekday) AS date,
        json_object('ticker', ticker, 'day', date, 'move', exp(move), 'file', snapshot_id) AS item,
        -- The index is in every slope, and in the premium.
        CASE WHEN ticker <> '^SP500TR' THEN 'week' END AS kind
    FROM members INNER JOIN jumps USING (ticker) CROSS JOIN in_scenario WHERE date BETWEEN beta_start AND beta_end
    UNION ALL
    SELECT
        method, application_year, 'frozen_prices', ticker, week_end, json_object('name', ticker, 'day', week_end),
        CASE WHEN ticker <> '^SP500TR' THEN 'week' END
    FROM weeks WHERE NOT differ(weekly_return, 0) AND sector_return <> 0
    QUALIFY count(*) OVER (
        PARTITION BY method, application_year, ticker, beta_start ORDER BY week_end
        RANGE BETWEEN INTERVAL 21 DAY PRECEDING AND INTERVAL 21 DAY FOLLOWING) >= 4
    UNION ALL
    -- Utilities move together. The least that one has is 0.24, PG&E in bankruptcy.
    SELECT
        method, application_year, 'odd_returns', ticker, NULL,
        json_object('name', ticker, 'fit', corr(weekly_return, sector_return)), 'firm'
    FROM weeks WHERE ticker <> '^SP500TR'
    GROUP BY method, application_year, ticker, beta_start HAVING corr(weekly_return, sector_return) < 0.15
    UNION ALL
    -- No two firms, nor a firm and the index, have one slope to five places. What the right prices would give
    -- is not known.
    SELECT
        method, application_year, 'twin_prices', NULL, NULL,
        json_object('name', string_agg(ticker, ' = ' ORDER BY ticker)), NULL
    FROM used_firms WHERE included GROUP BY method, application_year, reference_year, round(levered_beta, 5)
    HAVING count(*) > 1 OR round(levered_beta, 5) = 1
)
SELECT *, 'unlevered_beta' AS parameter FROM found
