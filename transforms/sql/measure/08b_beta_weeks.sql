-- §8b. The window, October of t-5 to September of t. One row per reference year and week.
WITH
calendar AS (
    SELECT
        scenario, method, reference_year,
        unnest(generate_series(week_ending(beta_start, iso_weekday), beta_end, INTERVAL 7 DAY))::DATE AS week_end
    FROM (SELECT *, unnest(beta_weekdays) AS iso_weekday FROM reference_years)
),
-- §8a. The market is the S&P 500.
market AS (
    SELECT week_end, weekly_return AS market_return FROM weekly_returns WHERE ticker = '^SP500TR'
)
SELECT scenario, method, reference_year, week_end, market_return
FROM calendar
LEFT JOIN market USING (week_end)
