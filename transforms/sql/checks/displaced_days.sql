-- The days on which a daily rate stands away from the market, one row per series and day. That starts with a jump, and
-- ends when the rate is back near where it was, by a jump or little by little.
WITH RECURSIVE
jumps AS (
    SELECT series, line, date AS first_day, level - step AS level_before, jumps_so_far - step AS jumps_before
    FROM daily_steps
    WHERE is_jump
),
spells AS (
    SELECT
        series, line, first_day,
        min(date) FILTER (
            date > first_day AND least(abs(level - level_before), abs(jumps_so_far - jumps_before)) <= largest_step / 2
        ) AS back_on
    FROM jumps
    INNER JOIN daily_steps USING (series, line)
    GROUP BY ALL
),
-- A jump within a spell, or the one that ends it, starts no spell of its own.
started AS (
    SELECT series, line, min(first_day) AS first_day, arg_min_null(back_on, first_day) AS back_on
    FROM spells
    GROUP BY series, line
    UNION ALL
    SELECT series, line, min(spells.first_day), arg_min_null(spells.back_on, spells.first_day)
    FROM started
    INNER JOIN spells USING (series, line)
    WHERE spells.first_day > started.back_on
    GROUP BY series, line
)
SELECT DISTINCT series, date
FROM daily_steps
INNER JOIN started USING (series, line)
WHERE date >= first_day AND coalesce(date < back_on, true)
