/* table weekly_returns: §8c. Simple weekly total returns, one row per ticker and week.
week_end: The day that ends the week.
weekday: 5 for Friday. The table has other weekdays, from 1 for Monday, only if the rule beta_weekday uses them.
total_return_index: The index at the week's last close.
weekly_return: Return on the week before, a fraction; NULL where that week has no close.
*/
WITH
-- The text names no weekday. The checks always read Fridays.
weekdays AS (
    SELECT unnest(weekdays_of(choice)) AS weekday FROM in_rules WHERE parameter = 'beta_weekday'
    UNION
    SELECT 5
),
-- The last close of each week.
weeks AS (
    SELECT
        ticker, weekday, week_ending(date, weekday) AS week_end, max(date) AS last_close,
        arg_max(total_return_index, date) AS total_return_index, arg_max(segment, date) AS segment
    FROM prices
    CROSS JOIN weekdays
    GROUP BY ticker, weekday, week_end
)
SELECT
    ticker, week_end, total_return_index,
    CASE WHEN lag(week_end) OVER series = week_end - 7 AND lag(segment) OVER series = segment
        THEN total_return_index / lag(total_return_index) OVER series - 1
    END AS weekly_return, weekday
FROM weeks
WINDOW series AS (PARTITION BY ticker, weekday ORDER BY week_end)
-- A series that stops in mid-week has no return for that week.
QUALIFY last_close = week_end OR lead(week_end) OVER series IS NOT NULL
ORDER BY ticker, week_end
