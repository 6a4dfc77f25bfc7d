-- The days on which a price moved more than it ordinarily does, one row per ticker and day. Moves are in logarithms.
--   own_move   the move less the sector's
--   is_lone    true among calm days. A firm's news shakes its price for days, and a typo or a split does not
WITH
moves AS (
    SELECT
        ticker, date, snapshot_id, ticker = '^SP500TR' AS is_index,
        ln(total_return_index / lag(total_return_index) OVER (PARTITION BY ticker, segment ORDER BY date)) AS move
    FROM prices
),
large AS (
    SELECT * FROM moves WHERE abs(move) > CASE WHEN is_index THEN 0.025 ELSE 0.04 END
),
sector AS (
    SELECT date, median(move) AS sector_move FROM moves SEMI JOIN large USING (date) WHERE NOT is_index GROUP BY date
),
-- A firm's own turbulence: large moves, short of a jump, on days when the market was calm.
turbulent_days AS (
    SELECT ticker, date
    FROM large
    ANTI JOIN (SELECT date FROM large WHERE is_index) USING (date)
    WHERE abs(move) <= largest_lone_move()
)
SELECT
    large.*, move - sector_move AS own_move,
    (
        SELECT count(*) < 2
        FROM turbulent_days other
        WHERE other.ticker = large.ticker AND abs(other.date - large.date) BETWEEN 1 AND 10
    ) AS is_lone
FROM large
LEFT JOIN sector USING (date)
