-- The stretches that the raw series lack, as each check finds them. They may touch or overlap.
WITH
-- Carnival and the like close a market for under a week. At a window's edge one weekday is forgiven:
-- there is no trading on 1 January, nor on the year's last business day.
missing_days AS (
    SELECT
        method, reference_year, parameter, series, 'no_data' AS kind, first_day AS gap_start, last_day AS gap_end,
        at_end
    FROM daily_gaps
    WHERE weekdays > 4 AND weekdays_in(first_day, last_day) > 1
)
SELECT * FROM missing_days
UNION BY NAME
SELECT * FROM every('gaps/holes')
