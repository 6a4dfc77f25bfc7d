/* table weekly_returns: §8c. Simple weekly total returns, one row per ticker and week.
week_end: The Friday that ends the week.
total_return_index: The index at the week's last close.
weekly_return: Return on the week before, a fraction; NULL where that week has no close.
*/
WITH
-- The text names no weekday. We take the last close of each week to Friday.
weeks AS (
    SELECT
        ticker, week_ending(date, iso_weekday) AS week_end, max(date) AS last_close,
        arg_max(total_return_index, date) AS total_return_index, arg_max(segment, date) AS segment
    FROM prices
    CROSS JOIN in_scenario
    GROUP BY ticker, week_end
)
SELECT
    ticker, week_end, total_return_index,
    CASE WHEN lag(week_end) OVER series = week_end - 7 AND lag(segment) OVER series = segment
        THEN total_return_index / lag(total_return_index) OVER series - 1
    END AS weekly_return
FROM weeks
WINDOW series AS (PARTITION BY ticker ORDER BY week_end)
-- A series that stops in mid-week has no return for that week.
QUALIFY last_close = week_end OR lead(week_end) OVER series IS NOT NULL
ORDER BY ticker, week_end
